#pragma once

#include "crypto/random.h"
#include "crypto/secret.h"

#include <deque>

namespace muster::tests {

/// With zeros in front.
inline Bytes paddedTo(std::size_t size, Bytes bytes)
{
    bytes.insert(bytes.begin(), size - std::min(size, bytes.size()), 0);
    return bytes;
}

inline Bytes joined(std::initializer_list<ByteView> parts)
{
    Bytes whole;
    for (const ByteView part : parts) {
        append(whole, part);
    }
    return whole;
}

inline Bytes slice(ByteView bytes, std::size_t offset, std::size_t length)
{
    return copyOf(bytes.subspan(offset, length));
}

/// Bits are counted from the top of the first octet.
inline Bytes withBitFlipped(ByteView bytes, std::size_t bit)
{
    Bytes changed = copyOf(bytes);
    changed.at(bit / 8) ^= static_cast<std::uint8_t>(0x80 >> bit % 8);
    return changed;
}

inline Bytes withLastBitFlipped(ByteView bytes)
{
    return withBitFlipped(bytes, 8 * bytes.size() - 1);
}

inline Bytes withOctet(ByteView bytes, std::size_t offset, std::uint8_t value)
{
    Bytes changed = copyOf(bytes);
    changed.at(offset) = value;
    return changed;
}

/// One of the `Secret` types, from hexadecimal that may lack its leading zeros.
template <typename SecretType>
SecretType secretOf(std::string_view hex)
{
    return SecretType(paddedTo(SecretType::size, fromHex(hex)));
}

template <typename SecretType>
std::string hexOf(const SecretType& secret)
{
    return toHex(secret.reveal());
}

/// Gives these numbers, one for each draw, and then fails.
class ScriptedRandom final : public crypto::Random {
public:
    ScriptedRandom(std::initializer_list<Bytes> draws) : m_draws(draws) {}

    void fill(std::span<std::uint8_t> into) override
    {
        if (m_draws.empty() || m_draws.front().size() > into.size()) {
            throw Error(ErrorCode::Internal, "The test has no random number for this draw.");
        }
        std::ranges::copy(paddedTo(into.size(), m_draws.front()), into.begin());
        m_draws.pop_front();
    }

private:
    std::deque<Bytes> m_draws;
};

} // namespace muster::tests
