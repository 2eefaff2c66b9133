#pragma once

#include "api/requests/settings_requests.h"
#include "site/ledger/change.h"

namespace muster::site {

void gatherEveryone(Change& change, const api::GroupOfEveryone& request);

} // namespace muster::site
