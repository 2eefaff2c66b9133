#pragma once

#include "transport/limits.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

namespace boost::asio {
class io_context; // NOLINT(readability-identifier-naming)
}

namespace muster::transport::detail {

using Task = std::function<void()>;

/// The network's thread. Whatever else in this folder takes an `EventLoop` is used on that thread only, unless it
/// says otherwise.
class EventLoop {
public:
    explicit EventLoop(std::string whyIsolated = {});
    /// Runs what has been posted, then stops.
    ~EventLoop();

    /// From any thread. Tasks run in the order of posting.
    void post(Task task) noexcept;
    /// From any thread. Never zero, and never the same twice.
    std::uint64_t nextId();
    /// From any thread. Empty unless it is isolated: see `Network`.
    const std::string& whyIsolated() const { return m_whyIsolated; }

    boost::asio::io_context& context();
    /// For every `MemoryAllowance` on this thread.
    std::size_t& unfinishedOctets() { return m_unfinishedOctets; }

private:
    struct Running;
    std::string m_whyIsolated;
    std::size_t m_unfinishedOctets = 0;
    std::unique_ptr<Running> m_running;
};

/// Runs one task later, unless it is started anew, cancelled or destroyed first. The task may destroy the timer.
class Timer {
public:
    explicit Timer(EventLoop& loop);
    ~Timer();
    Timer(const Timer&) = delete;
    Timer& operator=(const Timer&) = delete;

    void start(limits::Duration delay, Task task);
    void cancel();
    bool isRunning() const;

private:
    struct Wait;
    std::shared_ptr<Wait> m_wait;
};

} // namespace muster::transport::detail
