#pragma once

#include <chrono>
#include <string>

namespace muster {

/// A moment in UTC.
using Instant = std::chrono::sys_time<std::chrono::milliseconds>;

inline std::int64_t unixSeconds(Instant instant)
{
    return std::chrono::floor<std::chrono::seconds>(instant).time_since_epoch().count();
}

inline Instant fromUnixSeconds(std::int64_t seconds)
{
    return Instant(std::chrono::seconds(seconds));
}

/// ISO 8601, to the second: "2030-01-31T14:09:40Z".
std::string utcText(Instant instant);

/// The time of day. Implementations may be called from any thread.
class Clock {
public:
    virtual ~Clock() = default;
    virtual Instant now() const = 0;
};

class SystemClock final : public Clock {
public:
    Instant now() const override;
};

} // namespace muster
