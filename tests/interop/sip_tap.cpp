#include "tests/interop/sip_tap.h"

#include "documents/common/service_names.h"
#include "radio/state_file.h"
#include "tests/system/child_process.h"
#include "transport/detail/tls_context.h"

#include <arpa/inet.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <csignal>

namespace muster::tests {
namespace {

constexpr std::string_view endOfHead = "\r\n\r\n";
constexpr int betweenLooksForStopMs = 20;

int tapSocket(int (*attach)(int, const sockaddr*, socklen_t), std::uint16_t port)
{
    const int socket = ::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const sockaddr_in address{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    if (attach(socket, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
        ::close(socket);
        return -1;
    }
    return socket;
}

SSL* sessionTrusting(const std::string& caFile)
{
    SSL_CTX* context = SSL_CTX_new(TLS_client_method());
    SSL_CTX_load_verify_file(context, caFile.c_str());
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER, nullptr);
    SSL* session = SSL_new(context);
    SSL_CTX_free(context);
    SSL_set_connect_state(session);
    return session;
}

bool shakeHands(SSL* session, int socket)
{
    const bool done = SSL_set_fd(session, socket) == 1 && SSL_do_handshake(session) == 1;
    // Otherwise a read that finds only a session ticket would block.
    SSL_clear_mode(session, SSL_MODE_AUTO_RETRY);
    return done;
}

// False once either side has gone.
bool passOn(SSL* from, SSL* to, const std::function<void(std::string_view)>& keep)
{
    std::array<char, SSL3_RT_MAX_PLAIN_LENGTH> buffer{};
    const int size = SSL_read(from, buffer.data(), buffer.size());
    if (size <= 0) {
        return SSL_get_error(from, size) == SSL_ERROR_WANT_READ;
    }
    keep({buffer.data(), static_cast<std::size_t>(size)});
    return SSL_write(to, buffer.data(), size) == size;
}

transport::Headers headOf(const std::string& wire)
{
    transport::Headers fields;
    for (const QString& line : QString::fromStdString(wire.substr(0, wire.find(endOfHead))).split("\r\n").mid(1)) {
        fields.add(line.section(u':', 0, 0).toStdString(), line.section(u':', 1).trimmed().toStdString());
    }
    return fields;
}

} // namespace

std::vector<transport::BodyPart> TappedMessage::parts() const
{
    return transport::bodyPartsOf(headOf(wire), wire.substr(wire.find(endOfHead) + endOfHead.size()));
}

std::vector<Bytes> TappedMessage::keyMessages() const
{
    static const QRegularExpression embedded(R"(:GKTP [^>]*>(\w+)<|a=key-mgmt:mikey (\S+))");
    std::vector<Bytes> messages;
    for (const transport::BodyPart& part : parts()) {
        if (part.hasType(documents::media::mikey)) {
            messages.push_back(fromBase64(part.content));
        }
        for (const QRegularExpressionMatch& match : embedded.globalMatch(QString::fromStdString(part.content))) {
            messages.push_back(match.hasCaptured(1) ? fromHex(match.captured(1).toStdString())
                                                    : fromBase64(match.captured(2).toStdString()));
        }
    }
    return messages;
}

SipTap::SipTap(TestSite& site, const QString& user)
    : m_site(site), m_file(site.enrol(user)), m_listener(tapSocket(::bind, 0))
{
    sockaddr_in address{};
    socklen_t size = sizeof address;
    if (::listen(m_listener, 1) != 0 || ::getsockname(m_listener, reinterpret_cast<sockaddr*>(&address), &size) != 0) {
        throw Error(ErrorCode::Internal, "The tap cannot listen.");
    }
    const transport::Credentials authority = transport::makeAuthority("Tap", SystemClock().now());
    m_credentials = transport::makeServerCredentials(authority, {"127.0.0.1"}, SystemClock().now());

    documents::Enrolment enrolment = radio::readEnrolmentFile(m_file);
    enrolment.site.caPem += authority.certificatePem;
    const std::uint16_t sitePort = std::exchange(enrolment.site.nodes.front().sipPort, ntohs(address.sin_port));
    writeTestFile(m_file, QByteArrayView(documents::writeEnrolment(enrolment).reveal()).toByteArray());

    m_thread = std::jthread([this, sitePort, caFile = site.ask(api::SiteStatus{}).caFile.toStdString()](
                                const std::stop_token& stop) { relay(stop, sitePort, caFile); });
    site.fleet().add({m_file});
    site.settle();
}

SipTap::~SipTap()
{
    m_site.fleet().switchOff(m_file);
    m_thread = {};
    ::close(m_listener);
}

void SipTap::relay(const std::stop_token& stop, std::uint16_t sitePort, const std::string& caFile)
{
    sigset_t brokenPipe{};
    sigaddset(&brokenPipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &brokenPipe, nullptr);
    const auto awaitInput = [&stop](std::span<pollfd> sockets) {
        while (!stop.stop_requested() && ::poll(sockets.data(), sockets.size(), betweenLooksForStopMs) <= 0) {
        }
        return !stop.stop_requested();
    };
    if (pollfd listener{m_listener, POLLIN}; !awaitInput({&listener, 1})) {
        return;
    }

    std::array sockets{pollfd{::accept4(m_listener, nullptr, nullptr, SOCK_CLOEXEC), POLLIN},
                       pollfd{tapSocket(::connect, sitePort), POLLIN}};
    const std::array sessions{transport::detail::TlsContext(m_credentials).serverSession().release(),
                              sessionTrusting(caFile)};
    bool isOpen = shakeHands(sessions[0], sockets[0].fd) && shakeHands(sessions[1], sockets[1].fd);
    // What OpenSSL has read ahead no longer shows on the socket.
    while (isOpen && (std::ranges::any_of(sessions, SSL_has_pending) || awaitInput(sockets))) {
        for (const std::size_t side : {0, 1}) {
            if (std::exchange(sockets[side].revents, 0) != 0 || SSL_has_pending(sessions[side]) == 1) {
                isOpen = isOpen &&
                         passOn(sessions[side], sessions[1 - side], std::bind_front(&SipTap::record, this, side == 1));
            }
        }
    }
    for (const std::size_t side : {0, 1}) {
        SSL_free(sessions[side]);
        ::close(sockets[side].fd);
    }
}

void SipTap::record(bool isFromSite, std::string_view octets)
{
    const std::scoped_lock lock(m_mutex);
    std::string& stream = m_unfinished[isFromSite ? 1 : 0];
    stream += octets;
    for (;;) {
        stream.erase(0, stream.find_first_not_of("\r\n")); // Keep-alives
        const std::size_t head = stream.find(endOfHead);
        if (head == std::string::npos) {
            return;
        }
        const std::size_t size = head + endOfHead.size() + std::stoul(headOf(stream).value("Content-Length"));
        if (stream.size() < size) {
            return;
        }
        m_messages.push_back({isFromSite, stream.substr(0, size)});
        stream.erase(0, size);
    }
}

std::vector<TappedMessage> SipTap::takeMessages()
{
    const std::scoped_lock lock(m_mutex);
    return std::exchange(m_messages, {});
}

std::vector<Bytes> SipTap::takeKeyMessages()
{
    std::vector<Bytes> keys;
    for (const TappedMessage& message : takeMessages()) {
        if (message.isFromSite) {
            std::ranges::move(message.keyMessages(), std::back_inserter(keys));
        }
    }
    return keys;
}

} // namespace muster::tests
