#include "media/receiver.h"

namespace muster::media {

Bytes Receiver::open(ByteView packet)
{
    const ProtectedPacket read = readProtectedPacket(packet);
    if (read.keyId != m_key.id) {
        throw Error(ErrorCode::NotForThisKey, "The packet is under key " + read.keyId.toHex() + '.');
    }
    const std::pair source(read.talker, read.ssrc);
    if (const auto known = m_streams.find(source); known != m_streams.end()) {
        return payloadOf(known->second.open(read));
    }
    // Kept only once a packet has opened, so that those without the key cannot fill memory.
    SrtpStream stream(mikey::groupSrtpKeys(m_key.key, m_key.id, read.talker, m_key.rand, m_session), read.ssrc);
    const Bytes opened = stream.open(read);
    m_streams.emplace(source, std::move(stream));
    return payloadOf(opened);
}

} // namespace muster::media
