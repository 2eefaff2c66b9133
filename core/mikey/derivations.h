#pragma once

#include "mikey/keys.h"

// The derivations of TS 33.180 annex F. URIs are whole, in NFKC and UTF-8.
namespace muster::mikey {

/// F.1.3: 28 bits.
std::uint32_t userSalt(const Gmk& gmk, std::string_view userUri);
GukId gukIdOf(GmkId gmkId, const Gmk& gmk, std::string_view userUri);
GmkId gmkIdOf(GukId gukId, const Gmk& gmk, std::string_view userUri);

/// F.1.4. The XPK is a CSK, SPK, TrK or InK of 16 or 32 octets, and each result is as long.
/// Others throw `InvalidKey`.
crypto::SecretBytes xmlConfidentialityKey(ByteView xpk, std::string_view userUri, KeyId xpkId);
crypto::SecretBytes xmlIntegrityKey(ByteView xpk, std::string_view userUri, KeyId xpkId);

/// F.1.5.
Dpck deriveDpck(const SymmetricKey& dppk, KeyId dppkId);

/// Not in the published standard: function code 0x54 of the regroup draft, keyed with the GMK. The GMK and its ID are
/// the preconfigured group's.
Rgk deriveRgk(const Gmk& gmk, const RgkSeed& seed, GmkId gmkId, std::string_view regroupUri);

/// Muster's own: lets people compare two keys or seeds without seeing them. It is the first 4 octets of
/// HMAC-SHA-256(secret, "Muster check value"), spelt like "15F8 A197".
std::string checkValue(ByteView secret);

// SRTP and SRTCP master keys: TS 33.180 clause 7.4, RFC 3830 4.1.3 and RFC 6043 6.1.

/// CS-ID: which stream a master key is for.
enum class CryptoSession : std::uint8_t {
    McpttCaller,
    McpttCallee,
    McvideoCaller,
    McvideoCallee,
    McpttGroup,
    McvideoGroup,
    McpttControl,
    McpttMulticastControl,
    McvideoControl,
    McvideoMulticastControl,
};

/// For AEAD_AES_128_GCM (RFC 7714).
struct SrtpKeys {
    crypto::Secret<struct SrtpMasterKeyTag, 16> masterKey;
    crypto::Secret<struct SrtpMasterSaltTag, 12> masterSalt;
    Bytes mki;
};

/// For a PCK, CSK, SPK or MuSiK. The MKI is the key's identifier.
SrtpKeys srtpKeys(const SymmetricKey& key, KeyId keyId, const Rand& rand, CryptoSession session);

/// Each talker has its own master key. The MKI is GMK-ID ‖ GUK-ID, so a listener finds both in the packet.
SrtpKeys groupSrtpKeys(const Gmk& gmk, GmkId gmkId, GukId talker, const Rand& rand, CryptoSession session);

} // namespace muster::mikey
