#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace muster {

/// Octets that are not secret. Secrets live in the types of `crypto/secret.h`.
using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

ByteView asBytes(std::string_view text);
std::string_view asText(ByteView bytes);
Bytes copyOf(ByteView bytes);

void append(Bytes& to, ByteView bytes);
/// Appends the low `octets` octets of `value`, big-endian.
void appendInteger(Bytes& to, std::uint64_t value, std::size_t octets);
/// Appends a 2-octet length and then the bytes. Throws `TooLarge` beyond 65,535.
void appendWithLength(Bytes& to, ByteView bytes);

/// Lower case.
std::string toHex(ByteView bytes);
/// Takes either case and skips white space. Throws `Malformed`.
Bytes fromHex(std::string_view text);

/// The standard alphabet, padded, on one line.
std::string toBase64(ByteView bytes);
/// Takes the standard and the URL-safe alphabet, padded or not, and skips white space. Throws `Malformed`.
Bytes fromBase64(std::string_view text);

} // namespace muster
