#pragma once

#include "crypto/secret.h"

namespace muster::crypto {

/// The costs of RFC 7914. They take 128 · cost · blockSize octets of memory.
struct ScryptParameters {
    std::uint64_t cost = 0;        ///< N, a power of two
    std::uint32_t blockSize = 0;   ///< r
    std::uint32_t parallelism = 0; ///< p
};

/// 64 MiB. Costs are stored with whatever they protect, so they can rise.
inline constexpr ScryptParameters usualScryptCosts{.cost = 1U << 16, .blockSize = 8, .parallelism = 1};

/// Parameters are read back from files, so those that are invalid, need more than 2 GiB, or have a parallelism above
/// 16 throw `InvalidValue`.
SecretBytes scrypt(ByteView passphrase, ByteView salt, const ScryptParameters& parameters, std::size_t size = 32);

} // namespace muster::crypto
