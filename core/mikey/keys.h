#pragma once

#include "crypto/random.h"
#include "crypto/secret.h"

#include <compare>

// The keys of TS 33.180 and their identifiers (annex G).
namespace muster::mikey {

/// The purpose tags of annex G.
enum class Purpose : std::uint8_t { Gmk, Pck, Csk, Spk, Mkfc, Mscck, Musik };
/// What the draft format means by the same bits. All four are group keys.
enum class DraftPurpose : std::uint8_t { All, SrtpOnly, SrtcpOnly, PrivateCall };

/// Group Master Key.
using Gmk = crypto::Secret<struct GmkTag, 16>;
using RgkSeed = crypto::Secret<struct RgkSeedTag, 16>;
/// Regroup key.
using Rgk = crypto::Secret<struct RgkTag, 16>;
/// Client-Server Key.
using Csk = crypto::Secret<struct CskTag, 16>;
/// A key of any purpose, as a MIKEY message carries it. Convert by name: `SymmetricKey(gmk.reveal())`.
using SymmetricKey = crypto::Secret<struct KeyTag, 16>;
/// The MCData payload cipher key.
using Dpck = crypto::Secret<struct DpckTag, 16>;
/// TrK, under which a KMS wraps key sets.
using TransportKey = crypto::Secret<struct TransportKeyTag, 32>;
/// InK, with which a KMS and its client sign.
using IntegrityKey = crypto::Secret<struct IntegrityKeyTag, 32>;

/// Throws `Malformed` unless the text is 8 hexadecimal digits.
std::uint32_t parseKeyIdentifier(std::string_view text);

/// A 4-bit purpose tag and then 28 random bits. `Kind` keeps identifiers of different things apart.
template <typename Kind>
class KeyIdentifier {
public:
    constexpr KeyIdentifier() = default;
    constexpr explicit KeyIdentifier(std::uint32_t value) : m_value(value) {}
    /// The same bits in another role.
    template <typename OtherKind>
    constexpr explicit KeyIdentifier(KeyIdentifier<OtherKind> other) : m_value(other.value())
    {
    }

    static KeyIdentifier fromHex(std::string_view text) { return KeyIdentifier(parseKeyIdentifier(text)); }
    static KeyIdentifier fresh(Purpose purpose, crypto::Random& random)
    {
        return KeyIdentifier(static_cast<std::uint32_t>(purpose) << 28 | random.u32() >> 4);
    }
    static KeyIdentifier fresh(DraftPurpose purpose, crypto::Random& random)
    {
        return fresh(static_cast<Purpose>(purpose), random);
    }

    constexpr std::uint32_t value() const { return m_value; }
    constexpr std::uint8_t tag() const { return static_cast<std::uint8_t>(m_value >> 28); }
    constexpr bool hasPurpose(Purpose purpose) const { return tag() == static_cast<std::uint8_t>(purpose); }
    constexpr bool hasPurpose(DraftPurpose purpose) const { return tag() == static_cast<std::uint8_t>(purpose); }
    /// Always 4 octets.
    Bytes bytes() const
    {
        Bytes octets;
        appendInteger(octets, m_value, 4);
        return octets;
    }
    /// 8 digits, in lower case.
    std::string toHex() const { return muster::toHex(bytes()); }

    auto operator<=>(const KeyIdentifier&) const = default;

private:
    std::uint32_t m_value = 0;
};

using GmkId = KeyIdentifier<struct GmkIdKind>;
/// A GMK-ID as one member sees it: XORed with that member's salt.
using GukId = KeyIdentifier<struct GukIdKind>;
using RgkId = KeyIdentifier<struct RgkIdKind>;
using CskId = KeyIdentifier<struct CskIdKind>;
/// Of a `SymmetricKey`.
using KeyId = KeyIdentifier<struct KeyIdKind>;
/// In a message's header: the responder's GUK-ID for a group key, and otherwise the key's identifier.
using CsbId = KeyIdentifier<struct CsbIdKind>;

/// MIKEY's RAND, which is public. SRTP keys depend on it, so a key keeps one RAND for all members and every re-send.
using Rand = std::array<std::uint8_t, 16>;

Rand freshRand(crypto::Random& random);
/// Throws `Malformed` unless there are 16 octets.
Rand randFrom(ByteView bytes);

} // namespace muster::mikey
