#include "mikey/keys.h"

#include <charconv>

namespace muster::mikey {

std::uint32_t parseKeyIdentifier(std::string_view text)
{
    std::uint32_t value = 0;
    const char* const begin = text.data();
    const char* const end = begin + text.size();
    if (text.size() != 8 || std::from_chars(begin, end, value, 16).ptr != end) {
        throw Error(ErrorCode::Malformed, "A key ID must be 8 hexadecimal digits, such as 0df9bc39.");
    }
    return value;
}

Rand freshRand(crypto::Random& random)
{
    Rand rand{};
    random.fill(rand);
    return rand;
}

Rand randFrom(ByteView bytes)
{
    Rand rand{};
    if (bytes.size() != rand.size()) {
        throw Error(ErrorCode::Malformed, "A RAND has " + std::to_string(bytes.size()) + " octets in place of 16.");
    }
    std::ranges::copy(bytes, rand.begin());
    return rand;
}

} // namespace muster::mikey
