#pragma once

#include "api/requests/custody_requests.h"
#include "site/ledger/ledger.h"

namespace muster::site {

api::PastGroup showHistory(const Ledger& ledger, const api::GroupHistory& request);

} // namespace muster::site
