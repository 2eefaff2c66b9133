#pragma once

#include <QThreadPool>

#include <functional>

namespace muster::platform {

/// Threads for work that takes values and hands its result to a `Mailbox`. Its end waits for all the work.
class Pool {
public:
    /// By default there is one thread for each processor.
    explicit Pool(const QString& name, int threads = QThread::idealThreadCount());

    int threads() const { return m_threads.maxThreadCount(); }
    /// Work of a higher priority starts first.
    void start(std::function<void()> work, int priority = 0);
    /// Drops the work that has not started.
    void clear() { m_threads.clear(); }

private:
    QThreadPool m_threads;
};

} // namespace muster::platform
