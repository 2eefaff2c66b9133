#pragma once

#include "base/attempt.h"
#include "platform/mailbox.h"

#include <QThreadPool>

namespace muster::site {

/// The pool that does the costly cryptography. Work touches no state: it takes values, and hands one back.
class Workers {
public:
    enum class Urgency { Background, Usual, Urgent };

    Workers() { m_pool.setObjectName("sealing"); }
    /// Waits for the work that has started. No further `done` runs.
    ~Workers()
    {
        m_pool.clear();
        m_pool.waitForDone();
    }
    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;

    int threads() const { return m_pool.maxThreadCount(); }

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
    QThreadPool m_pool;
};

} // namespace muster::site
