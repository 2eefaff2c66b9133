#include "site/new_folder.h"

#include "model/text.h"
#include "site/site_folder.h"

#include <QDir>

namespace muster::site {

void requireRoomForSite(const store::SitePaths& paths)
{
    if (holdsSite(paths.folder)) {
        fail(ErrorCode::AlreadyExists, QString("There is already a site in %1.").arg(paths.folder),
             "Open it, or choose another folder.");
    }
    const QStringList ignoring{"lost+found", QFileInfo(paths.lock).fileName()};
    const QStringList entries = QDir(paths.folder).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot);
    if (std::ranges::any_of(entries, [&](const QString& entry) { return !ignoring.contains(entry); })) {
        fail(ErrorCode::AlreadyExists, QString("The folder %1 is not empty.").arg(paths.folder),
             "Choose a new or an empty one.");
    }
}

NewFolder::NewFolder(store::SitePaths paths) : m_paths(std::move(paths)), m_wasMissing(!QDir(m_paths.folder).exists())
{
    platform::makePrivateFolder(m_paths.folder);
    m_lock = platform::FileLock::tryToTake(m_paths.lock);
    if (!m_lock) {
        fail(ErrorCode::SiteInUse, QString("Another process is making a site in %1.").arg(m_paths.folder));
    }
    requireRoomForSite(m_paths);
    QFile::setPermissions(m_paths.folder, QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
}

NewFolder::~NewFolder()
{
    if (m_isKept) {
        return;
    }
    const QString& database = m_paths.database;
    for (const QString& path : {database, database + "-wal", database + "-shm", m_paths.caFile, m_paths.lock}) {
        QFile::remove(path);
    }
    if (m_wasMissing) {
        QDir().rmdir(m_paths.folder);
    }
}

} // namespace muster::site
