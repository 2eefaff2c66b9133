#pragma once

#include "crypto/hash.h"
#include "crypto/secret.h"

// Key derivation: the function of TS 33.220 annex B.2, and scrypt for passphrases.
namespace muster::crypto {

/// S = FC ‖ P0 ‖ L0 ‖ … ‖ Pn ‖ Ln. Throws `TooLarge` for a parameter beyond 65,535 octets.
SecretBytes kdfInput(std::uint8_t functionCode, std::initializer_list<ByteView> parameters);

/// HMAC-SHA-256(key, S). The standard's "least significant bits" are the last octets.
Mac kdf(ByteView key, std::uint8_t functionCode, std::initializer_list<ByteView> parameters);

/// An integer as a parameter: the fewest octets, and one for zero.
Bytes kdfInteger(std::uint64_t value);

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
