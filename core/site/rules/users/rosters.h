#pragma once

#include "api/requests/roster_requests.h"
#include "site/ledger/change.h"
#include "site/ledger/ledger.h"

namespace muster::site {

/// Throws `InvalidValue` with a line for each entry that the site cannot take.
api::RosterReport importRoster(Change& change, const api::RosterImport& request);
/// Throws `Conflict` if the import removes more than a few users, and the request does not say how many.
void requireRemovalsConfirmed(const api::RosterImport& request, const api::RosterReport& report);

api::RosterView exportRoster(const Ledger& ledger, const api::RosterExport& request);

/// One sentence that counts the changes.
QString summaryOf(const QList<api::RosterChange>& changes);
/// A sentence that names those who lose a group; empty if nobody does.
QString whoIsCutOff(const QList<api::RosterChange>& changes);

} // namespace muster::site
