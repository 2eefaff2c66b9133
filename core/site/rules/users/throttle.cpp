#include "site/rules/users/throttle.h"

#include <algorithm>

namespace muster::site {
namespace {

constexpr int freeTriesAtDesk = 5;
constexpr int freeTriesAtLarge = 20;
constexpr std::chrono::seconds firstThrottleWait{15};
constexpr int mostDoublings = 6;
constexpr std::chrono::hours memoryOfFailures{1};

} // namespace

std::chrono::seconds Throttle::waitFor(const QString& name, const QString& address, Instant now) const
{
    const Source desk = deskOf(name, address);
    const std::chrono::seconds atDesk = waitFor(desk, freeTriesAtDesk, now);
    if (m_knownDesks.contains(desk)) {
        return atDesk;
    }
    return std::max({atDesk, waitFor(Source(desk.first, std::nullopt), freeTriesAtLarge, now),
                     waitFor(Source(std::nullopt, address), freeTriesAtLarge, now)});
}

std::chrono::seconds Throttle::waitFor(const Source& source, int freeTries, Instant now) const
{
    const auto found = m_failures.find(source);
    if (found == m_failures.end() || found->second.count < freeTries) {
        return {};
    }
    const std::chrono::seconds whole =
        firstThrottleWait * (1 << std::min(found->second.count - freeTries, mostDoublings));
    // A clock that was put back must not lengthen the wait.
    const auto passed = std::chrono::floor<std::chrono::seconds>(std::chrono::abs(now - found->second.last));
    return std::max(whole - passed, std::chrono::seconds(0));
}

void Throttle::noteFailure(const QString& name, const QString& address, Instant now)
{
    // Each failure has cost a hash, so an hour's worth is few.
    std::erase_if(m_failures, [now](const auto& row) { return now - row.second.last > memoryOfFailures; });
    const Source desk = deskOf(name, address);
    for (const Source& source : {desk, Source(desk.first, std::nullopt), Source(std::nullopt, address)}) {
        Failures& failures = m_failures[source];
        failures = {failures.count + 1, now};
    }
}

void Throttle::noteSuccess(const QString& name, const QString& address)
{
    m_failures.erase(deskOf(name, address));
    m_knownDesks.insert(deskOf(name, address));
}

} // namespace muster::site
