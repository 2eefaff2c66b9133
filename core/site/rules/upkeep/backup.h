#pragma once

#include "api/requests/backup_requests.h"
#include "site/ledger/ledger.h"
#include "store/backup_file.h"

#include <QTemporaryDir>

namespace muster::site {

/// What a look at every page, record, secret and audit row of a database found.
struct Inspection {
    api::BackupView contents;
    /// A broken audit chain is no reason to go without a backup, or to lose a site.
    QStringList warnings;
};

/// Of a database that no site has open. Throws `Storage` or `NewerFormat`.
Inspection inspectDatabase(const QString& path, const store::SiteKey& key);

/// A backup that is made and checked, in a scratch folder that goes with the last copy of this.
struct MadeBackup {
    /// It has no file.
    api::BackupReport report;
    /// When the site was as the backup has it.
    Instant moment;
    QString name;
    qint64 size = 0;
    std::shared_ptr<const QTemporaryDir> scratch;

    /// Up to `most` octets of the file. It blocks.
    api::PrivateFile part(qint64 offset, qint64 most) const;
};

/// The making of one backup. It takes what it needs from the ledger at once, and can then run on any thread while the
/// site goes on.
class BackupJob {
public:
    explicit BackupJob(const Ledger& ledger);

    MadeBackup operator()() const;

    /// Removes what a process left in the site's folder that died while it made one.
    static void removeLeftovers(const store::SitePaths& paths);

private:
    void pack(const QString& database, const QString& file) const;

    store::SitePaths m_paths;
    Instant m_moment;
    store::BackupFacts m_facts;
    store::SiteKey m_key;
    crypto::Random& m_random;
};

} // namespace muster::site
