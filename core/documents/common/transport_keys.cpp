#include "documents/common/transport_keys.h"

namespace muster::documents {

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
