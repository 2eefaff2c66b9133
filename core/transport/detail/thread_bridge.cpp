#include "transport/detail/thread_bridge.h"

namespace muster::transport::detail {

void ThreadBridge::toOwner(Task task)
{
    const std::lock_guard lock(m_mutex);
    if (!m_isCut) {
        // Only the owner's thread writes the flag, so it may read it without the lock.
        m_executor([self = shared_from_this(), task = std::move(task)] {
            if (!self->m_isCut) {
                task();
            }
        });
    }
}

void ThreadBridge::toNetwork(Task task)
{
    const std::lock_guard lock(m_mutex);
    if (!m_isCut) {
        m_loop.post(std::move(task));
    }
}

void ThreadBridge::cut(std::shared_ptr<void> networkHalf)
{
    Executor released;
    const std::lock_guard lock(m_mutex);
    m_isCut = true;
    released.swap(m_executor);
    m_loop.post([half = std::move(networkHalf)]() mutable { half.reset(); });
}

} // namespace muster::transport::detail
