#include "mikey/srtp_keys.h"

#include "crypto/hash.h"

namespace muster::mikey {
namespace {

constexpr std::uint32_t masterKeyConstant = 0x2ad01c64;
constexpr std::uint32_t masterSaltConstant = 0x39a2c14b;

// One round of the PRF, which is all that keys and outputs of up to 32 octets need.
crypto::Mac mikeyPrf(ByteView key, ByteView label)
{
    crypto::SecretBytes input(crypto::hmacSha256(key, label).reveal());
    input.append(label);
    return crypto::hmacSha256(key, input.reveal());
}

SrtpKeys deriveSrtpKeys(ByteView key, CsbId csbId, const Rand& rand, CryptoSession session, Bytes mki)
{
    const auto derive = [&](std::uint32_t constant, std::span<std::uint8_t> into) {
        Bytes label;
        appendInteger(label, constant, 4);
        label.push_back(static_cast<std::uint8_t>(session));
        append(label, csbId.bytes());
        append(label, rand);
        std::ranges::copy(mikeyPrf(key, label).reveal().first(into.size()), into.begin());
    };
    SrtpKeys keys{.mki = std::move(mki)};
    derive(masterKeyConstant, keys.masterKey.writable());
    derive(masterSaltConstant, keys.masterSalt.writable());
    return keys;
}

} // namespace

SrtpKeys srtpKeys(const SymmetricKey& key, KeyId keyId, const Rand& rand, CryptoSession session)
{
    return deriveSrtpKeys(key.reveal(), CsbId(keyId), rand, session, keyId.bytes());
}

SrtpKeys groupSrtpKeys(const Gmk& gmk, GmkId gmkId, GukId talker, const Rand& rand, CryptoSession session)
{
    Bytes mki = gmkId.bytes();
    append(mki, talker.bytes());
    return deriveSrtpKeys(gmk.reveal(), CsbId(talker), rand, session, std::move(mki));
}

} // namespace muster::mikey
