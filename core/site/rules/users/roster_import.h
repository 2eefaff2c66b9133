#pragma once

#include "api/requests/roster_requests.h"
#include "site/ledger/change.h"

namespace muster::site {

/// Throws `InvalidValue` with a line for each entry that the site cannot take.
api::RosterReport importRoster(Change& change, const api::RosterImport& request);

} // namespace muster::site
