#pragma once

#include "crypto/random.h"

#include <algorithm>
#include <chrono>

namespace muster::radio {

/// The pauses between attempts. The bound doubles each time, and a pause is drawn from its upper half, so that radios
/// that lost their site together do not come back together.
class Backoff {
public:
    static constexpr std::chrono::milliseconds first{300};
    /// Leaves room for the attempt itself within 5 seconds.
    static constexpr std::chrono::milliseconds longest{4500};

    std::chrono::milliseconds next(crypto::Random& random)
    {
        const std::chrono::milliseconds half = m_bound / 2;
        m_bound = std::min(2 * m_bound, longest);
        return half + std::chrono::milliseconds(random.u32() % (half.count() + 1));
    }

    void reset() { m_bound = first; }

private:
    std::chrono::milliseconds m_bound = first;
};

} // namespace muster::radio
