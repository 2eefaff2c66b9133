#include "platform/pool.h"

namespace muster::platform {

Pool::~Pool()
{
    {
        const std::scoped_lock lock(m_mutex);
        m_isEnding = true;
    }
    m_changed.notify_all();
    for (std::thread& thread : m_threads) {
        thread.join();
    }
}

void Pool::start(std::function<void()> work, int priority)
{
    const std::scoped_lock lock(m_mutex);
    m_waiting.emplace(priority, std::move(work));
    if (std::ssize(m_threads) < m_size) {
        m_threads.emplace_back([this] {
            nameThisThread(m_name);
            while (const std::function<void()> next = awaitWork()) {
                next();
            }
        });
    }
    m_changed.notify_one();
}

void Pool::clear()
{
    decltype(m_waiting) dropped;
    const std::scoped_lock lock(m_mutex);
    dropped.swap(m_waiting);
}

std::function<void()> Pool::awaitWork()
{
    std::unique_lock lock(m_mutex);
    m_changed.wait(lock, [this] { return m_isEnding || !m_waiting.empty(); });
    return m_waiting.empty() ? nullptr : std::move(m_waiting.extract(m_waiting.begin()).mapped());
}

} // namespace muster::platform
