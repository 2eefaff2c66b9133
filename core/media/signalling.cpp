#include "media/signalling.h"

#include "media/srtp_stream.h"
#include "mikey/protected_payload.h"

namespace muster::media {
namespace {

constexpr std::string_view dataSubject = "The MCData payload";

SrtpStream streamUnder(const SignallingKey& key, std::uint32_t ssrc)
{
    const auto session = key.id.hasPurpose(mikey::Purpose::Musik) ? mikey::CryptoSession::McpttMulticastControl
                                                                  : mikey::CryptoSession::McpttControl;
    return {mikey::srtpKeys(key.key, key.id, key.rand, session), ssrc};
}

} // namespace

SignallingKey SignallingKey::fresh(mikey::Purpose purpose, crypto::Random& random)
{
    return {random.secret<mikey::SymmetricKey>(), mikey::KeyId::fresh(purpose, random), mikey::freshRand(random)};
}

Bytes protectControl(const SignallingKey& key, ByteView payload, crypto::Random& random)
{
    const Position position = Position::fresh(random);
    return streamUnder(key, position.ssrc).protect(writePacket(Channel::FloorControl, position, payload));
}

Bytes protectData(const SignallingKey& key, ByteView payload, Instant time, crypto::Random& random)
{
    return mikey::sealProtectedPayload(payload, key.key, key.id, time, random);
}

// RTP and RTCP start with version 2, and no MCData message type has those bits.
bool isMcData(ByteView packet)
{
    return !packet.empty() && packet.front() >> 6 != 2;
}

std::optional<mikey::KeyId> signallingKeyIdOf(ByteView packet)
{
    try {
        return isMcData(packet) ? mikey::ProtectedPayload::read(packet, dataSubject).dppkId
                                : mikey::KeyId(readSignallingPacket(packet).keyId);
    } catch (const Error&) {
        return std::nullopt;
    }
}

Bytes openSignalling(const SignallingKey& key, ByteView packet)
{
    if (isMcData(packet)) {
        return copyOf(mikey::ProtectedPayload::read(packet, dataSubject).open(key.key).reveal());
    }
    const ProtectedPacket read = readSignallingPacket(packet);
    return payloadOf(streamUnder(key, read.ssrc).open(read));
}

} // namespace muster::media
