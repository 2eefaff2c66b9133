#pragma once

#include "base/attempt.h"
#include "platform/mailbox.h"

#include <QPointer>
#include <QThreadPool>

namespace muster::ui {

/// Does what blocks, such as opening a site or reading a file, off the window's thread, one job after another.
/// Its destructor waits for them.
class Worker {
public:
    Worker() { m_pool.setMaxThreadCount(1); }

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
    QThreadPool m_pool;
};

} // namespace muster::ui
