#pragma once

#include "api/requests/backup_requests.h"
#include "site/ledger/change.h"

/// A site that was restored, or has otherwise gone back in time, knows nothing of the lock-outs and removals that came
/// later, and would give those radios new keys. So it is on hold, and lets no key out, until an administrator releases
/// it. So is a site whose database somebody else has written to.
namespace muster::site {

/// The audit row of a hold that the site has decided on by itself.
inline constexpr const char* holdAction = "site.hold";

/// A site that is on hold already keeps the earlier time. Without a cause, it is that of a restored backup.
void putOnHold(Change& change, Instant knownUntil, Reason cause = {});
/// Throws `OnHold`.
void requireReleased(const SiteState& state);
void releaseSite(Change& change, const api::SiteRelease& request);

} // namespace muster::site
