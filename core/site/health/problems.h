#pragma once

#include "api/requests/site_requests.h"
#include "site/ledger/ledger.h"

namespace muster::site {

/// The one list of what keeps the site from its job or soon may, the grave problems first. `site status`, the consoles,
/// `/health` and the metrics all show it. `isBehind` is that of `Housekeeping`. Not while a `Change` is open.
QList<api::Problem> findProblems(Ledger& ledger, bool isBehind);

/// Those of a disk with so many octets free.
std::optional<api::Problem> problemOfDisk(qint64 free, qint64 sizeOfDatabase);

} // namespace muster::site
