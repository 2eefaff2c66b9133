#pragma once

#include "base/bytes.h"

namespace muster::crypto {

/// A source of random octets. Implementations may be called from any thread.
class Random {
public:
    virtual ~Random() = default;
    virtual void fill(std::span<std::uint8_t> bytes) = 0;

    Bytes bytes(std::size_t count);
    std::uint32_t u32();
    /// A fresh value of one of the `Secret` types.
    template <typename SecretType>
    SecretType secret()
    {
        SecretType value;
        fill(value.writable());
        return value;
    }
};

/// OpenSSL's generator.
class SystemRandom final : public Random {
public:
    void fill(std::span<std::uint8_t> bytes) override;
};

} // namespace muster::crypto
