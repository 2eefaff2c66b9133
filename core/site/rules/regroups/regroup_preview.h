#pragma once

#include "api/requests/regroup_requests.h"
#include "site/ledger/change.h"

namespace muster::site {

/// Who will not get a regroup's key and why, and who else could listen. Adds the warnings to the change.
api::RegroupReport previewOfRegroup(Change& change, const Regroup& regroup, const QList<api::LeftOut>& leftOut);

} // namespace muster::site
