#pragma once

#include "site/services/sip/sip_request.h"

namespace muster::site {

/// A radio's MESSAGE that raises or cancels its emergency alert (TS 24.379 clause 12.1). Nothing if it is another kind.
std::optional<transport::SipMessage> alertFromRadio(const SipContext& site, RadioSession& session,
                                                    const SipRequest& request);

} // namespace muster::site
