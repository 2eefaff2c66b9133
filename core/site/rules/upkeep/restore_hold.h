#pragma once

#include "api/requests/backup_requests.h"
#include "site/ledger/change.h"

/// A restored site knows nothing of the lock-outs and removals that came after its backup, and would give those radios
/// new keys. So it is on hold, and lets no key out, until an administrator releases it.
namespace muster::site {

void putOnHold(Change& change, Instant backupTaken);
/// Throws `OnHold`.
void requireReleased(const SiteState& state);
void releaseSite(Change& change, const api::SiteRelease& request);

} // namespace muster::site
