#pragma once

#include "platform/files.h"
#include "store/site_file.h"

namespace muster::site {

/// Throws `AlreadyExists` unless the folder is missing or empty.
void requireRoomForSite(const store::SitePaths& paths);

/// The folder of a site in the making, private and locked. Unless it is kept, it is left as it was found.
class NewFolder {
public:
    /// Throws `AlreadyExists`, `SiteInUse` or `File`.
    explicit NewFolder(store::SitePaths paths);
    ~NewFolder();
    NewFolder(const NewFolder&) = delete;
    NewFolder& operator=(const NewFolder&) = delete;

    void keep() { m_isKept = true; }

private:
    store::SitePaths m_paths;
    bool m_wasMissing;
    std::optional<platform::FileLock> m_lock;
    bool m_isKept = false;
};

} // namespace muster::site
