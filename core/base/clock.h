#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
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

/// How long the machine has run, which no setting of its clock changes.
struct Uptime {
    /// Differs from one start of the machine to the next. Readings with different ones cannot be compared.
    std::uint64_t boot = 0;
    std::chrono::milliseconds elapsed{0};
};

/// The time of day. Implementations may be called from any thread.
class Clock {
public:
    virtual ~Clock() = default;
    virtual Instant now() const = 0;
    /// Nothing stands for the machine's own.
    virtual std::optional<Uptime> uptime() const { return std::nullopt; }
};

class SystemClock final : public Clock {
public:
    Instant now() const override;
};

} // namespace muster
