#pragma once

#include <functional>
#include <memory>

class QObject;

namespace muster::platform {

/// Hands work from any thread to the event loop of the thread that made the mailbox, in order. Work that has not run
/// when the mailbox is destroyed never does, and neither does work posted later.
class Mailbox {
public:
    using Work = std::function<void()>;

    Mailbox();
    ~Mailbox();
    Mailbox(const Mailbox&) = delete;
    Mailbox& operator=(const Mailbox&) = delete;

    void post(Work work) const;
    /// Posts to this mailbox, and may outlive it. It serves as a transport `Executor`.
    std::function<void(Work)> sender() const;

private:
    struct Slot;
    std::shared_ptr<Slot> m_slot;
    std::unique_ptr<QObject> m_receiver;
};

} // namespace muster::platform
