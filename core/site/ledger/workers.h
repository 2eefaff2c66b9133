#pragma once

#include "base/attempt.h"
#include "platform/mailbox.h"
#include "platform/threads.h"

namespace muster::site {

/// The pool that does the costly cryptography. Work touches no state: it takes values, and hands one back.
/// Its end waits for the work that has started, and no further `done` runs.
class Workers {
public:
    enum class Urgency { Background, Usual, Urgent };

    Workers() = default;
    ~Workers() { m_pool.clear(); }
    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;

    int threads() const { return m_pool.threads(); }

    /// `done` gets the `Outcome` of `work`, on the site's thread.
    template <typename Work, typename Done>
    void run(Work work, Done done, Urgency urgency = Urgency::Usual)
    {
        m_pool.start(
            [this, work = std::move(work), done = std::move(done)]() mutable {
                m_mailbox.post([done = std::move(done), outcome = attempt(work)] { done(outcome); });
            },
            static_cast<int>(urgency));
    }

private:
    platform::Mailbox m_mailbox;
    platform::Pool m_pool{"sealing"};
};

} // namespace muster::site
