#pragma once

#include "api/requests/roster_requests.h"
#include "site/ledger/ledger.h"

namespace muster::site {

api::RosterView exportRoster(const Ledger& ledger, const api::RosterExport& request);

} // namespace muster::site
