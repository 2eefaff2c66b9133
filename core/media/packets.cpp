#include "media/packets.h"

#include "base/byte_reader.h"

namespace muster::media {
namespace {

constexpr std::string_view packetSubject = "The packet";
constexpr std::size_t wordSize = 4;

constexpr std::uint8_t version2 = 0x80;
constexpr std::uint8_t versionMask = 0xc0;
constexpr std::uint8_t paddingBit = 0x20;
constexpr std::uint8_t extensionBit = 0x10;
constexpr std::uint8_t sourceCountMask = 0x0f;
constexpr std::uint8_t dynamicPayloadType = 96;
constexpr std::uint8_t firstControlType = 192;
constexpr std::uint8_t lastControlType = 223;
constexpr std::uint8_t applicationType = 204;
constexpr std::string_view applicationName = "MSTR";
constexpr std::uint16_t groupExtensionProfile = 0x4d53;

constexpr std::size_t tagSize = 16;
constexpr std::size_t mkiSize = 8;

struct PacketHeader {
    Channel channel = Channel::Media;
    bool isPadded = false;
    std::uint32_t ssrc = 0;
    /// Of RTP, if it has the extension that names a group.
    ByteView groupExtension;
    /// Of RTCP, without any trailer.
    std::size_t statedSize = 0;
    ByteView rest;
};

PacketHeader readHeader(ByteView packet)
{
    ByteReader reader(packet, packetSubject);
    const std::uint8_t flags = reader.u8();
    if ((flags & versionMask) != version2) {
        throw Error(ErrorCode::Malformed, "The packet is neither RTP nor RTCP.");
    }
    PacketHeader header{.isPadded = (flags & paddingBit) != 0};
    if (const std::uint8_t type = reader.u8(); type >= firstControlType && type <= lastControlType) {
        header.channel = Channel::FloorControl;
        header.statedSize = (reader.integer(2) + 1) * wordSize;
        header.ssrc = reader.u32();
    } else {
        reader.take(6); // Sequence number and timestamp
        header.ssrc = reader.u32();
        reader.take((flags & sourceCountMask) * wordSize);
        if ((flags & extensionBit) != 0) {
            const bool namesGroup = reader.u16() == groupExtensionProfile;
            const ByteView extension = reader.take(reader.u16() * wordSize);
            header.groupExtension = namesGroup ? extension : ByteView();
        }
    }
    header.rest = reader.takeRest();
    return header;
}

/// Both protocols state a length as the number of words that follow it.
void appendWords(Bytes& to, const Bytes& words)
{
    appendInteger(to, words.size() / wordSize, 2);
    append(to, words);
}

void padToWord(Bytes& bytes)
{
    bytes.resize((bytes.size() + wordSize - 1) / wordSize * wordSize);
}

Bytes writeRtp(const Position& position, std::string_view groupUri, ByteView payload)
{
    Bytes packet{static_cast<std::uint8_t>(version2 | (groupUri.empty() ? 0 : extensionBit)), dynamicPayloadType};
    appendInteger(packet, position.sequence, 2);
    appendInteger(packet, position.timestamp, 4);
    appendInteger(packet, position.ssrc, 4);
    if (!groupUri.empty()) {
        Bytes extension;
        appendWithLength(extension, asBytes(groupUri));
        padToWord(extension);
        appendInteger(packet, groupExtensionProfile, 2);
        appendWords(packet, extension);
    }
    append(packet, payload);
    return packet;
}

Bytes writeRtcp(const Position& position, std::string_view groupUri, ByteView payload)
{
    Bytes body;
    appendInteger(body, position.ssrc, 4);
    append(body, asBytes(applicationName));
    appendWithLength(body, payload);
    appendWithLength(body, asBytes(groupUri));
    padToWord(body);
    Bytes packet{version2, applicationType};
    appendWords(packet, body);
    return packet;
}

ByteReader applicationDataOf(const PacketHeader& header)
{
    ByteReader reader(header.rest, packetSubject);
    if (asText(reader.take(applicationName.size())) != applicationName) {
        throw Error(ErrorCode::Malformed, "The RTCP packet is not Muster's floor control.");
    }
    return reader;
}

} // namespace

Position Position::fresh(crypto::Random& random)
{
    return {random.u32(), static_cast<std::uint16_t>(random.u32()), random.u32()};
}

Bytes writePacket(Channel channel, const Position& position, ByteView payload)
{
    return writeClearPacket(channel, position, {}, payload);
}

Bytes payloadOf(ByteView packet)
{
    const PacketHeader header = readHeader(packet);
    if (header.channel == Channel::FloorControl) {
        return copyOf(applicationDataOf(header).takeWithLength());
    }
    const std::size_t padding = header.isPadded && !header.rest.empty() ? header.rest.back() : 0;
    if (padding > header.rest.size()) {
        throw Error(ErrorCode::Malformed, "The packet has more padding than payload.");
    }
    return copyOf(header.rest.first(header.rest.size() - padding));
}

Channel channelOf(ByteView packet)
{
    return readHeader(packet).channel;
}

ProtectedPacket readProtectedPacket(ByteView packet)
{
    const PacketHeader header = readHeader(packet);
    if (header.rest.size() < tagSize + mkiSize + wordSize) {
        throw Error(ErrorCode::Malformed, "The packet is too short to be protected.");
    }
    const bool hasRoc = header.channel == Channel::Media;
    const std::size_t rocSize = hasRoc ? wordSize : 0;
    ByteReader trailer(packet.last(mkiSize + rocSize), packetSubject);
    return {.channel = header.channel,
            .ssrc = header.ssrc,
            .keyId = mikey::GmkId(trailer.u32()),
            .talker = mikey::GukId(trailer.u32()),
            .rolloverCounter = hasRoc ? trailer.u32() : 0,
            .standardPart = packet.first(packet.size() - rocSize)};
}

ProtectedPacket readSignallingPacket(ByteView packet)
{
    const PacketHeader header = readHeader(packet);
    if (header.channel != Channel::FloorControl || header.rest.size() < tagSize + 2 * wordSize) {
        throw Error(ErrorCode::Malformed, "The packet is not protected RTCP.");
    }
    return {.channel = header.channel,
            .ssrc = header.ssrc,
            .keyId = mikey::GmkId(ByteReader(packet.last(wordSize), packetSubject).u32()),
            .standardPart = packet};
}

Bytes writeClearPacket(Channel channel, const Position& position, std::string_view groupUri, ByteView payload)
{
    if (payload.size() > largestPayload) {
        throw Error(ErrorCode::TooLarge, "A packet holds " + std::to_string(largestPayload) + " octets at most.",
                    "Send it in parts.");
    }
    return channel == Channel::Media ? writeRtp(position, groupUri, payload) : writeRtcp(position, groupUri, payload);
}

std::string_view groupOfClearPacket(ByteView packet)
{
    const PacketHeader header = readHeader(packet);
    if (!header.groupExtension.empty()) {
        return asText(ByteReader(header.groupExtension, packetSubject).takeWithLength());
    }
    if (header.statedSize != packet.size()) {
        return {};
    }
    ByteReader reader = applicationDataOf(header);
    reader.takeWithLength();
    return asText(reader.takeWithLength());
}

} // namespace muster::media
