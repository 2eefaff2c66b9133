#pragma once

#include "base/bytes.h"

#include <QString>

#include <optional>

/// Files, read and written without buffers of Qt's in between, since some hold secrets. Failures throw `File`.
///
/// What root makes in another account's folder becomes that account's, unless anybody may write in that folder.
/// Otherwise one command under sudo would leave files that the service cannot open.
namespace muster::platform {

/// Also reads pipes. Throws `TooLarge` beyond `limit` octets.
Bytes readFile(const QString& path, std::size_t limit);

/// Whether it belongs to the account that runs this process.
bool isOwnFile(const QString& path);
/// Where this account keeps what Muster must remember outside any site's folder. It may not exist yet.
QString stateFolder();

/// Makes the folder and its parents. Those that it makes are private to their owner.
void makePrivateFolder(const QString& path);
/// Applies the rule for root to an empty folder that a library has just made.
void handOverNewFolder(const QString& path);
/// Throws unless files can be made in the folder.
void requireWritableFolder(const QString& path);

/// Writes a file that is private to its owner. After a crash it has the old content or the new, never a part.
void replacePrivateFile(const QString& path, ByteView content);
/// Writes a new private file, or returns false if the name is taken.
bool createPrivateFile(const QString& path, ByteView content);

/// Reads a file that may be too large to hold in memory.
class FileReader {
public:
    /// Also reads pipes, from their start.
    explicit FileReader(QString path, qint64 offset = 0);
    ~FileReader();
    FileReader(const FileReader&) = delete;
    FileReader& operator=(const FileReader&) = delete;

    /// Returns fewer only at the end.
    Bytes read(std::size_t count);

private:
    QString m_path;
    int m_descriptor;
};

/// `replacePrivateFile`, a piece at a time. What was written is removed unless it is committed.
class FileReplacement {
public:
    explicit FileReplacement(QString path);
    ~FileReplacement();
    FileReplacement(const FileReplacement&) = delete;
    FileReplacement& operator=(const FileReplacement&) = delete;

    void write(ByteView content);
    /// Reads what has been written so far.
    FileReader readBack() const { return FileReader(m_partial); }
    void commit();

private:
    bool isPartialOurs() const;

    QString m_path;
    QString m_partial;
    int m_descriptor;
};

/// Opens a private file that is only there to be locked, and makes it if need be. Sets `errno` and gives -1 on failure.
int openLockFile(const QString& path);

/// An exclusive lock that the system releases when its process ends, however it ends.
class FileLock {
public:
    /// Empty if somebody else has the lock.
    static std::optional<FileLock> tryToTake(const QString& path);

    FileLock(FileLock&& other) noexcept;
    FileLock& operator=(FileLock&& other) noexcept;
    ~FileLock();

private:
    explicit FileLock(int descriptor) : m_descriptor(descriptor) {}

    int m_descriptor;
};

} // namespace muster::platform
