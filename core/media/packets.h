#pragma once

#include "mikey/keys.h"

// RTP and RTCP (RFC 3550), and what can be read of their protected forms without a key. Readers throw `Malformed`, and
// writers `TooLarge`.
namespace muster::media {

enum class Channel {
    Media,        ///< RTP
    FloorControl, ///< RTCP: one APP packet of Muster's own
};

/// Leaves room for headers and trailers in one UDP datagram.
inline constexpr std::size_t largestPayload = 60'000;

/// Where a packet stands in its stream. Floor control has only the SSRC.
struct Position {
    std::uint32_t ssrc = 0;
    std::uint16_t sequence = 0;
    std::uint32_t timestamp = 0;

    static Position fresh(crypto::Random& random);
};

Bytes writePacket(Channel channel, const Position& position, ByteView payload);
Bytes payloadOf(ByteView packet);
/// By the second octet, as in RFC 5761.
Channel channelOf(ByteView packet);

/// Group SRTP ends with the tag, the MKI and the ROC; SRTCP with the tag, its index and the MKI.
struct ProtectedPacket {
    Channel channel = Channel::Media;
    std::uint32_t ssrc = 0;
    mikey::GmkId keyId;
    mikey::GukId talker;
    std::uint32_t rolloverCounter = 0;
    /// All but the ROC, which RFC 3711 does not know.
    ByteView standardPart;
};

ProtectedPacket readProtectedPacket(ByteView packet);

/// SRTCP under a CSK, an SPK or a MuSiK, whose MKI is that key's ID alone. It has no talker.
ProtectedPacket readSignallingPacket(ByteView packet);

/// With no MKI to tell its group by, a clear packet names it: RTP in a header extension, RTCP after the payload.
Bytes writeClearPacket(Channel channel, const Position& position, std::string_view groupUri, ByteView payload);
/// Empty for any other packet. Nothing vouches for it.
std::string_view groupOfClearPacket(ByteView packet);

} // namespace muster::media
