#include "platform/pool.h"

#include <atomic>

namespace muster::platform {
namespace {

// Qt orders the hand-over with a lock that ThreadSanitizer cannot see. The flag says the same in a way that it can.
class PoolJob : public QRunnable {
public:
    explicit PoolJob(std::function<void()> work) : m_work(std::move(work)) { m_isReady.store(true); }

    void run() override
    {
        m_isReady.wait(false);
        m_work();
    }

private:
    std::function<void()> m_work;
    std::atomic<bool> m_isReady;
};

} // namespace

Pool::Pool(const QString& name, int threads)
{
    m_threads.setObjectName(name);
    m_threads.setMaxThreadCount(threads);
}

void Pool::start(std::function<void()> work, int priority)
{
    m_threads.start(new PoolJob(std::move(work)), priority);
}

} // namespace muster::platform
