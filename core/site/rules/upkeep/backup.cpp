#include "site/rules/upkeep/backup.h"

#include "platform/files.h"
#include "store/migrations.h"
#include "store/site_copy.h"

#include <QDir>

namespace muster::site {
namespace {

constexpr const char* scratchPrefix = "backup-in-the-making-";
constexpr const char* scratchFile = "backup";

} // namespace

Inspection inspectDatabase(const QString& path, const store::SiteKey& key)
{
    store::Database database(path, store::Database::Mode::Open);
    database.checkIntegrity();
    store::migrate(database);
    const SiteState state = store::readSealedRecords(database, [&key] { return key; }).state;
    const store::ChainVerdict audit = store::AuditLog(database, key).verify();
    const QString problem = audit.problem.isEmpty() ? store::CustodyLog(database, key).verify().problem : audit.problem;
    return {api::BackupView{.users = static_cast<int>(state.users().size()),
                            .groups = static_cast<int>(state.groups().size()),
                            .auditRows = audit.rows},
            problem.isEmpty() ? QStringList() : QStringList("Its audit chain is broken. " + problem)};
}

api::PrivateFile MadeBackup::part(qint64 offset, qint64 most) const
{
    if (offset < 0 || offset >= size) {
        fail(ErrorCode::InvalidValue, QString("The backup has %1 octets, and none at %2.").arg(size).arg(offset));
    }
    return {name, platform::FileReader(scratch->filePath(scratchFile), offset)
                      .read(static_cast<std::size_t>(std::min(most, size - offset)))};
}

BackupJob::BackupJob(const Ledger& ledger)
    : m_paths(ledger.storage().paths()),
      m_moment(ledger.now()),
      // The backup of a site on hold counts as no newer than the backup that the site was restored from.
      m_facts{ledger.state().policy().restoredFrom.value_or(m_moment), ledger.storage().settings()},
      m_key(ledger.storage().siteKey()),
      m_random(ledger.random())
{
}

MadeBackup BackupJob::operator()() const
{
    const auto scratch = std::make_shared<const QTemporaryDir>(QDir(m_paths.folder).filePath(scratchPrefix));
    if (!scratch->isValid()) {
        fail(ErrorCode::File, QString("Cannot write in %1: %2.").arg(m_paths.folder, scratch->errorString()),
             "A backup needs room there for a copy of the database.");
    }
    platform::handOverNewFolder(scratch->path());
    const QString copy = scratch->filePath("site.db");
    {
        store::Database from(m_facts.siteFile.databaseIn(m_paths), store::Database::Mode::Open);
        store::Database to(copy, store::Database::Mode::Create);
        store::copySite(from, to);
    }
    pack(copy, scratch->filePath(scratchFile));
    Inspection inspection = inspectDatabase(copy, m_key);
    QFile::remove(copy);
    const QString& domain = m_facts.siteFile.domain;
    inspection.contents.domain = domain;
    inspection.contents.taken = m_facts.taken;

    api::BackupReport report;
    report.changed = true;
    report.warnings = inspection.warnings;
    report.backup = inspection.contents;
    report.summary =
        QString("A backup of %1 is made and checked, with %2, %3 and %4.")
            .arg(domain, counted(inspection.contents.users, "user"), counted(inspection.contents.groups, "group"),
                 counted(inspection.contents.auditRows, "audit row"));
    return {report, m_moment, QString("%1-%2.muster-backup").arg(domain, isoTime(m_moment).remove(u':')),
            QFileInfo(scratch->filePath(scratchFile)).size(), scratch};
}

void BackupJob::pack(const QString& database, const QString& file) const
{
    using platform::FileReader;
    FileReader plain(database);
    platform::FileReplacement packed(file);
    store::writeBackup(m_facts, std::bind_front(&FileReader::read, &plain), m_key, m_random,
                       [&packed](ByteView octets) { packed.write(octets); });
    packed.commit();

    FileReader written(file);
    FileReader original(database);
    bool isSame = true;
    store::BackupReader(std::bind_front(&FileReader::read, &written)).unpack(m_key, [&](ByteView piece) {
        isSame = isSame && std::ranges::equal(piece, original.read(piece.size()));
    });
    if (!isSame || !original.read(1).empty()) {
        fail(ErrorCode::Internal, "The backup does not read back as it was written.", "Try again.");
    }
}

void BackupJob::removeLeftovers(const store::SitePaths& paths)
{
    const QDir folder(paths.folder);
    for (const QString& name : folder.entryList({scratchPrefix + QString("??????")}, QDir::Dirs | QDir::NoSymLinks)) {
        QDir(folder.filePath(name)).removeRecursively();
    }
}

} // namespace muster::site
