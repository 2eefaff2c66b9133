#pragma once

#include "site/services/delivery/outgoing_messages.h"

/// Key downloads and bearer announcements: TS 33.180 clauses 5.8 and 5.9.
namespace muster::site {

/// As `takeNotifications`.
std::vector<OutgoingMessage> takeDownloads(const Ledger& ledger, RadioSession& session);
/// A CSK that the radio has accepted takes over here.
void settleDownload(RadioSession& session, const OutgoingMessage& outgoing, DeliveryResult reply);

/// If the radio has entered the area of a bearer, it is owed that announcement and its MuSiKs again.
void enterArea(Ledger& ledger, RadioSession& session, int area);

} // namespace muster::site
