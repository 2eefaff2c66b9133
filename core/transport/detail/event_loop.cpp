#include "transport/detail/event_loop.h"

#include "transport/detail/system.h"

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>

#include <atomic>
#include <thread>
#include <utility>

namespace muster::transport::detail {

struct EventLoop::Running {
    boost::asio::io_context context;
    std::atomic<std::uint64_t> lastId = 0;
    std::thread thread;
};

EventLoop::EventLoop(std::string whyIsolated)
    : m_whyIsolated(std::move(whyIsolated)), m_running(std::make_unique<Running>())
{
    // The first timer makes Asio open its own descriptors, which must not wait until the process has none left.
    const Timer first(*this);
    m_running->thread = std::thread([&io = context(), work = boost::asio::make_work_guard(context())] {
        blockBrokenPipeSignal();
        io.run();
    });
}

EventLoop::~EventLoop()
{
    post([&io = context()] { io.stop(); });
    m_running->thread.join();
}

// NOLINTNEXTLINE(bugprone-exception-escape): destructors post, and only a lack of memory makes this throw.
void EventLoop::post(Task task) noexcept
{
    boost::asio::post(m_running->context, std::move(task));
}

std::uint64_t EventLoop::nextId()
{
    return ++m_running->lastId;
}

boost::asio::io_context& EventLoop::context()
{
    return m_running->context;
}

struct Timer::Wait {
    explicit Wait(boost::asio::io_context& context) : timer(context.get_executor()) {}

    boost::asio::basic_waitable_timer<std::chrono::steady_clock, boost::asio::wait_traits<std::chrono::steady_clock>,
                                      boost::asio::io_context::executor_type>
        timer;
    Task task;
    /// Asio cannot recall a wait that has already expired, so each one checks that it is still the latest.
    std::uint64_t turn = 0;
};

Timer::Timer(EventLoop& loop) : m_wait(std::make_shared<Wait>(loop.context())) {}

Timer::~Timer() = default;

void Timer::start(limits::Duration delay, Task task)
{
    m_wait->task = std::move(task);
    m_wait->timer.expires_after(delay);
    m_wait->timer.async_wait([weak = std::weak_ptr(m_wait), turn = ++m_wait->turn](const boost::system::error_code&) {
        if (const auto wait = weak.lock(); wait && wait->turn == turn) {
            std::exchange(wait->task, nullptr)();
        }
    });
}

void Timer::cancel()
{
    ++m_wait->turn;
    m_wait->task = nullptr;
    m_wait->timer.cancel();
}

bool Timer::isRunning() const
{
    return m_wait->task != nullptr;
}

} // namespace muster::transport::detail
