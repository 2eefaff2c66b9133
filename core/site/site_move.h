#pragma once

#include "store/site_file.h"

namespace muster::site {

/// Copies the folder's SQLite database into an empty one on a server, and opens every secret of the copy before it
/// counts.
void copyToServer(const store::SitePaths& paths, const store::SiteFile& file, const store::SiteKey& key,
                  const QString& databaseUrl, crypto::Random& random);

/// Throws `Storage` if the database holds no site.
store::SiteFile sharedSiteFileAt(const QString& databaseUrl);

} // namespace muster::site
