#pragma once

#include "crypto/secret.h"

#include <initializer_list>

namespace muster::crypto {

using Digest = std::array<std::uint8_t, 32>;
/// The output of a keyed hash, from which keys are cut.
using Mac = Secret<struct MacTag, 32>;

Digest sha256(ByteView data);
/// The hash of the parts, joined.
Digest sha256(std::initializer_list<ByteView> parts);
/// For a hash that is itself a secret.
void sha256Into(std::span<std::uint8_t, 32> digest, std::initializer_list<ByteView> parts);

Mac hmacSha256(ByteView key, ByteView data);

} // namespace muster::crypto
