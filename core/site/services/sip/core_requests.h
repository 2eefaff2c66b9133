#pragma once

#include "site/services/sip/sip_request.h"

/// What is read from a request that came from one of the SIP core's addresses.
namespace muster::site {

/// Fills `asserted` and `coreRoute`, and unpacks a third-party REGISTER. A radio that merely shares the core's address,
/// and speaks TLS for itself, gets no passage. Throws `Malformed`.
void readCoreRoute(SipRequest& request, transport::SipTransport transport);

/// The seconds that a REGISTER or PUBLISH asks for, if it does.
std::optional<std::uint32_t> lifetimeAskedBy(const SipRequest& request);
/// How many of them it gets. Nothing tells the site when a radio behind the core goes, so it must come again.
std::uint32_t lifetimeBehindCore(const SipRequest& request);

} // namespace muster::site
