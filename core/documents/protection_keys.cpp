#include "documents/protection_keys.h"

#include "crypto/kdf.h"

namespace muster::documents {
namespace {

constexpr std::uint8_t confidentialityFunction = 0x51;
constexpr std::uint8_t integrityFunction = 0x52;

crypto::SecretBytes derivedFromXpk(ByteView xpk, std::uint8_t function, mikey::KeyId id, std::string_view userUri)
{
    if (xpk.size() != 16 && xpk.size() != 32) {
        throw Error(ErrorCode::InvalidKey,
                    "An XML protection key has " + std::to_string(xpk.size()) + " octets in place of 16 or 32.");
    }
    return crypto::SecretBytes(crypto::kdf(xpk, function, {asBytes(userUri), id.bytes()}).reveal().last(xpk.size()));
}

} // namespace

ProtectionKeys::ProtectionKeys(const mikey::Csk& csk, mikey::CskId id, std::string_view userUri)
    : ProtectionKeys(csk.reveal(), mikey::KeyId(id), userUri)
{
}

ProtectionKeys::ProtectionKeys(ByteView xpk, mikey::KeyId id, std::string_view userUri)
    : m_id(id),
      m_keyName(toBase64(id.bytes())),
      m_confidentialityKey(derivedFromXpk(xpk, confidentialityFunction, id, userUri)),
      m_integrityKey(derivedFromXpk(xpk, integrityFunction, id, userUri))
{
}

bool ProtectionKeys::isNamed(std::string_view keyName) const
{
    try {
        return keyName == m_keyName || fromBase64(keyName) == m_id.bytes();
    } catch (const Error&) {
        return false;
    }
}

} // namespace muster::documents
