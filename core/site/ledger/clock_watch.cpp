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
    // Nothing tells how long the machine was off, so any time may have passed then.
    const bool hasRestarted = uptime.boot != m_mark.uptime.boot || uptime.elapsed < m_mark.uptime.elapsed;
    const std::chrono::milliseconds elapsed =
        hasRestarted ? std::chrono::milliseconds(0) : uptime.elapsed - m_mark.uptime.elapsed;
    const std::chrono::milliseconds step = wall - (m_mark.wall + elapsed);
    const bool hasLeapt = step < -clockTolerance || (!hasRestarted && step > clockTolerance);
    if (hasLeapt || m_mark.wall == m_mark.reckoned || m_mark.claimed == Instant()) {
        m_mark.claimed = wall;
        m_mark.steady = {};
    } else {
        m_mark.steady += elapsed;
    }
    m_mark.isExplained = !hasLeapt && (hasRestarted || m_mark.isExplained);
    m_mark.wall = wall;
    m_mark.uptime = uptime;
    m_mark.reckoned += elapsed;
    if (m_mark.steady >= steadyEnough && m_mark.claimed + m_mark.steady > m_mark.reckoned - steadyEnough) {
        m_mark.reckoned = std::exchange(m_mark.claimed, wall) + std::exchange(m_mark.steady, {});
    }
    if (abs(wall - m_mark.reckoned) <= clockTolerance) {
        m_mark = {wall, wall, uptime};
    }
    return m_mark.reckoned;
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
    const Instant wall = m_clock.now();
    m_mark = {wall, wall, uptimeBy(m_clock)};
}

} // namespace muster::site
