#pragma once

#include "site/services/delivery/outgoing_messages.h"

/// What each of a session's subscriptions is owed next.
namespace muster::site {

/// The NOTIFYs that the session is owed and can be sent now. The session counts them as told, and as outstanding until
/// they are settled.
std::vector<OutgoingMessage> takeNotifications(const Ledger& ledger, RadioSession& session);

void settleNotification(RadioSession& session, const OutgoingMessage& outgoing, DeliveryResult reply);

/// Makes the session be told again of its profiles, and of the other documents that have changed.
void forgetDocumentsTold(const Ledger& ledger, RadioSession& session);

} // namespace muster::site
