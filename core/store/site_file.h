#pragma once

#include "store/database.h"
#include "store/site_key.h"

#include <QStringList>

namespace muster::store {

/// Where things lie in a site's folder.
struct SitePaths {
    explicit SitePaths(const QString& siteFolder);

    QString folder;
    QString siteFile;
    QString database;
    QString caFile;
    QString lock;
};

/// `site.json`: what must be known before the database is opened. It is written last, so a folder that has it holds a
/// whole site.
struct SiteFile {
    QString domain;
    QString listenAddress = "127.0.0.1";
    /// The name or address by which radios reach the site.
    QString host = "127.0.0.1";
    /// Those that enrolled radios may still know. The site's own certificate names them too.
    QStringList formerHosts;
    quint16 sipPort = 0;
    quint16 httpsPort = 0;
    bool training = false;
    WrappedSiteKey key;
    /// Of the PostgreSQL database, which may have a password in it. Empty for a site on SQLite.
    QString databaseUrl;
    /// A copy for practice, which contacts nobody and listens only on loopback.
    bool drill = false;
    /// The records have had a seal, so they are never again taken without one.
    bool isSealed = false;
    /// Of the PKCS#11 token that unlocks this folder, which may have a PIN in it. Empty if there is none.
    QString tokenUri;

    /// For `Database`.
    QString databaseIn(const SitePaths& paths) const { return databaseUrl.isEmpty() ? paths.database : databaseUrl; }
};

/// Throws `NotFound`, `NewerFormat`, `Storage` or `File`.
SiteFile readSiteFile(const SitePaths& paths);
/// `source` starts the sentences of errors.
SiteFile parseSiteFile(ByteView content, const QString& source);
void writeSiteFile(const SitePaths& paths, const SiteFile& file);
Bytes contentOf(const SiteFile& file);

/// The database has a copy too, without its own URL or a token's URI. A new node starts from that, and a new passphrase
/// is there first. Saving it belongs in a transaction.
void saveSharedSiteFile(Database& database, SiteFile file);
SiteFile loadSharedSiteFile(Database& database);

} // namespace muster::store
