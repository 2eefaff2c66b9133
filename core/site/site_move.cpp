#include "model/text.h"
#include "platform/files.h"
#include "platform/process.h"
#include "site/ledger/change.h"
#include "site/site_backups.h"
#include "site/site_folder.h"
#include "store/database_url.h"
#include "store/site_copy.h"

#include <QFile>

namespace muster::site {

void copyToServer(const store::SitePaths& paths, const store::SiteFile& file, const store::SiteKey& key,
                  const QString& databaseUrl)
{
    store::Database from(paths.database, store::Database::Mode::Open);
    from.checkIntegrity();
    store::Database to(databaseUrl, store::Database::Mode::Open);
    store::copySite(from, to, [&] {
        store::readSealedRecords(to, [&key] { return key; });
        store::saveSharedSiteFile(to, file);
    });
}

store::SiteFile sharedSiteFileAt(const QString& databaseUrl)
{
    store::Database database(databaseUrl, store::Database::Mode::Open);
    if (!database.tables().contains("site_file")) {
        fail(ErrorCode::Storage, QString("The database %1 holds no site.").arg(store::shownDatabaseUrl(databaseUrl)),
             "Check the URL, or put a site there with `site init` or `site move`.");
    }
    if (!database.tables().contains("seal")) {
        fail(ErrorCode::Conflict, "The site in that database is of an earlier release.",
             "Upgrade and start one of its nodes first.");
    }
    return store::loadSharedSiteFile(database);
}

QString moveSite(const QString& folder, const QString& databaseUrl, const crypto::SecretBytes& passphrase,
                 SiteEnvironment environment)
{
    store::checkDatabaseUrl(databaseUrl);
    const store::SitePaths paths(folder);
    const auto [key, wrapped] = store::unlockSite(paths, passphrase);
    const std::optional<platform::FileLock> lock = platform::FileLock::tryToTake(paths.lock);
    if (!lock) {
        fail(ErrorCode::SiteInUse, QString("The site in %1 is in use by another process.").arg(paths.folder),
             "Stop the console or musterd that serves it, and move it then.");
    }
    store::SiteFile file = store::readSiteFile(paths);
    if (file.drill) {
        fail(ErrorCode::Conflict, "This site is a drill, which contacts no database server.",
             "To try a move, make a new site.");
    }
    if (!file.databaseUrl.isEmpty()) {
        fail(ErrorCode::Conflict,
             QString("The site is in the database %1 already.").arg(store::shownDatabaseUrl(file.databaseUrl)),
             "To take it elsewhere, back it up, restore it, and move that.");
    }
    // Opening it brings a site of an earlier release up to date.
    Ledger(paths, file, key, environment.clock, environment.random).storage().noteUnlocked(wrapped);
    file = store::readSiteFile(paths);
    copyToServer(paths, file, key, databaseUrl);

    file.databaseUrl = databaseUrl;
    Ledger ledger(paths, file, key, environment.clock, environment.random);
    const WriteLock writeLock(ledger);
    Change change(ledger, platform::accountName());
    const SiteState& state = change.state();
    change.describe(change.domain(),
                    QString("The site is moved to the database %1, with %2, %3 and %4.")
                        .arg(store::shownDatabaseUrl(databaseUrl), counted(std::ssize(state.users()), "user"),
                             counted(std::ssize(state.groups()), "group"),
                             counted(ledger.storage().audit().lastNumber(), "audit row")));
    change.commit("site.move");
    store::writeSiteFile(paths, file);
    const QString former = paths.database + ".before-move";
    QFile::rename(paths.database, former);
    return change.summary() +
           QString(" Delete %1 once the site has been seen to work: it still has the sealed keys.").arg(former);
}

} // namespace muster::site
