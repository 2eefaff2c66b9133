#pragma once

#include "site/serving/sip_request.h"

namespace muster::site {

/// An xcap-diff SUBSCRIBE to the GMS or the CMS (TS 24.481 clause 6.3.13): a new one, a refresh, or its end.
transport::SipMessage subscribe(const SipContext& site, Session& session, const SipRequest& request);

} // namespace muster::site
