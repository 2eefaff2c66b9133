#include "platform/files.h"

#include "base/error.h"

#include <QDir>
#include <QFileInfo>
#include <QScopeGuard>

#include <dirent.h>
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

/// The folder in which something is made. It is held open, so that nobody can put a link in its place between the look
/// at its owner and the making.
class ParentFolder {
public:
    explicit ParentFolder(const QString& path)
        : m_name(QFile::encodeName(QFileInfo(path).fileName())),
          m_descriptor(openPrivately(QFileInfo(path).path(), O_PATH | O_DIRECTORY))
    {
    }
    ~ParentFolder()
    {
        const int number = errno;
        if (m_descriptor >= 0) {
            ::close(m_descriptor);
        }
        errno = number;
    }
    ParentFolder(const ParentFolder&) = delete;
    ParentFolder& operator=(const ParentFolder&) = delete;

    /// Like `open`. It fails on a name that is taken, by a link too, so only a file that it made is ever handed over.
    int createFile(int access) const
    {
        const int file = open(access | O_CREAT | O_EXCL);
        if (file < 0 || !hasHeir() || handOver(file)) {
            return file;
        }
        const int number = errno;
        ::close(file);
        ::unlinkat(m_descriptor, m_name.constData(), 0);
        errno = number;
        return -1;
    }

    /// The owner could have moved another of root's folders to that name, so only an empty one is handed over.
    bool handOverFolder() const
    {
        if (!hasHeir()) {
            return true;
        }
        const int folder = open(O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
        DIR* entries = folder < 0 ? nullptr : ::fdopendir(folder);
        if (entries == nullptr) {
            return false;
        }
        const auto closer = qScopeGuard([entries] { ::closedir(entries); });
        while (const dirent* entry = ::readdir(entries)) {
            if (const std::string_view name = entry->d_name; name != "." && name != "..") {
                return true;
            }
        }
        return handOver(folder);
    }

private:
    int open(int flags) const
    {
        return m_descriptor < 0 ? -1 : ::openat(m_descriptor, m_name.constData(), flags | O_CLOEXEC, S_IRUSR | S_IWUSR);
    }

    bool hasHeir() const
    {
        struct stat folder{};
        return ::geteuid() == 0 && ::fstat(m_descriptor, &folder) == 0 && folder.st_uid != 0 &&
               (folder.st_mode & (S_ISVTX | S_IWOTH)) == 0;
    }

    // Some file systems choose the owner themselves, and let nobody change it.
    bool handOver(int made) const
    {
        struct stat folder{};
        struct stat status{};
        return ::fstat(m_descriptor, &folder) == 0 && ::fstat(made, &status) == 0 &&
               (status.st_uid != 0 || ::fchown(made, folder.st_uid, folder.st_gid) == 0);
    }

    QByteArray m_name;
    int m_descriptor;
};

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

bool isOwnFile(const QString& path)
{
    return QFileInfo(path).ownerId() == ::geteuid();
}

QString stateFolder()
{
    const QString given = qEnvironmentVariable("XDG_STATE_HOME");
    return (QDir::isAbsolutePath(given) ? given : QDir::homePath() + "/.local/state") + "/muster";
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
        return;
    }
    handOverNewFolder(folder.filePath());
}

void handOverNewFolder(const QString& path)
{
    if (!ParentFolder(path).handOverFolder()) {
        failOn("set the owner of", path);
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
    const int descriptor = ParentFolder(path).createFile(O_WRONLY);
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
    m_descriptor = ParentFolder(m_partial).createFile(O_WRONLY);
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

int openLockFile(const QString& path)
{
    const int made = ParentFolder(path).createFile(O_RDWR);
    return made < 0 && errno == EEXIST ? openPrivately(path, O_RDWR | O_NOFOLLOW) : made;
}

std::optional<FileLock> FileLock::tryToTake(const QString& path)
{
    const int descriptor = openLockFile(path);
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
