#pragma once

#include "site/services/sip/sip_request.h"

/// Puts on record how a radio's SIP and XCAP requests went, for its member's page. Nothing is recorded where no user
/// can be told from the request.
namespace muster::site {

void noteSipOutcome(const SipContext& site, const SipRequest& request, const transport::SipMessage& response);
void noteSipRefusal(const SipContext& site, const SipRequest& request, const Error& error);

/// `refusal` is null for a request that was served.
void noteXcapOutcome(const SipContext& site, const transport::HttpRequest& request, const Error* refusal);

} // namespace muster::site
