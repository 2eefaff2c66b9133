#pragma once

#include "site/operators/requests/settings.h"

/// Where the site listens, and the name by which radios reach it.
namespace muster::site {

/// Brings the host and the listening address to their usual spelling. Throws `InvalidValue`, also for an address that
/// is not this machine's.
void checkAddress(store::SiteFile& settings);

api::Report changeAddress(const SettingsContext& site, const api::SiteAddress& request);

} // namespace muster::site
