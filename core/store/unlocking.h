#pragma once

#include "store/site_file.h"

namespace muster::store {

struct UnlockedKey {
    SiteKey key;
    /// What it came from. That is the database's copy, where `site.json` has yet to learn of a new passphrase.
    WrappedSiteKey wrapped;
};

/// With an empty passphrase, the token that `site.json` names is asked. Throws `WrongPassphrase`, after leaving a note
/// of it in the folder; `NoKey` if the token fails; and as `readSiteFile` does.
UnlockedKey unlockSite(const SitePaths& paths, const crypto::SecretBytes& passphrase);

/// By `site.json` alone, for a site that is open already: anybody who can write to the database can put a wrapping
/// there. Throws as `unlockSite` does.
void checkPassphrase(const SitePaths& paths, const crypto::SecretBytes& passphrase);

/// The site key that has replaced `present`, if the database has one in a box for `own`.
std::optional<UnlockedKey> laterKeyIn(Database& database, const SiteKey& present, const crypto::BoxKey& own);

/// A wrong passphrase cannot write to the audit log, so it leaves a file until the site gets to that.
struct RefusedUnlock {
    QString path;
    Instant time;
    QString account;
};

std::vector<RefusedUnlock> refusedUnlocksIn(const SitePaths& paths);

} // namespace muster::store
