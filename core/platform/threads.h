#pragma once

#include <condition_variable>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace muster::platform {

/// Those that this process may use.
int processorCount();
/// For debuggers and `top`.
void nameThisThread(const std::string& name);

/// Threads for work that takes values and hands its result to a `Mailbox`. Its end waits for all the work.
///
/// Qt's pool will not do. It does not join its threads, so their ends race with OpenSSL's when the program exits.
class Pool {
public:
    /// By default there is one thread for each processor. They start when they are first needed.
    explicit Pool(std::string name, int threads = processorCount()) : m_name(std::move(name)), m_size(threads) {}
    ~Pool();
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;

    int threads() const { return m_size; }
    /// Work of a higher priority starts first, and otherwise in order. It must not throw.
    void start(std::function<void()> work, int priority = 0);
    /// Drops the work that has not started.
    void clear();

private:
    /// Empty once the pool ends.
    std::function<void()> awaitWork();

    std::string m_name;
    int m_size;
    std::mutex m_mutex;
    std::condition_variable m_changed;
    std::multimap<int, std::function<void()>, std::greater<>> m_waiting;
    std::vector<std::thread> m_threads;
    bool m_isEnding = false;
};

} // namespace muster::platform
