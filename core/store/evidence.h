#pragma once

#include "store/audit_log.h"

namespace muster::store {

/// A site's own word that its audit log once had a certain row. It is kept by others, so that a site which has gone
/// back in time can be shown what it has forgotten. It gives nothing away, and can neither be made up nor misused: a
/// site that has the row ignores it.
struct Evidence {
    /// See `Policy::epoch`.
    qint64 epoch = 0;
    qint64 row = 0;
    Instant time;
    /// The start of the row's link.
    Bytes link;

    static Evidence of(const AuditEntry& entry, qint64 epoch);
    bool operator==(const Evidence&) const = default;
};

/// In hex. It has a keyed hash under each of the last few site keys, since the site may go back past a new one.
std::string writeEvidence(const Evidence& evidence, const SiteKey& key);
/// Nothing unless it was made under this site key or a later one. So a former key, which a leaver may know, makes none.
std::optional<Evidence> readEvidence(std::string_view text, const SiteKey& key);

} // namespace muster::store
