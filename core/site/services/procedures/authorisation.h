#pragma once

#include "site/services/sip/sip_request.h"

namespace muster::site {

/// Service authorisation by PUBLISH or REGISTER (TS 24.379 clause 7.3): binds a connection to a radio and its CSK.
transport::SipMessage authorise(const SipContext& site, SipRequest& request);

} // namespace muster::site
