#pragma once

#include "crypto/hash.h"

// The key derivation function of TS 33.220 annex B.2.
namespace muster::crypto {

/// S = FC ‖ P0 ‖ L0 ‖ … ‖ Pn ‖ Ln. Throws `TooLarge` for a parameter beyond 65,535 octets.
SecretBytes kdfInput(std::uint8_t functionCode, std::initializer_list<ByteView> parameters);

/// HMAC-SHA-256(key, S). The standard's "least significant bits" are the last octets.
Mac kdf(ByteView key, std::uint8_t functionCode, std::initializer_list<ByteView> parameters);

/// An integer as a parameter: the fewest octets, and one for zero.
Bytes kdfInteger(std::uint64_t value);

} // namespace muster::crypto
