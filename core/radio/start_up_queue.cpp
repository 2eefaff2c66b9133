#include "radio/start_up_queue.h"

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

} // namespace muster::radio
