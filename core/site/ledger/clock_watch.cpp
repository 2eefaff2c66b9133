#include "site/ledger/clock_watch.h"

#include "model/records.h"
#include "platform/process.h"

namespace muster::site {
namespace {

constexpr std::chrono::hours steadyEnough{24};

Uptime uptimeBy(const Clock& clock)
{
    const std::optional<Uptime> own = clock.uptime();
    return own ? *own : platform::machineUptime();
}

} // namespace

void ClockWatch::start(const store::ClockMark& mark)
{
    m_mark = mark;
    if (mark.reckoned == Instant()) {
        believeWallClock();
    }
}

Instant ClockWatch::read()
{
    const Instant wall = m_clock.now();
    const Uptime uptime = uptimeBy(m_clock);
    if (uptime.boot != m_mark.uptime.boot || uptime.elapsed < m_mark.uptime.elapsed) {
        // Nothing tells how long the machine was off.
        m_mark = {wall, m_mark.reckoned, uptime, true};
    }
    const std::chrono::milliseconds elapsed = uptime.elapsed - m_mark.uptime.elapsed;
    const Instant reckoned = m_mark.reckoned + elapsed;
    const bool hasLeapt = abs(wall - (m_mark.wall + elapsed)) > clockTolerance;
    if (abs(wall - reckoned) <= clockTolerance || (!hasLeapt && elapsed >= steadyEnough)) {
        m_mark = {wall, wall, uptime};
        return wall;
    }
    if (hasLeapt) {
        m_mark = {wall, reckoned, uptime};
    }
    return reckoned;
}

std::chrono::milliseconds ClockWatch::error()
{
    const Instant reckoned = read();
    const std::chrono::milliseconds ahead = m_clock.now() - reckoned;
    return ahead < -clockTolerance || (ahead > clockTolerance && !m_mark.isExplained) ? ahead
                                                                                      : std::chrono::milliseconds(0);
}

const store::ClockMark& ClockWatch::mark()
{
    read();
    return m_mark;
}

void ClockWatch::noteAgreement()
{
    if (error().count() < 0) {
        believeWallClock();
    }
    m_mark.isExplained = true;
}

void ClockWatch::believeWallClock()
{
    m_mark = {m_clock.now(), m_clock.now(), uptimeBy(m_clock)};
}

} // namespace muster::site
