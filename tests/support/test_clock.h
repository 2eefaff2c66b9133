#pragma once

#include "base/clock.h"

#include <atomic>

namespace muster::tests {

/// Stands still until a test moves it.
class TestClock final : public Clock {
public:
    explicit TestClock(Instant start = SystemClock().now()) : m_now(start) {}

    Instant now() const override { return m_now; }
    void set(Instant instant) { m_now = instant; }
    void advance(std::chrono::milliseconds by) { m_now = now() + by; }

private:
    std::atomic<Instant> m_now;
};

} // namespace muster::tests
