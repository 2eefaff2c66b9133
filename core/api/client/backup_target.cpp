#include "api/client/backup_target.h"

#include "base/attempt.h"
#include "model/text.h"

#include <QCryptographicHash>
#include <QFileInfo>

namespace muster::api {
namespace {

[[noreturn]] void refuseToReplace(const QString& path, const QString& what)
{
    fail(ErrorCode::AlreadyExists, QString("%1 exists, and is %2.").arg(path, what),
         "Choose another name, or move that file away.");
}

// Nothing if there is no file, or an empty one.
std::optional<BackupHead> headOfBackupAt(const QString& path)
{
    const QFileInfo target(path);
    if (target.fileName().isEmpty() || (target.exists() && !target.isFile())) {
        fail(ErrorCode::File, QString("Cannot back up to %1, which is not a file.").arg(path), "Name one.");
    }
    if (target.size() == 0) {
        return std::nullopt;
    }
    const Bytes start = platform::FileReader(path).read(BackupHead::largestSize);
    const Outcome<BackupHead> head = attempt([&start] { return BackupHead::read(start); });
    if (!head.ok()) {
        refuseToReplace(path, asText(start).starts_with(BackupHead::mark) ? "a backup whose domain cannot be read"
                                                                          : "no backup");
    }
    return head.value();
}

bool endsWithItsChecksum(platform::FileReader file, std::size_t size)
{
    constexpr std::size_t piece = std::size_t{1} << 20;
    QCryptographicHash checksum(QCryptographicHash::Sha256);
    for (std::size_t done = 0; done + BackupHead::checksumSize < size; done += piece) {
        checksum.addData(QByteArrayView(file.read(std::min(piece, size - BackupHead::checksumSize - done))));
    }
    return asText(file.read(BackupHead::checksumSize + 1)) == checksum.result().toStdString();
}

} // namespace

void requireRoomForBackup(const QString& path)
{
    headOfBackupAt(path);
    platform::requireWritableFolder(QFileInfo(path).absolutePath());
}

BackupTarget::BackupTarget(QString path, ByteView start) : m_path(std::move(path)), m_head(BackupHead::read(start))
{
    requireRoom();
    m_file.emplace(m_path);
}

void BackupTarget::append(ByteView part)
{
    m_file->write(part);
    m_size += part.size();
}

void BackupTarget::finish()
{
    if (!endsWithItsChecksum(m_file->readBack(), m_size)) {
        fail(ErrorCode::File, QString("%1 does not read back as it was written.").arg(m_path), "Use another disk.");
    }
    requireRoom();
    m_file->commit();
}

void BackupTarget::requireRoom() const
{
    const std::optional<BackupHead> there = headOfBackupAt(m_path);
    if (!there) {
        return;
    }
    if (there->format == 1 && there->sealedKey != m_head.sealedKey) {
        refuseToReplace(m_path, "a backup from an earlier Muster, of another site or under another passphrase");
    }
    if (there->format != 1 && there->domain != m_head.domain) {
        refuseToReplace(m_path, QString("a backup of %1, not of %2").arg(quoted(there->domain), quoted(m_head.domain)));
    }
    if (m_head.isOfDrill && !there->isOfDrill) {
        refuseToReplace(m_path, "a backup of the real site, while this one is a drill");
    }
}

} // namespace muster::api
