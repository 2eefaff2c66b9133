#include "platform/process.h"
#include "site/new_folder.h"
#include "site/rules/upkeep/backup.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/site_backups.h"

#include <QTemporaryDir>

namespace muster::site {
namespace {

class OpenedBackup {
public:
    OpenedBackup(const store::SealedBackup& sealed, const crypto::SecretBytes& passphrase)
        : m_key(unwrapped(sealed, passphrase)),
          m_backup(sealed.open(m_key)),
          m_siteFile(store::parseSiteFile(m_backup.siteFile, "The backup"))
    {
    }

    Restoration unpackAndInspect(const QString& database, crypto::Random& random) const
    {
        platform::replacePrivateFile(database, m_backup.database);
        const Inspection inspection = inspectDatabase(database, m_key, random);
        Restoration report;
        report.warnings = inspection.warnings;
        report.backup = inspection.contents;
        report.backup.domain = m_siteFile.domain;
        report.backup.taken = m_backup.taken;
        report.summary = QString("The backup of %1 from %2 is whole, with %3 and %4.")
                             .arg(m_siteFile.domain, timeText(m_backup.taken), counted(report.backup.users, "user"),
                                  counted(report.backup.groups, "group"));
        return report;
    }

    // The hold is durable before the folder counts as a site.
    void completeSite(const store::SitePaths& paths, SiteEnvironment environment) const
    {
        {
            Ledger ledger(paths, m_siteFile, m_key, environment.clock, environment.random);
            Change change(ledger, platform::accountName());
            putOnHold(change, m_backup.taken);
            change.commit("site.restore");
        }
        store::writeSiteFile(paths, m_siteFile);
    }

private:
    static store::SiteKey unwrapped(const store::SealedBackup& sealed, const crypto::SecretBytes& passphrase)
    {
        try {
            return store::SiteKey::unwrap(sealed.wrappedKey(), passphrase);
        } catch (const Error& error) {
            if (error.code() != ErrorCode::WrongPassphrase) {
                throw;
            }
            fail(error.code(), "That is the wrong passphrase for this backup.",
                 "It takes the one that the site had when the backup was made.");
        }
    }

    store::SiteKey m_key;
    store::Backup m_backup;
    store::SiteFile m_siteFile;
};

OpenedBackup openBackup(const QString& file, const crypto::SecretBytes& passphrase)
{
    return {store::SealedBackup(platform::readFile(file, store::largestBackup)), passphrase};
}

} // namespace

Restoration checkBackup(const QString& file, const crypto::SecretBytes& passphrase, SiteEnvironment environment)
{
    const OpenedBackup backup = openBackup(file, passphrase);
    const QTemporaryDir scratch;
    if (!scratch.isValid()) {
        fail(ErrorCode::File, QString("Cannot make a temporary folder: %1.").arg(scratch.errorString()));
    }
    Restoration report = backup.unpackAndInspect(scratch.filePath("site.db"), environment.random);
    report.dryRun = true;
    return report;
}

Restoration restoreSite(const QString& file, const QString& folder, const crypto::SecretBytes& passphrase,
                        SiteEnvironment environment)
{
    const store::SitePaths paths(folder);
    requireRoomForSite(paths);
    const OpenedBackup backup = openBackup(file, passphrase);
    NewFolder made(paths);
    Restoration report = backup.unpackAndInspect(paths.database, environment.random);
    backup.completeSite(paths, environment);
    made.keep();
    report.changed = true;
    report.summary += QString(" It is restored in %1, and serves no radio until it is released.").arg(paths.folder);
    return report;
}

} // namespace muster::site
