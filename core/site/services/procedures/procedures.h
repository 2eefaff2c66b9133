#pragma once

#include "site/services/sip/sip_request.h"

/// The handlers of radios' SIP requests. Each returns its response, or throws its refusal.
namespace muster::site {

/// Service authorisation by PUBLISH or REGISTER (TS 24.379 clause 7.3): binds a connection to a radio and its CSK.
transport::SipMessage authorise(const SipContext& site, SipRequest& request);

// Affiliation (TS 24.379 clause 9). It says which groups a user takes part in, and gives no key: keys follow
// membership and the subscriptions to them.

/// A PUBLISH with `Event: presence`: the whole list of the groups that the client wants, a refresh, or its end.
transport::SipMessage publishAffiliations(const SipContext& site, const SipRequest& request);

/// A SUBSCRIBE with `Event: presence`, by which the client learns the outcome.
transport::SipMessage subscribeToAffiliations(const SipContext& site, const SipRequest& request);

/// A radio's MESSAGE that raises or cancels its emergency alert (TS 24.379 clause 12.1). Nothing if it is another kind.
std::optional<transport::SipMessage> alertFromRadio(const SipContext& site, RadioSession& session,
                                                    const SipRequest& request);

/// A radio's MESSAGE that creates or removes a regroup (TS 24.379 clause 16, and the draft's clause X).
transport::SipMessage regroupForRadio(const SipContext& site, RadioSession& session, const SipRequest& request);

// Puts on record how a radio's SIP requests went, for its member's page. Nothing is recorded where no user
// can be told from the request.

void noteSipOutcome(const SipContext& site, const SipRequest& request, const transport::SipMessage& response);
void noteSipRefusal(const SipContext& site, const SipRequest& request, const Error& error);

} // namespace muster::site
