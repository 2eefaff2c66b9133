#pragma once

#include "media/srtp_stream.h"
#include "mikey/derivations.h"

#include <map>

namespace muster::media {

/// A GMK, or an RGK in its place.
struct MediaKey {
    mikey::Gmk key;
    mikey::GmkId id;
    mikey::Rand rand{};

    bool operator==(const MediaKey&) const = default;
};

/// One talker's SRTP stream under one key (TS 33.180 clause 7.5), with an SSRC and a first sequence number of its own.
/// Its SRTCP has the same master key and MKI. It is for one thread at a time.
class Talker {
public:
    Talker(const MediaKey& key, std::string_view talkerUri, mikey::CryptoSession session, crypto::Random& random);

    /// The next packet, with this as its RTP payload. Both throw `TooLarge`.
    Bytes protectMedia(ByteView payload);
    /// The next SRTCP packet.
    Bytes protectFloorControl(ByteView payload);

private:
    Position m_position;
    SrtpStream m_stream;
};

/// Opens what any talker sends under one key, and remembers what it has opened. `readProtectedPacket` tells which key
/// a packet needs. It is for one thread at a time.
class Receiver {
public:
    Receiver(MediaKey key, mikey::CryptoSession session) : m_key(std::move(key)), m_session(session) {}

    /// The payload of an SRTP or SRTCP packet. Throws `Malformed`, `NotForThisKey`, `CannotDecrypt` or `Replayed`.
    Bytes open(ByteView packet);

private:
    MediaKey m_key;
    mikey::CryptoSession m_session;
    /// By talker and SSRC.
    std::map<std::pair<mikey::GukId, std::uint32_t>, SrtpStream> m_streams;
};

} // namespace muster::media
