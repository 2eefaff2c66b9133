#pragma once

#include "crypto/random.h"

#include <mutex>
#include <random>

namespace muster::tests {

/// The same octets on every run.
class SeededRandom final : public crypto::Random {
public:
    explicit SeededRandom(std::uint64_t seed = 1) : m_engine(seed) {}
    void fill(std::span<std::uint8_t> bytes) override;

private:
    std::mutex m_mutex;
    std::mt19937_64 m_engine;
};

} // namespace muster::tests
