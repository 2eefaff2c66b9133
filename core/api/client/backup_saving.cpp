#include "api/client/backup_saving.h"

#include "model/backup_mark.h"
#include "model/text.h"
#include "platform/files.h"

#include <QFileInfo>

namespace muster::api {

void requireRoomForBackup(const QString& path)
{
    const QFileInfo target(path);
    if (target.fileName().isEmpty() || (target.exists() && !target.isFile())) {
        fail(ErrorCode::File, QString("Cannot back up to %1, which is not a file.").arg(path), "Name one.");
    }
    if (QFile there(path); target.size() > 0 && !(there.open(QFile::ReadOnly) &&
                                                  there.read(backupMark.size()).toStdString() == backupMark)) {
        fail(ErrorCode::AlreadyExists, QString("%1 exists, and is no backup.").arg(path), "Choose another name.");
    }
    platform::requireWritableFolder(target.absolutePath());
}

void saveBackup(const PrivateFile& backup, const QString& path)
{
    requireRoomForBackup(path);
    platform::replacePrivateFile(path, backup.reveal());
    if (!std::ranges::equal(platform::readFile(path, backup.reveal().size()), backup.reveal())) {
        fail(ErrorCode::File, QString("%1 does not read back as it was written.").arg(path), "Use another disk.");
    }
}

} // namespace muster::api
