#pragma once

#include "media/media_key.h"
#include "media/srtp_stream.h"

#include <map>

namespace muster::media {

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
