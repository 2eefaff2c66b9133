#pragma once

#include "api/requests/roster_requests.h"

namespace muster::site {

/// One sentence that counts the changes.
QString summaryOf(const QList<api::RosterChange>& changes);
/// A sentence that names those who lose a group; empty if nobody does.
QString whoIsCutOff(const QList<api::RosterChange>& changes);

} // namespace muster::site
