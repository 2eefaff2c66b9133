#pragma once

#include "media/media_key.h"
#include "media/srtp_stream.h"

namespace muster::media {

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

} // namespace muster::media
