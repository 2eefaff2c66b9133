#pragma once

#include "site/services/sip/sip_request.h"

namespace muster::site {

/// An xcap-diff SUBSCRIBE to the GMS or the CMS (TS 24.481 clause 6.3.13, RFC 5875): a new one, a refresh, or its end.
/// A new one stands on its token, and may come before the service authorisation.
transport::SipMessage subscribe(const SipContext& site, SipRequest& request);

/// A new subscription with this contact if `known` is null, and otherwise a copy of that, which has taken the request.
/// So a refresh that is refused leaves the subscription as it was.
Subscription subscriptionFor(const transport::SipMessage& request, const Subscription* known,
                             const std::string& contact, crypto::Random& random);
/// Gives the subscription the lifetime that the request asks for, within the limit, and returns the 200.
transport::SipMessage grantSubscription(Subscription& subscription, const transport::SipMessage& request, Instant now);
/// With no body yet. `ending` is why it ends the subscription, or empty.
transport::SipMessage notifyRequest(Subscription& subscription, const std::string& ending, Instant now);

} // namespace muster::site
