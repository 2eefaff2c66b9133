#include "media/talker.h"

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

} // namespace muster::media
