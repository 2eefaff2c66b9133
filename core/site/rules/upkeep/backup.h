#pragma once

#include "api/requests/backup_requests.h"
#include "site/ledger/ledger.h"
#include "store/backup_file.h"

namespace muster::site {

/// What a look at every page, record, secret and audit row of a database found.
struct Inspection {
    api::BackupView contents;
    /// A broken audit chain is no reason to go without a backup, or to lose a site.
    QStringList warnings;
};

/// Of a database that no site has open. Throws `Storage` or `NewerFormat`.
Inspection inspectDatabase(const QString& path, const store::SiteKey& key, crypto::Random& random);

/// The making of one backup. It takes what it needs from the ledger at once, and can then run on any thread while the
/// site goes on.
class BackupJob {
public:
    explicit BackupJob(const Ledger& ledger);

    api::BackupReport operator()() const;

    /// Removes what a process left in the site's folder that died while it made one.
    static void removeLeftovers(const store::SitePaths& paths);

private:
    store::SitePaths m_paths;
    QString m_domain;
    QString m_fileName;
    store::WrappedSiteKey m_wrappedKey;
    store::SiteKey m_key;
    QString m_database;
    Bytes m_siteFile;
    Instant m_taken;
    crypto::Random& m_random;
};

} // namespace muster::site
