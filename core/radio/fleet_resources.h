#pragma once

#include "client/environment.h"
#include "crypto/sakke.h"
#include "platform/mailbox.h"
#include "transport/tls_settings.h"

#include <QString>
#include <QTimer>

#include <deque>
#include <map>
#include <memory>

namespace muster::radio {

/// Lets a few radios come on line at a time, first come first served. Without it, thousands that start together
/// would share the processor until all of them timed out.
class StartUpQueue {
    struct Place;

public:
    /// Held while a radio waits and while it starts up. Dropping it frees the place. It must not outlive the queue.
    using Ticket = std::shared_ptr<Place>;

    explicit StartUpQueue(std::size_t width) : m_free(width) {}

    /// `go` is called from the event loop, if the ticket is still held by then.
    [[nodiscard]] Ticket enter(std::function<void()> go);

private:
    void admitSoon();

    std::size_t m_free;
    std::deque<std::weak_ptr<Place>> m_queue;
    platform::Mailbox m_mailbox;
};

/// Keeps one radio from being run twice, in this process or another. The system releases a lock when its process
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

/// What the radios on one thread share. It belongs to that thread.
class FleetResources {
public:
    /// All three must outlive this object.
    FleetResources(transport::Network& network, const Clock& clock, crypto::Random& random)
        : m_environment{network, m_mailbox.sender(), clock, random}
    {
        m_tick.start(std::chrono::seconds(1));
    }

    const client::Environment& environment() const { return m_environment; }
    RadioLocks& locks() { return m_locks; }
    StartUpQueue& startUpQueue() { return m_startUpQueue; }
    /// One timer serves all routine work, since Qt's cost for each timer grows with their number.
    const QTimer& tick() const { return m_tick; }

    /// Thousands of radios in one process would need gigabytes to open keys at full speed, so only the first do.
    crypto::SakkeUse sakkeUseOfNextRadio()
    {
        return ++m_radios <= mostQuickRadios ? crypto::SakkeUse::Often : crypto::SakkeUse::Seldom;
    }

    /// One TLS context for each authority, however many radios trust it. Throws `Malformed`.
    const transport::Trust& trustIn(const std::string& authorityPem)
    {
        return m_trusts.try_emplace(authorityPem, authorityPem).first->second;
    }

private:
    static constexpr std::size_t mostStartingAtOnce = 16;
    static constexpr std::size_t mostQuickRadios = 128;

    platform::Mailbox m_mailbox;
    client::Environment m_environment;
    QTimer m_tick;
    RadioLocks m_locks;
    StartUpQueue m_startUpQueue{mostStartingAtOnce};
    std::map<std::string, transport::Trust> m_trusts;
    std::size_t m_radios = 0;
};

} // namespace muster::radio
