#include "platform/files.h"

#include "base/error.h"

#include <QDir>
#include <QFileInfo>
#include <QScopeGuard>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace muster::platform {
namespace {

[[noreturn]] void failOn(const char* verb, const QString& path, int number = errno)
{
    const char* hint = number == ENOSPC   ? "Free some space on that disk."
                       : number == ENOENT ? "Check the path."
                                          : "Check the path and its permissions.";
    throw Error(ErrorCode::File,
                std::string("Cannot ") + verb + ' ' + path.toStdString() + ": " +
                    std::generic_category().message(number) + '.',
                hint);
}

int openPrivately(const QString& path, int flags)
{
    return ::open(QFile::encodeName(path).constData(), flags | O_CLOEXEC, S_IRUSR | S_IWUSR);
}

void writeAll(int descriptor, const QString& path, ByteView content)
{
    while (!content.empty()) {
        const ssize_t written = ::write(descriptor, content.data(), content.size());
        if (written < 0 && errno != EINTR) {
            failOn("write", path);
        }
        content = content.subspan(std::max<ssize_t>(written, 0));
    }
}

[[noreturn]] void refuseLargeFile(const QString& path, std::size_t limit)
{
    throw Error(ErrorCode::TooLarge, path.toStdString() + " is larger than " + std::to_string(limit) + " bytes.",
                "Check that it is the right file.");
}

} // namespace

Bytes readFile(const QString& path, std::size_t limit)
{
    const int descriptor = openPrivately(path, O_RDONLY);
    struct stat status{};
    if (descriptor < 0 || ::fstat(descriptor, &status) != 0) {
        failOn("read", path);
    }
    const auto closer = qScopeGuard([descriptor] { ::close(descriptor); });

    if (std::cmp_greater(status.st_size, limit)) {
        refuseLargeFile(path, limit);
    }

    // Sized so that it never grows for a file or a short pipe, which would leave a copy behind.
    Bytes content(std::min<std::size_t>(std::max<std::size_t>(status.st_size, 4096), limit) + 1);
    std::size_t filled = 0;
    while (filled <= limit) {
        if (filled == content.size()) {
            content.resize(2 * filled);
        }
        const ssize_t count = ::read(descriptor, content.data() + filled, content.size() - filled);
        if (count == 0) {
            content.resize(filled);
            return content;
        }
        if (count < 0 && errno != EINTR) {
            failOn("read", path);
        }
        filled += std::max<ssize_t>(count, 0);
    }
    refuseLargeFile(path, limit);
}

void makePrivateFolder(const QString& path)
{
    const QFileInfo folder(QDir::cleanPath(QFileInfo(path).absoluteFilePath()));
    if (folder.isDir()) {
        return;
    }
    makePrivateFolder(folder.path());
    if (::mkdir(QFile::encodeName(folder.filePath()).constData(), S_IRWXU) != 0) {
        const int number = errno;
        if (!QFileInfo(folder.filePath()).isDir()) {
            failOn("make the folder", folder.filePath(), number);
        }
    }
}

void requireWritableFolder(const QString& path)
{
    if (::access(QFile::encodeName(path + "/.").constData(), W_OK | X_OK) != 0) {
        failOn("write in", path);
    }
}

void replacePrivateFile(const QString& path, ByteView content)
{
    FileReplacement file(path);
    file.write(content);
    file.commit();
}

bool createPrivateFile(const QString& path, ByteView content)
{
    const int descriptor = openPrivately(path, O_WRONLY | O_CREAT | O_EXCL);
    if (descriptor < 0) {
        if (errno == EEXIST) {
            return false;
        }
        failOn("write", path);
    }
    const auto closer = qScopeGuard([descriptor] { ::close(descriptor); });
    auto remover = qScopeGuard([&path] { QFile::remove(path); });
    writeAll(descriptor, path, content);
    remover.dismiss();
    return true;
}

FileReader::FileReader(QString path, qint64 offset)
    : m_path(std::move(path)), m_descriptor(openPrivately(m_path, O_RDONLY))
{
    if (m_descriptor < 0) {
        failOn("read", m_path);
    }
    if (offset != 0 && ::lseek(m_descriptor, offset, SEEK_SET) < 0) {
        const int number = errno;
        ::close(m_descriptor);
        failOn("read", m_path, number);
    }
}

FileReader::~FileReader()
{
    ::close(m_descriptor);
}

Bytes FileReader::read(std::size_t count)
{
    Bytes content(count);
    std::size_t filled = 0;
    for (ssize_t got = -1; got != 0 && filled < count; filled += std::max<ssize_t>(got, 0)) {
        got = ::read(m_descriptor, content.data() + filled, count - filled);
        if (got < 0 && errno != EINTR) {
            failOn("read", m_path);
        }
    }
    content.resize(filled);
    return content;
}

FileReplacement::FileReplacement(QString path) : m_path(std::move(path)), m_partial(m_path + ".muster-partial")
{
    QFile::remove(m_partial);
    m_descriptor = openPrivately(m_partial, O_WRONLY | O_CREAT | O_EXCL);
    if (m_descriptor < 0) {
        failOn("write", m_path);
    }
}

FileReplacement::~FileReplacement()
{
    if (isPartialOurs()) {
        QFile::remove(m_partial);
    }
    ::close(m_descriptor);
}

void FileReplacement::write(ByteView content)
{
    writeAll(m_descriptor, m_path, content);
}

void FileReplacement::commit()
{
    if (::fdatasync(m_descriptor) != 0) {
        failOn("write", m_path);
    }
    if (!isPartialOurs()) {
        throw Error(ErrorCode::File, "Another program is writing " + m_path.toStdString() + '.', "Let it finish.");
    }
    if (::rename(QFile::encodeName(m_partial).constData(), QFile::encodeName(m_path).constData()) != 0) {
        failOn("write", m_path);
    }
    // The new name is durable only once its folder is.
    if (const int folder = openPrivately(QFileInfo(m_path).path(), O_RDONLY | O_DIRECTORY); folder >= 0) {
        ::fsync(folder);
        ::close(folder);
    }
}

// Whoever starts to replace the same file later takes the name over.
bool FileReplacement::isPartialOurs() const
{
    struct stat ours{};
    struct stat named{};
    return ::fstat(m_descriptor, &ours) == 0 && ::stat(QFile::encodeName(m_partial).constData(), &named) == 0 &&
           ours.st_dev == named.st_dev && ours.st_ino == named.st_ino;
}

std::optional<FileLock> FileLock::tryToTake(const QString& path)
{
    const int descriptor = openPrivately(path, O_RDWR | O_CREAT);
    if (descriptor < 0) {
        failOn("write", path);
    }
    FileLock lock(descriptor);
    if (::flock(descriptor, LOCK_EX | LOCK_NB) == 0) {
        return lock;
    }
    if (errno != EWOULDBLOCK) {
        failOn("lock", path);
    }
    return std::nullopt;
}

FileLock::FileLock(FileLock&& other) noexcept : m_descriptor(std::exchange(other.m_descriptor, -1)) {}

FileLock& FileLock::operator=(FileLock&& other) noexcept
{
    std::swap(m_descriptor, other.m_descriptor);
    return *this;
}

FileLock::~FileLock()
{
    if (m_descriptor >= 0) {
        ::close(m_descriptor);
    }
}

} // namespace muster::platform
