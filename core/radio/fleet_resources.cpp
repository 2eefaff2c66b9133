#include "radio/fleet_resources.h"

#include "base/byte_reader.h"
#include "model/text.h"
#include "platform/files.h"
#include "radio/state_file.h"

#include <QFileInfo>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <set>
#include <system_error>

namespace muster::radio {

struct StartUpQueue::Place {
    Place(StartUpQueue& of, std::function<void()> action) : startUpQueue(of), go(std::move(action)) {}
    ~Place()
    {
        if (admitted) {
            ++startUpQueue.m_free;
            startUpQueue.admitSoon();
        }
    }
    Place(const Place&) = delete;
    Place& operator=(const Place&) = delete;

    StartUpQueue& startUpQueue;
    std::function<void()> go;
    bool admitted = false;
};

StartUpQueue::Ticket StartUpQueue::enter(std::function<void()> go)
{
    auto ticket = std::make_shared<Place>(*this, std::move(go));
    m_queue.push_back(ticket);
    admitSoon();
    return ticket;
}

void StartUpQueue::admitSoon()
{
    m_mailbox.post([this] {
        Ticket next;
        while (!next && m_free > 0 && !m_queue.empty()) {
            next = m_queue.front().lock();
            m_queue.pop_front();
        }
        if (next) {
            --m_free;
            next->admitted = true;
            const std::function<void()> go = std::move(next->go);
            next.reset();
            go();
        }
    });
}

struct RadioLocks::Folder {
    explicit Folder(const QString& folderPath)
        : path(folderPath + "/.radios.lock"), descriptor(platform::openLockFile(path))
    {
        if (descriptor < 0) {
            failTo("write");
        }
    }
    ~Folder() { ::close(descriptor); }
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;

    // Unlike POSIX's own, these locks belong to the descriptor, so they also hold between two users in one process.
    bool set(qint64 byte, short type) const
    {
        struct flock range{};
        range.l_type = type;
        range.l_whence = SEEK_SET;
        range.l_start = byte;
        range.l_len = 1;
        return ::fcntl(descriptor, F_OFD_SETLK, &range) == 0;
    }

    [[noreturn]] void failTo(const char* verb, int number = errno) const
    {
        fail(ErrorCode::File,
             QString("Cannot %1 %2: %3.").arg(verb, path, std::generic_category().message(number).c_str()),
             "A radio keeps its state beside its enrolment file, so put that in a folder that you may write to.");
    }

    QString path;
    int descriptor;
    std::set<qint64> taken;
};

RadioLocks::Lock::~Lock()
{
    m_folder->set(m_byte, F_UNLCK);
    m_folder->taken.erase(m_byte);
}

RadioLocks::Lock RadioLocks::take(const QString& enrolmentPath)
{
    const QFileInfo state(StateFile::pathFor(enrolmentPath));
    std::weak_ptr<Folder>& known = m_folders[state.path()];
    std::shared_ptr<Folder> folder = known.lock();
    if (!folder) {
        folder = std::make_shared<Folder>(state.path());
        known = folder;
    }

    const crypto::Digest digest = crypto::sha256(asBytes(state.fileName().toStdString()));
    const auto byte = static_cast<qint64>(ByteReader(digest, "A digest").integer(7));
    if (!folder->taken.contains(byte)) {
        if (folder->set(byte, F_WRLCK)) {
            folder->taken.insert(byte);
            return {folder, byte};
        }
        if (errno != EAGAIN && errno != EACCES) {
            folder->failTo("lock");
        }
    }
    fail(ErrorCode::Conflict, QString("The radio of %1 is already running.").arg(enrolmentPath),
         "Stop it first, or enrol another radio for that user.");
}

} // namespace muster::radio
