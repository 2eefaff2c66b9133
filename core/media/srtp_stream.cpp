#include "media/srtp_stream.h"

#include <srtp2/srtp.h>

#include <mutex>

namespace muster::media {
namespace {

constexpr unsigned int withMki = 1;
constexpr std::size_t largestDatagram = 0xffff;
constexpr std::size_t srtcpIndexSize = 4;

void requireOk(srtp_err_status_t status)
{
    if (status != srtp_err_status_ok) {
        throw Error(ErrorCode::Internal, "libsrtp2 failed with status " + std::to_string(status) + '.');
    }
}

/// Built on NSS, libsrtp2 starts that library with its first context and shuts it down with its last, which takes
/// milliseconds. So one context stays for good, and the others come and go one at a time.
class Library {
public:
    static Library& instance()
    {
        static Library library;
        return library;
    }

    ~Library()
    {
        srtp_dealloc(m_anchor);
        srtp_shutdown();
    }
    Library(const Library&) = delete;
    Library& operator=(const Library&) = delete;

    srtp_t create(const mikey::SrtpKeys& keys, std::uint32_t ssrc)
    {
        crypto::SecretBytes keyAndSalt(keys.masterKey.reveal());
        keyAndSalt.append(keys.masterSalt.reveal());
        Bytes mki = keys.mki;
        srtp_master_key_t master{keyAndSalt.writable().data(), mki.data(), static_cast<unsigned int>(mki.size())};
        std::array masters{&master};

        srtp_policy_t policy{};
        policy.ssrc = {ssrc_specific, ssrc};
        srtp_crypto_policy_set_aes_gcm_128_16_auth(&policy.rtp);
        srtp_crypto_policy_set_aes_gcm_128_16_auth(&policy.rtcp);
        policy.keys = masters.data();
        policy.num_master_keys = masters.size();

        srtp_t context = nullptr;
        const std::scoped_lock lock(m_mutex);
        requireOk(srtp_create(&context, &policy));
        return context;
    }

    static void destroy(srtp_t context)
    {
        const std::scoped_lock lock(instance().m_mutex);
        srtp_dealloc(context);
    }

private:
    Library()
    {
        requireOk(srtp_init());
        m_anchor = create({}, 0);
    }

    std::mutex m_mutex;
    srtp_t m_anchor = nullptr;
};

} // namespace

SrtpStream::SrtpStream(const mikey::SrtpKeys& keys, std::uint32_t ssrc)
    : m_ssrc(ssrc), m_context(Library::instance().create(keys, ssrc), Library::destroy)
{
}

Bytes SrtpStream::protect(Bytes packet)
{
    const bool isMedia = channelOf(packet) == Channel::Media;
    auto size = static_cast<int>(packet.size());
    packet.resize(packet.size() + SRTP_MAX_TRAILER_LEN + srtcpIndexSize);
    requireOk(isMedia ? srtp_protect_mki(m_context.get(), packet.data(), &size, withMki, 0)
                      : srtp_protect_rtcp_mki(m_context.get(), packet.data(), &size, withMki, 0));
    packet.resize(static_cast<std::size_t>(size));
    if (isMedia) {
        std::uint32_t rolloverCounter = 0;
        requireOk(srtp_get_stream_roc(m_context.get(), m_ssrc, &rolloverCounter));
        appendInteger(packet, rolloverCounter, sizeof rolloverCounter);
    }
    return packet;
}

Bytes SrtpStream::open(const ProtectedPacket& packet)
{
    if (packet.standardPart.size() > largestDatagram) {
        throw Error(ErrorCode::Malformed, "The packet is larger than a datagram.");
    }
    Bytes opened = copyOf(packet.standardPart);
    auto size = static_cast<int>(opened.size());
    requireOk(srtp_set_stream_roc(m_context.get(), m_ssrc, packet.rolloverCounter));
    switch (packet.channel == Channel::Media
                ? srtp_unprotect_mki(m_context.get(), opened.data(), &size, withMki)
                : srtp_unprotect_rtcp_mki(m_context.get(), opened.data(), &size, withMki)) {
    case srtp_err_status_ok: opened.resize(static_cast<std::size_t>(size)); return opened;
    case srtp_err_status_replay_fail:
    case srtp_err_status_replay_old:
    case srtp_err_status_pkt_idx_old:
        throw Error(ErrorCode::Replayed, "The packet has been heard before, or comes too late.");
    default:
        throw Error(ErrorCode::CannotDecrypt, "The packet does not decrypt under key " + packet.keyId.toHex() + '.');
    }
}

} // namespace muster::media
