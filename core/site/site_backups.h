#pragma once

#include "api/requests/backup_requests.h"
#include "site/site_folder.h"
#include "store/site_file.h"

/// The files of backups, for the programs in `app/`. The request `site.backup` makes one.
namespace muster::site {

/// The summary says what the backup holds, and what was or would be done with it.
struct Restoration : api::Report {
    api::BackupView backup;

    void fields(auto& field)
    {
        Report::fields(field);
        field("backup", backup);
    }
};

/// Opens the backup and checks all of it, and keeps nothing. Throws `File`, `Malformed`, `WrongPassphrase`,
/// `NewerFormat` or `Storage`.
Restoration checkBackup(const QString& file, const crypto::SecretBytes& passphrase, SiteEnvironment environment);

enum class RestoreAs {
    /// What the backup is of: the real site, or a drill.
    Original,
    /// A copy that contacts nobody, and listens on loopback, on ports of its own. It stays a drill for good.
    Drill,
};

/// Checks as `checkBackup` does, and makes the site, on hold, in a folder that is new or empty; or else leaves no
/// trace. Also throws `AlreadyExists`.
Restoration restoreSite(const QString& file, const QString& folder, const crypto::SecretBytes& passphrase,
                        SiteEnvironment environment, RestoreAs purpose = RestoreAs::Original);

/// Copies the folder's SQLite database into an empty one on a server, and checks every record and secret of the copy
/// before it counts.
void copyToServer(const store::SitePaths& paths, const store::SiteFile& file, const store::SiteKey& key,
                  const QString& databaseUrl);

/// Throws `Storage` if the database holds no site.
store::SiteFile sharedSiteFileAt(const QString& databaseUrl);

} // namespace muster::site
