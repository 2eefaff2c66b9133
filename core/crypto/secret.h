#pragma once

#include "base/bytes.h"
#include "base/error.h"

#include <algorithm>
#include <array>

namespace muster::crypto {

/// Zeroes memory in a way that the compiler cannot drop.
void wipe(std::span<std::uint8_t> bytes);
/// Takes the same time wherever the two differ. Their lengths are public.
bool equalInConstantTime(ByteView a, ByteView b);

/// A secret of fixed size. It wipes itself and cannot be printed. `Tag` keeps kinds apart, so that a GMK does not
/// pass for a seed; `reveal()` marks each place where the octets are used.
template <typename Tag, std::size_t Size>
class Secret {
public:
    static constexpr std::size_t size = Size;

    /// All zeros.
    Secret() = default;
    /// Throws `InvalidKey` unless there are exactly `Size` octets.
    explicit Secret(ByteView bytes)
    {
        if (bytes.size() != Size) {
            throw Error(ErrorCode::InvalidKey, "A key has " + std::to_string(bytes.size()) + " octets in place of " +
                                                   std::to_string(Size) + '.');
        }
        std::ranges::copy(bytes, m_bytes.begin());
    }
    Secret(const Secret&) = default;
    Secret& operator=(const Secret&) = default;
    ~Secret() { wipe(m_bytes); }

    ByteView reveal() const { return m_bytes; }
    std::span<std::uint8_t, Size> writable() { return m_bytes; }
    bool operator==(const Secret& other) const { return equalInConstantTime(m_bytes, other.m_bytes); }

private:
    std::array<std::uint8_t, Size> m_bytes{};
};

/// A secret whose size is known only at run time: a passphrase, a plaintext, a key in an encoding.
class SecretBytes {
public:
    SecretBytes() = default;
    /// All zeros.
    explicit SecretBytes(std::size_t size) : m_bytes(size) {}
    explicit SecretBytes(ByteView bytes) : m_bytes(copyOf(bytes)) {}
    /// Takes over a buffer, so that it is wiped.
    static SecretBytes adopt(Bytes&& bytes);
    /// Copies the text and wipes the original.
    static SecretBytes adopt(std::string&& text);

    SecretBytes(const SecretBytes&) = default;
    SecretBytes(SecretBytes&&) noexcept = default;
    SecretBytes& operator=(SecretBytes other) noexcept;
    ~SecretBytes() { wipe(m_bytes); }

    ByteView reveal() const { return m_bytes; }
    std::span<std::uint8_t> writable() { return m_bytes; }
    std::size_t size() const { return m_bytes.size(); }
    bool empty() const { return m_bytes.empty(); }
    /// Leaves no copy behind when the buffer moves.
    void append(ByteView bytes);
    bool operator==(const SecretBytes& other) const { return equalInConstantTime(m_bytes, other.m_bytes); }

private:
    Bytes m_bytes;
};

} // namespace muster::crypto
