#pragma once

#include "platform/mailbox.h"

#include <deque>

namespace muster::radio {

/// Lets a few terminals come on line at a time, first come first served. Without it, thousands that start together
/// would share the processor until all of them timed out.
class StartUpQueue {
    struct Place;

public:
    /// A place in the queue, and then on the ramp. Dropping it gives either up. It must not outlive the ramp.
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

} // namespace muster::radio
