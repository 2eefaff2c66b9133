#include "api/private_file.h"

#include "model/backup_mark.h"
#include "model/text.h"
#include "platform/files.h"
#include "platform/process.h"

#include <QDir>
#include <QFileInfo>

namespace muster::api {

PrivateFile::PrivateFile(QString name, Bytes&& content)
    : m_name(std::move(name)), m_content(new Bytes(std::move(content)), [](Bytes* octets) {
          platform::wipeMemory(*octets);
          delete octets;
      })
{
    if (m_name.isEmpty() || m_name.startsWith(u'.') || m_name.contains(u'/') || m_name.contains(u'\\')) {
        fail(ErrorCode::InvalidValue, quoted(m_name) + " is not a plain file name.");
    }
}

QString PrivateFile::saveIn(const QString& folder) const
{
    const QFileInfo parts(m_name);
    for (int copy = 1;; ++copy) {
        QString path = QDir(folder).filePath(
            copy == 1 ? m_name : parts.completeBaseName() + u'-' + QString::number(copy) + u'.' + parts.suffix());
        if (platform::createPrivateFile(path, *m_content)) {
            return path;
        }
    }
}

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
