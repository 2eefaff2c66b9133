#pragma once

#include <QThreadPool>

#include <functional>

namespace muster::platform {

/// Threads for work that takes values and hands its result to a `Mailbox`.
class Pool {
public:
    /// By default there is one thread for each processor.
    explicit Pool(const QString& name, int threads = QThread::idealThreadCount());
    /// Waits for the work that has started, and drops the rest.
    ~Pool();
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;

    int threads() const { return m_threads.maxThreadCount(); }
    /// Work of a higher priority starts first.
    void start(std::function<void()> work, int priority = 0);

private:
    QThreadPool m_threads;
};

} // namespace muster::platform
