#include "tests/transport/raw_peer.h"

#include "transport/detail/tls_context.h"

#include <arpa/inet.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

namespace muster::tests {

namespace {

void requireStep(bool succeeded, const std::string& step)
{
    if (!succeeded) {
        throw Error(ErrorCode::Internal, "The test's own peer could not " + step + '.');
    }
}

/// Accepted sockets inherit its time limit.
int loopbackSocket(int (*attach)(int, const sockaddr*, socklen_t), std::uint16_t port)
{
    const int socket = ::socket(AF_INET, SOCK_STREAM, 0);
    const timeval patience{.tv_sec = 60};
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    const sockaddr_in address{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    requireStep(attach(socket, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0, "open a socket");
    return socket;
}

std::uint16_t portOf(int socket)
{
    sockaddr_in address{};
    socklen_t size = sizeof address;
    getsockname(socket, reinterpret_cast<sockaddr*>(&address), &size);
    return ntohs(address.sin_port);
}

SSL* trustingClientSession()
{
    SSL_CTX* context = SSL_CTX_new(TLS_client_method());
    SSL* session = SSL_new(context);
    SSL_CTX_free(context);
    SSL_set_connect_state(session);
    return session;
}

} // namespace

RawPeer::RawPeer(std::uint16_t port) : RawPeer(loopbackSocket(::connect, port), trustingClientSession()) {}

RawPeer::RawPeer(int socket, SSL* session) : m_socket(socket), m_session(session)
{
    SSL_set_fd(m_session, m_socket);
    requireStep(SSL_do_handshake(m_session) == 1, "shake hands");
}

RawPeer::~RawPeer()
{
    SSL_free(m_session);
    ::close(m_socket);
}

void RawPeer::send(std::string_view data)
{
    for (std::size_t written = 0; !data.empty(); data.remove_prefix(written)) {
        requireStep(SSL_write_ex(m_session, data.data(), data.size(), &written) == 1, "send");
    }
}

std::string RawPeer::receiveThrough(std::string_view end)
{
    std::string text;
    char c = 0;
    while (end.empty() || !text.ends_with(end)) {
        if (const int result = SSL_read(m_session, &c, 1); result != 1) {
            requireStep(SSL_get_error(m_session, result) != SSL_ERROR_WANT_READ, "wait any longer");
            break;
        }
        text += c;
    }
    return text;
}

std::string RawPeer::receiveAll()
{
    return receiveThrough({});
}

void RawPeer::sayGoodbye()
{
    SSL_shutdown(m_session);
}

std::string RawPeer::protocol() const
{
    return SSL_get_version(m_session);
}

RawListener::RawListener(transport::Credentials credentials)
    : m_credentials(std::move(credentials)), m_socket(loopbackSocket(::bind, 0))
{
    requireStep(::listen(m_socket, 8) == 0, "listen");
}

RawListener::~RawListener()
{
    ::close(m_socket);
}

std::uint16_t RawListener::port() const
{
    return portOf(m_socket);
}

RawPeer RawListener::accept()
{
    return {::accept(m_socket, nullptr, nullptr),
            transport::detail::TlsContext(m_credentials).serverSession().release()};
}

bool RawListener::hasWaitingConnection() const
{
    pollfd listener{.fd = m_socket, .events = POLLIN};
    return ::poll(&listener, 1, 0) == 1;
}

DeadPort::DeadPort() : m_socket(loopbackSocket(::bind, 0)) {}

DeadPort::~DeadPort()
{
    ::close(m_socket);
}

std::uint16_t DeadPort::port() const
{
    return portOf(m_socket);
}

} // namespace muster::tests
