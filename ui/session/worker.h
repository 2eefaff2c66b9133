#pragma once

#include "base/attempt.h"
#include "platform/mailbox.h"
#include "platform/threads.h"

#include <QPointer>

namespace muster::ui {

/// Does what blocks, such as opening a site or reading a file, off the window's thread, one job after another.
/// Its destructor waits for them.
class Worker {
public:
    /// `done` gets the outcome of `work` on the window's thread, unless `context` is gone by then.
    template <typename Work, typename Done>
    void run(QObject* context, const Work& work, const Done& done)
    {
        m_pool.start([post = m_mailbox.sender(), alive = QPointer(context), work, done] {
            post([alive, done, outcome = attempt(work)] {
                if (alive) {
                    done(outcome);
                }
            });
        });
    }

private:
    platform::Mailbox m_mailbox;
    platform::Pool m_pool{"worker", 1};
};

} // namespace muster::ui
