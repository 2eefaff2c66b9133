#pragma once

#include "api/requests/site_requests.h"
#include "site/ledger/ledger.h"

namespace muster::site {

QList<api::Found> searchSite(const Ledger& ledger, const api::SiteSearch& request);

} // namespace muster::site
