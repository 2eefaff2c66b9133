#pragma once

#include "site/services/delivery/outgoing_messages.h"

/// What each of a session's subscriptions is owed next.
namespace muster::site {

/// The NOTIFYs that the session is owed and can be sent now. The session counts them as told, and as outstanding until
/// they are settled.
std::vector<Errand> takeNotifications(const Ledger& ledger, Session& session);

void settleNotification(Session& session, const Errand& errand, Reply reply);

/// Makes the session be told again of its profiles, and of the other documents that have changed.
void forgetDocumentsTold(const Ledger& ledger, Session& session);

} // namespace muster::site
