#include "radio/ramp.h"

namespace muster::radio {

struct Ramp::Place {
    Place(Ramp& of, std::function<void()> action) : ramp(of), go(std::move(action)) {}
    ~Place()
    {
        if (admitted) {
            ++ramp.m_free;
            ramp.admitSoon();
        }
    }
    Place(const Place&) = delete;
    Place& operator=(const Place&) = delete;

    Ramp& ramp;
    std::function<void()> go;
    bool admitted = false;
};

Ramp::Ticket Ramp::enter(std::function<void()> go)
{
    auto ticket = std::make_shared<Place>(*this, std::move(go));
    m_queue.push_back(ticket);
    admitSoon();
    return ticket;
}

void Ramp::admitSoon()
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
