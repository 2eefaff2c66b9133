#include "transport/detail/allowance.h"

#include "base/error.h"

#include <algorithm>
#include <utility>

namespace muster::transport::detail {

bool RequestAllowance::take()
{
    const auto now = std::chrono::steady_clock::now();
    const std::chrono::duration<double> passed = now - std::exchange(m_counted, now);
    m_left = std::min(m_rate.burst, m_left + passed.count() * m_rate.perSecond);
    if (m_left < 1) {
        return false;
    }
    --m_left;
    return true;
}

void MemoryAllowance::hold(std::size_t octets)
{
    const std::size_t share = octets - std::min(octets, limits::smallMessage);
    const std::size_t total = m_total - m_share + share;
    if (total > limits::unfinishedMessages) {
        throw Error(ErrorCode::Throttled, "Too many large messages are arriving at once.", "Try again in a moment.");
    }
    m_total = total;
    m_share = share;
}

} // namespace muster::transport::detail
