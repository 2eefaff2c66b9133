#include "mikey/derivations.h"

#include "base/byte_reader.h"
#include "crypto/hash.h"
#include "crypto/kdf.h"

namespace muster::mikey {
namespace {

constexpr std::uint8_t userSaltCode = 0x50;
constexpr std::uint8_t xmlConfidentialityCode = 0x51;
constexpr std::uint8_t xmlIntegrityCode = 0x52;
constexpr std::uint8_t dpckCode = 0x53;
constexpr std::uint8_t rgkCode = 0x54;

crypto::SecretBytes xmlKey(std::uint8_t functionCode, ByteView xpk, std::string_view userUri, KeyId xpkId)
{
    if (xpk.size() != 16 && xpk.size() != 32) {
        throw Error(ErrorCode::InvalidKey,
                    "An XML protection key has " + std::to_string(xpk.size()) + " octets in place of 16 or 32.");
    }
    return crypto::SecretBytes(
        crypto::kdf(xpk, functionCode, {asBytes(userUri), xpkId.bytes()}).reveal().last(xpk.size()));
}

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

std::uint32_t userSalt(const Gmk& gmk, std::string_view userUri)
{
    const crypto::Mac output = crypto::kdf(gmk.reveal(), userSaltCode, {asBytes(userUri)});
    return ByteReader(output.reveal().last(4), "The user salt").u32() & 0x0fffffff;
}

GukId gukIdOf(GmkId gmkId, const Gmk& gmk, std::string_view userUri)
{
    return GukId(gmkId.value() ^ userSalt(gmk, userUri));
}

GmkId gmkIdOf(GukId gukId, const Gmk& gmk, std::string_view userUri)
{
    return GmkId(gukId.value() ^ userSalt(gmk, userUri));
}

crypto::SecretBytes xmlConfidentialityKey(ByteView xpk, std::string_view userUri, KeyId xpkId)
{
    return xmlKey(xmlConfidentialityCode, xpk, userUri, xpkId);
}

crypto::SecretBytes xmlIntegrityKey(ByteView xpk, std::string_view userUri, KeyId xpkId)
{
    return xmlKey(xmlIntegrityCode, xpk, userUri, xpkId);
}

Dpck deriveDpck(const SymmetricKey& dppk, KeyId dppkId)
{
    return Dpck(crypto::kdf(dppk.reveal(), dpckCode, {dppkId.bytes()}).reveal().last(Dpck::size));
}

Rgk deriveRgk(const Gmk& gmk, const RgkSeed& seed, GmkId gmkId, std::string_view regroupUri)
{
    const crypto::Mac output =
        crypto::kdf(gmk.reveal(), rgkCode, {gmk.reveal(), seed.reveal(), gmkId.bytes(), asBytes(regroupUri)});
    return Rgk(output.reveal().last(Rgk::size));
}

std::string checkValue(ByteView secret)
{
    std::string digits = toHex(crypto::hmacSha256(secret, asBytes("Muster check value")).reveal().first(4));
    std::ranges::transform(digits, digits.begin(), [](char digit) { return static_cast<char>(std::toupper(digit)); });
    return digits.insert(4, " ");
}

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
