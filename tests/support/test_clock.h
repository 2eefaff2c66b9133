#pragma once

#include "base/clock.h"

#include <atomic>

namespace muster::tests {

/// Stands still until a test moves it.
class TestClock final : public Clock {
public:
    explicit TestClock(Instant start = SystemClock().now()) : m_now(start) {}

    Instant now() const override { return m_now; }
    std::optional<Uptime> uptime() const override { return Uptime{1, (now() - m_error.load()).time_since_epoch()}; }
    /// No time passes, but the clock is wrong by so much more.
    void misset(std::chrono::milliseconds by)
    {
        m_error = m_error.load() + by;
        advance(by);
    }
    void set(Instant instant) { m_now = instant; }
    void advance(std::chrono::milliseconds by) { m_now = now() + by; }

private:
    std::atomic<Instant> m_now;
    std::atomic<std::chrono::milliseconds> m_error{};
};

} // namespace muster::tests
