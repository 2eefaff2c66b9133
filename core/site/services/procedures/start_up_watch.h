#pragma once

#include "site/services/sip/sip_request.h"

/// Puts on record how a radio's SIP requests went, for its member's page. Nothing is recorded where no user
/// can be told from the request.
namespace muster::site {

void noteSipOutcome(const SipContext& site, const SipRequest& request, const transport::SipMessage& response);
void noteSipRefusal(const SipContext& site, const SipRequest& request, const Error& error);

} // namespace muster::site
