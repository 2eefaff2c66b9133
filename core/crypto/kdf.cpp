#include "crypto/kdf.h"

#include <bit>

namespace muster::crypto {

SecretBytes kdfInput(std::uint8_t functionCode, std::initializer_list<ByteView> parameters)
{
    std::size_t size = 1;
    for (const ByteView parameter : parameters) {
        if (parameter.size() > 0xffff) {
            throw Error(ErrorCode::TooLarge, "An input to key derivation is longer than 65,535 octets.");
        }
        size += parameter.size() + 2;
    }
    Bytes input;
    input.reserve(size); // Growing would leave a copy behind.
    input.push_back(functionCode);
    for (const ByteView parameter : parameters) {
        append(input, parameter);
        appendInteger(input, parameter.size(), 2);
    }
    return SecretBytes::adopt(std::move(input));
}

Mac kdf(ByteView key, std::uint8_t functionCode, std::initializer_list<ByteView> parameters)
{
    return hmacSha256(key, kdfInput(functionCode, parameters).reveal());
}

Bytes kdfInteger(std::uint64_t value)
{
    Bytes bytes;
    appendInteger(bytes, value, (std::bit_width(value | 1) + 7) / 8);
    return bytes;
}

} // namespace muster::crypto
