#include "site/rules/upkeep/backup.h"

#include "platform/files.h"
#include "store/migrations.h"
#include "store/record_tables.h"
#include "store/site_copy.h"

#include <QDir>
#include <QTemporaryDir>

namespace muster::site {
namespace {

constexpr const char* scratchPrefix = "backup-in-the-making-";

// A restored site must not find its way to the database of the one that it was taken from.
Bytes contentOnSqlite(store::SiteFile file)
{
    file.databaseUrl.clear();
    return store::contentOf(file);
}

} // namespace

Inspection inspectDatabase(const QString& path, const store::SiteKey& key, crypto::Random& random)
{
    store::Database database(path, store::Database::Mode::Open);
    database.checkIntegrity();
    store::migrate(database);
    SiteState state;
    store::loadRecords(database, state);
    store::Vault(database, key, random).checkAll();
    const store::ChainVerdict audit = store::AuditLog(database, key).verify();
    const QString problem = audit.problem.isEmpty() ? store::CustodyLog(database, key).verify().problem : audit.problem;
    return {{.users = static_cast<int>(state.users().size()),
             .groups = static_cast<int>(state.groups().size()),
             .auditRows = audit.rows},
            problem.isEmpty() ? QStringList() : QStringList("Its audit chain is broken. " + problem)};
}

BackupJob::BackupJob(const Ledger& ledger)
    : m_paths(ledger.storage().paths()),
      m_domain(ledger.storage().settings().domain),
      m_fileName(QString("%1-%2.muster-backup").arg(m_domain, isoTime(ledger.now()).remove(u':'))),
      m_wrappedKey(ledger.storage().settings().key),
      m_key(ledger.storage().siteKey()),
      m_database(ledger.storage().settings().databaseIn(m_paths)),
      m_siteFile(contentOnSqlite(ledger.storage().settings())),
      // The backup of a site on hold counts as no newer than the backup that the site was restored from.
      m_taken(ledger.state().policy().restoredFrom.value_or(ledger.now())),
      m_random(ledger.random())
{
}

api::BackupReport BackupJob::operator()() const
{
    const QTemporaryDir scratch(QDir(m_paths.folder).filePath(scratchPrefix));
    if (!scratch.isValid()) {
        fail(ErrorCode::File, QString("Cannot write in %1: %2.").arg(m_paths.folder, scratch.errorString()),
             "A backup needs room there for a copy of the database.");
    }
    const QString copy = scratch.filePath("site.db");
    {
        store::Database from(m_database, store::Database::Mode::Open);
        store::Database to(copy, store::Database::Mode::Create);
        store::copySite(from, to);
    }
    const store::Backup backup{m_taken, m_siteFile, platform::readFile(copy, 2 * store::largestBackup)};
    Inspection inspection = inspectDatabase(copy, m_key, m_random);
    inspection.contents.domain = m_domain;
    inspection.contents.taken = m_taken;

    Bytes file = store::sealBackup(backup, m_wrappedKey, m_key, m_random);
    if (store::SealedBackup(file).open(m_key) != backup) {
        fail(ErrorCode::Internal, "The backup does not read back as it was written.", "Try again.");
    }
    api::BackupReport report;
    report.changed = true;
    report.warnings = inspection.warnings;
    report.backup = inspection.contents;
    report.summary =
        QString("A backup of %1 is made and checked, with %2, %3 and %4.")
            .arg(m_domain, counted(inspection.contents.users, "user"), counted(inspection.contents.groups, "group"),
                 counted(inspection.contents.auditRows, "audit row"));
    report.files.emplace_back(m_fileName, std::move(file));
    return report;
}

void BackupJob::removeLeftovers(const store::SitePaths& paths)
{
    const QDir folder(paths.folder);
    for (const QString& name : folder.entryList({scratchPrefix + QString("??????")}, QDir::Dirs | QDir::NoSymLinks)) {
        QDir(folder.filePath(name)).removeRecursively();
    }
}

} // namespace muster::site
