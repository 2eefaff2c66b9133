#pragma once

#include "media/packets.h"
#include "mikey/derivations.h"

#include <memory>

struct srtp_ctx_t_; // NOLINT(readability-identifier-naming)

namespace muster::media {

/// One SSRC under one master key in libsrtp2, with AEAD_AES_128_GCM (RFC 7714). It either protects or opens. One thread
/// may use it at a time, while others use other streams.
class SrtpStream {
public:
    SrtpStream(const mikey::SrtpKeys& keys, std::uint32_t ssrc);

    Bytes protect(Bytes packet);
    /// Throws `CannotDecrypt`, `Replayed` or `Malformed`.
    Bytes open(const ProtectedPacket& packet);

private:
    std::uint32_t m_ssrc;
    std::unique_ptr<srtp_ctx_t_, void (*)(srtp_ctx_t_*)> m_context;
};

} // namespace muster::media
