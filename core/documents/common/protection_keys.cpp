#include "documents/common/protection_keys.h"

#include "mikey/derivations.h"

namespace muster::documents {

ProtectionKeys::ProtectionKeys(const mikey::Csk& csk, mikey::CskId id, std::string_view userUri)
    : ProtectionKeys(csk.reveal(), mikey::KeyId(id), userUri)
{
}

ProtectionKeys::ProtectionKeys(ByteView xpk, mikey::KeyId id, std::string_view userUri)
    : m_id(id),
      m_keyName(toBase64(id.bytes())),
      m_confidentialityKey(mikey::xmlConfidentialityKey(xpk, userUri, id)),
      m_integrityKey(mikey::xmlIntegrityKey(xpk, userUri, id))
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

TransportKeys TransportKeys::generate(crypto::Random& random)
{
    TransportKeys keys{.trk = random.secret<mikey::TransportKey>(),
                       .trkId = mikey::KeyId(random.u32()),
                       .ink = random.secret<mikey::IntegrityKey>()};
    do {
        keys.inkId = mikey::KeyId(random.u32());
    } while (keys.inkId == keys.trkId);
    return keys;
}

ProtectionKeys TransportKeys::forWrapping(std::string_view userUri) const
{
    return {trk.reveal(), trkId, userUri};
}

ProtectionKeys TransportKeys::forSigning(std::string_view userUri) const
{
    return ink ? ProtectionKeys(ink->reveal(), inkId, userUri) : forWrapping(userUri);
}

} // namespace muster::documents
