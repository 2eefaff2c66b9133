#pragma once

#include <QString>

#include <map>
#include <memory>

namespace muster::radio {

/// Keeps two terminals from running one radio, in this process or another. The system releases a lock when its process
/// ends, however it ends.
///
/// All the radios in a folder share one descriptor: each locks one byte of `.radios.lock`, chosen by its file's name.
class RadioLocks {
    struct Folder;

public:
    class Lock {
    public:
        ~Lock();
        Lock(const Lock&) = delete;
        Lock& operator=(const Lock&) = delete;

    private:
        friend class RadioLocks;
        Lock(std::shared_ptr<Folder> folder, qint64 byte) : m_folder(std::move(folder)), m_byte(byte) {}

        std::shared_ptr<Folder> m_folder;
        qint64 m_byte;
    };

    /// Throws `Conflict` if the radio is running, or `File`.
    Lock take(const QString& enrolmentPath);

private:
    std::map<QString, std::weak_ptr<Folder>> m_folders;
};

} // namespace muster::radio
