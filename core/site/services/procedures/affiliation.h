#pragma once

#include "site/services/sip/sip_request.h"

/// Affiliation (TS 24.379 clause 9). It says which groups a user takes part in, and gives no key: keys follow
/// membership and the subscriptions to them.
namespace muster::site {

/// A PUBLISH with `Event: presence`: the whole list of the groups that the client wants, a refresh, or its end.
transport::SipMessage publishAffiliations(const SipContext& site, const SipRequest& request);

/// A SUBSCRIBE with `Event: presence`, by which the client learns the outcome.
transport::SipMessage subscribeToAffiliations(const SipContext& site, const SipRequest& request);

} // namespace muster::site
