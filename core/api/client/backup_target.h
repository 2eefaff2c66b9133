#pragma once

#include "model/backup_head.h"
#include "platform/files.h"

namespace muster::api {

/// Throws `File` or `AlreadyExists` unless some backup can be written there. It replaces nothing but another backup.
void requireRoomForBackup(const QString& path);

/// The file that a backup is saved as, whole or not at all. Its functions block.
class BackupTarget {
public:
    /// `start` is the backup's first part. Throws as `requireRoomForBackup` does, also for another site's backup.
    BackupTarget(QString path, ByteView start);

    void append(ByteView part);
    /// Reads it back, and only then puts it in place.
    void finish();

private:
    void requireRoom() const;

    QString m_path;
    BackupHead m_head;
    std::optional<platform::FileReplacement> m_file;
    std::size_t m_size = 0;
};

} // namespace muster::api
