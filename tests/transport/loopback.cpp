#include "tests/transport/loopback.h"

namespace muster::tests {

Loopback::Loopback()
    : authority(transport::makeAuthority("Test site", SystemClock().now())),
      credentials(transport::makeServerCredentials(authority, {"127.0.0.1", "localhost"}, SystemClock().now())),
      trust(authority.certificatePem)
{
}

transport::Executor Loopback::executor()
{
    return [this](std::function<void()> task) {
        const std::lock_guard lock(m_mutex);
        m_tasks.push_back(std::move(task));
        m_queued.notify_one();
    };
}

bool Loopback::runUntil(const std::function<bool()>& condition)
{
    while (!condition()) {
        if (!awaitQueuedTask()) {
            return false;
        }
        runOne();
    }
    return true;
}

bool Loopback::awaitQueuedTask()
{
    std::unique_lock lock(m_mutex);
    return m_queued.wait_for(lock, std::chrono::minutes(1), [this] { return !m_tasks.empty(); });
}

void Loopback::runQueuedTasks()
{
    while (runOne()) {
    }
}

bool Loopback::runOne()
{
    std::unique_lock lock(m_mutex);
    if (m_tasks.empty()) {
        return false;
    }
    const std::function<void()> task = std::move(m_tasks.front());
    m_tasks.pop_front();
    lock.unlock();
    task();
    return true;
}

std::string binaryText(std::size_t size)
{
    std::string text(size, '\0');
    for (std::size_t i = 0; i < size; ++i) {
        text[i] = static_cast<char>(i + i / 256);
    }
    return text;
}

} // namespace muster::tests
