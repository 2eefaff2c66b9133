#pragma once

#include "site/services/sip/sip_request.h"

namespace muster::site {

/// A radio's MESSAGE that creates or removes a regroup (TS 24.379 clause 16, and the draft's clause X).
transport::SipMessage regroupForRadio(const SipContext& site, RadioSession& session, const SipRequest& request);

} // namespace muster::site
