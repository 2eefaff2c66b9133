#include "platform/threads.h"

#include <QThread>

#include <pthread.h>

namespace muster::platform {

int processorCount()
{
    return QThread::idealThreadCount();
}

void nameThisThread(const std::string& name)
{
    constexpr std::size_t longestName = 15;
    ::pthread_setname_np(::pthread_self(), name.substr(0, longestName).c_str());
}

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
