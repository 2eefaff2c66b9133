#include "tests/support/seeded_random.h"

namespace muster::tests {

void SeededRandom::fill(std::span<std::uint8_t> bytes)
{
    const std::scoped_lock lock(m_mutex);
    for (std::uint8_t& octet : bytes) {
        octet = static_cast<std::uint8_t>(m_engine());
    }
}

} // namespace muster::tests
