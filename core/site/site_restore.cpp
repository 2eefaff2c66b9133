#include "platform/process.h"
#include "site/new_folder.h"
#include "site/rules/upkeep/backup.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/site_backups.h"
#include "store/migrations.h"
#include "transport/addresses.h"

#include <QTemporaryDir>

namespace muster::site {
namespace {

class OpenedBackup {
public:
    OpenedBackup(const QString& file, const crypto::SecretBytes& passphrase)
        : m_file(file),
          m_reader(std::bind_front(&platform::FileReader::read, &m_file)),
          m_key(unwrapped(m_reader, passphrase))
    {
    }

    Restoration unpackAndInspect(const QString& database, crypto::Random& random)
    {
        platform::FileReplacement unpacked(database);
        const store::BackupFacts facts = m_reader.unpack(m_key, [&unpacked](ByteView piece) { unpacked.write(piece); });
        unpacked.commit();
        m_siteFile = facts.siteFile;
        m_taken = facts.taken;
        if (!std::exchange(m_siteFile.isSealed, true)) {
            store::Database released(database, store::Database::Mode::Open);
            released.checkIntegrity();
            store::migrate(released);
            released.transact([&] { store::sealFirstTime(released, m_key, random); });
        }
        const Inspection inspection = inspectDatabase(database, m_key);
        Restoration report;
        report.warnings = inspection.warnings;
        report.backup = inspection.contents;
        report.backup.domain = m_siteFile.domain;
        report.backup.taken = m_taken;
        report.summary = QString("The backup of %1 from %2 is whole, with %3 and %4.")
                             .arg(m_siteFile.domain, timeText(m_taken), counted(report.backup.users, "user"),
                                  counted(report.backup.groups, "group"));
        return report;
    }

    bool isOfDrill() const { return m_siteFile.drill; }

    // Radios on this machine must not find it where the real site is, even while that is stopped.
    void makeDrill()
    {
        const QList<quint16> taken{m_siteFile.sipPort, m_siteFile.httpsPort};
        m_siteFile.drill = true;
        m_siteFile.listenAddress = m_siteFile.host = "127.0.0.1";
        m_siteFile.formerHosts.clear();
        for (quint16* port : {&m_siteFile.sipPort, &m_siteFile.httpsPort}) {
            while (taken.contains(*port)) {
                *port = transport::claimPort(m_siteFile.listenAddress.toStdString());
            }
        }
    }

    // The hold is durable before the folder counts as a site.
    void completeSite(const store::SitePaths& paths, SiteEnvironment environment) const
    {
        {
            Ledger ledger(paths, m_siteFile, m_key, environment.clock, environment.random);
            Change change(ledger, platform::accountName());
            putOnHold(change, m_taken);
            change.commit("site.restore");
        }
        store::writeSiteFile(paths, m_siteFile);
    }

private:
    static store::SiteKey unwrapped(const store::BackupReader& sealed, const crypto::SecretBytes& passphrase)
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

    platform::FileReader m_file;
    store::BackupReader m_reader;
    store::SiteKey m_key;
    Instant m_taken;
    store::SiteFile m_siteFile;
};

} // namespace

Restoration checkBackup(const QString& file, const crypto::SecretBytes& passphrase, SiteEnvironment environment)
{
    OpenedBackup backup(file, passphrase);
    const QTemporaryDir scratch;
    if (!scratch.isValid()) {
        fail(ErrorCode::File, QString("Cannot make a temporary folder: %1.").arg(scratch.errorString()));
    }
    Restoration report = backup.unpackAndInspect(scratch.filePath("site.db"), environment.random);
    report.dryRun = true;
    return report;
}

Restoration restoreSite(const QString& file, const QString& folder, const crypto::SecretBytes& passphrase,
                        SiteEnvironment environment, RestoreAs purpose)
{
    const store::SitePaths paths(folder);
    requireRoomForSite(paths);
    OpenedBackup backup(file, passphrase);
    NewFolder made(paths);
    Restoration report = backup.unpackAndInspect(paths.database, environment.random);
    const bool isDrill = purpose == RestoreAs::Drill || backup.isOfDrill();
    if (isDrill) {
        backup.makeDrill();
    }
    backup.completeSite(paths, environment);
    made.keep();
    report.changed = true;
    report.summary += QString(" It is restored in %1, and serves no radio until it is released.").arg(paths.folder);
    if (isDrill) {
        report.summary += " It is a drill: it contacts nobody, and listens only on 127.0.0.1.";
    }
    return report;
}

} // namespace muster::site
