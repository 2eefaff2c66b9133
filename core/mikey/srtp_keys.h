#pragma once

#include "mikey/keys.h"

// SRTP and SRTCP master keys: TS 33.180 clause 7.4, RFC 3830 4.1.3 and RFC 6043 6.1.
namespace muster::mikey {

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
