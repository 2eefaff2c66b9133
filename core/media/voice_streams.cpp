#include "media/voice_streams.h"

#include "mikey/derivations.h"

namespace muster::media {
namespace {

/// A frame of AMR-WB: 20 ms at 16 kHz.
constexpr std::uint32_t samplesInPacket = 320;

} // namespace

Talker::Talker(const MediaKey& key, std::string_view talkerUri, mikey::CryptoSession session, crypto::Random& random)
    : m_position(Position::fresh(random)),
      m_stream(mikey::groupSrtpKeys(key.key, key.id, mikey::gukIdOf(key.id, key.key, talkerUri), key.rand, session),
               m_position.ssrc)
{
}

Bytes Talker::protectMedia(ByteView payload)
{
    Bytes packet = m_stream.protect(writePacket(Channel::Media, m_position, payload));
    ++m_position.sequence;
    m_position.timestamp += samplesInPacket;
    return packet;
}

Bytes Talker::protectFloorControl(ByteView payload)
{
    return m_stream.protect(writePacket(Channel::FloorControl, m_position, payload));
}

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
