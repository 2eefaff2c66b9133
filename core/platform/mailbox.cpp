#include "platform/mailbox.h"

#include <QObject>

#include <mutex>

namespace muster::platform {

struct Mailbox::Slot {
    std::mutex mutex;
    QObject* receiver = nullptr;

    void post(Work work)
    {
        const std::scoped_lock lock(mutex);
        if (receiver != nullptr) {
            QMetaObject::invokeMethod(receiver, std::move(work), Qt::QueuedConnection);
        }
    }
};

namespace {

// Qt orders a post before its delivery with a lock that ThreadSanitizer cannot see, so this passes through ours too.
class TaskReceiver : public QObject {
public:
    explicit TaskReceiver(std::mutex& posting) : m_posting(posting) {}

    bool event(QEvent* event) override
    {
        m_posting.lock();
        m_posting.unlock();
        return QObject::event(event);
    }

private:
    std::mutex& m_posting;
};

} // namespace

Mailbox::Mailbox() : m_slot(std::make_shared<Slot>()), m_receiver(std::make_unique<TaskReceiver>(m_slot->mutex))
{
    m_slot->receiver = m_receiver.get();
}

Mailbox::~Mailbox()
{
    const std::scoped_lock lock(m_slot->mutex);
    m_slot->receiver = nullptr;
}

void Mailbox::post(Work work) const
{
    m_slot->post(std::move(work));
}

std::function<void(Mailbox::Work)> Mailbox::sender() const
{
    return [slot = m_slot](Work work) { slot->post(std::move(work)); };
}

} // namespace muster::platform
