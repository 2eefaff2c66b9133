#include "transport/detail/tls_stream.h"

#include "transport/detail/syntax.h"

#include <openssl/err.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

namespace muster::transport::detail {

namespace {

constexpr std::string_view reachHint = "Check that the server is running, and its address and port.";

/// `SSL_get_error` reads what any earlier call on this thread left behind.
void forgetErrors()
{
    ERR_clear_error();
    errno = 0;
}

} // namespace

TlsStream::TlsStream(EventLoop& loop, Events& events) : m_events(events), m_loop(loop), m_deadline(loop), m_soon(loop)
{
}

void TlsStream::accept(std::unique_ptr<Socket> socket, const TlsContext& context)
{
    m_socket = std::move(socket);
    m_peer = m_socket->peer();
    m_session = context.serverSession();
    awaitHandshake();
    beginHandshake();
    m_socket->whenReadable([this] { advance(); });
}

void TlsStream::connect(const std::string& host, std::uint16_t port, const TlsContext& context)
{
    m_session = context.clientSession(host);
    connectPlain(host, port);
}

void TlsStream::acceptPlain(std::unique_ptr<Socket> socket)
{
    m_socket = std::move(socket);
    m_peer = m_socket->peer();
    beginHandshake();
    advanceSoon();
}

void TlsStream::connectPlain(const std::string& host, std::uint16_t port)
{
    m_socket = std::make_unique<Socket>(m_loop);
    m_peer = authorityOf(host, port);
    if (!m_loop.whyIsolated().empty()) {
        m_deadline.start({}, [this] {
            abort({ErrorCode::Unreachable,
                   "The server at " + m_peer + " is not contacted: " + m_loop.whyIsolated() + '.'});
        });
        return;
    }
    awaitHandshake();
    m_socket->connect(host, port, [this](const std::string& fault) {
        if (!fault.empty()) {
            abort({ErrorCode::Unreachable, "The server at " + m_peer + " cannot be reached: " + fault + '.',
                   std::string(reachHint)});
            return;
        }
        beginHandshake();
        advance();
    });
}

void TlsStream::awaitHandshake()
{
    m_deadline.start(limits::handshake, [this] {
        abort({ErrorCode::TimedOut,
               (m_session ? "No TLS connection with " : "No connection with ") + m_peer + " came about in time.",
               std::string(reachHint)});
    });
}

void TlsStream::beginHandshake()
{
    if (!m_session) {
        m_phase = Phase::Open;
        m_deadline.cancel();
        return;
    }
    requireOpenSsl(SSL_set_fd(m_session.get(), m_socket->handle()) == 1);
    m_phase = Phase::Handshake;
}

void TlsStream::send(std::string data)
{
    if (!isUsable()) {
        return;
    }
    if (queued() > 0) {
        m_queue += data;
        return;
    }
    m_queue = std::move(data);
    write();
}

void TlsStream::whenSent(Task task)
{
    m_whenSent = std::move(task);
    if (queued() == 0) {
        advanceSoon();
    }
}

void TlsStream::resumeReading()
{
    if (std::exchange(m_paused, false)) {
        advanceSoon();
    }
}

void TlsStream::close(Error why)
{
    if (!isUsable()) {
        return;
    }
    if (m_phase != Phase::Open && queued() == 0) {
        abort(why);
        return;
    }
    m_ending = std::move(why);
    resumeReading();
    write();
}

void TlsStream::abort(const Error& why)
{
    if (m_phase == Phase::Closed) {
        return;
    }
    m_phase = Phase::Closed;
    if (!m_ending) {
        m_ending = why;
    }
    m_session.reset();
    m_socket.reset();
    discardFront(m_queue, m_queue.size());
    m_sent = 0;
    m_deadline.cancel();
    m_soon.start({}, [this, ending = *m_ending] { m_events.onClosed(ending); });
}

void TlsStream::advance()
{
    if (m_phase == Phase::Handshake) {
        shakeHands();
    }
    write();
    if (m_whenSent && isUsable() && queued() == 0) {
        std::exchange(m_whenSent, nullptr)();
    }
    read();
}

void TlsStream::advanceSoon()
{
    if (m_phase != Phase::Closed) {
        m_soon.start({}, [this] { advance(); });
    }
}

void TlsStream::shakeHands()
{
    forgetErrors();
    const int result = SSL_do_handshake(m_session.get());
    if (result != 1) {
        awaitOrFail(result);
        return;
    }
    m_phase = Phase::Open;
    m_deadline.cancel();
}

void TlsStream::read()
{
    // A fast sender gets this many records, and then the others have their turn.
    constexpr int recordsPerTurn = 16;
    std::array<char, SSL3_RT_MAX_PLAIN_LENGTH> record;
    for (int i = 0; i < recordsPerTurn; ++i) {
        if ((m_phase != Phase::Open && m_phase != Phase::Lingering) || (m_paused && isUsable())) {
            return;
        }
        const std::size_t size = readSome(record);
        if (size == 0) {
            return;
        }
        try {
            if (isUsable()) {
                m_events.onData({record.data(), size});
            }
        } catch (const Error& error) {
            abort(error);
        }
    }
    advanceSoon();
}

void TlsStream::write()
{
    if (m_phase != Phase::Open) {
        return;
    }
    while (queued() > 0) {
        const std::size_t written = writeSome();
        if (written == 0) {
            if (m_phase == Phase::Open && !m_deadline.isRunning()) {
                m_deadline.start(limits::stalledSend, [this] {
                    abort({ErrorCode::TimedOut, "The peer at " + m_peer + " has stopped reading."});
                });
            }
            return;
        }
        m_deadline.cancel();
        m_sent += written;
        if (m_sent >= queued()) {
            discardFront(m_queue, std::exchange(m_sent, 0));
        }
    }
    if (m_ending) {
        // Closing a socket with unread input resets it, which could destroy our last words on their way.
        if (m_session) {
            SSL_shutdown(m_session.get());
        }
        m_socket->stopSending();
        m_phase = Phase::Lingering;
        m_deadline.start(limits::linger, [this] { abort(*m_ending); });
    }
}

std::size_t TlsStream::readSome(std::span<char> into)
{
    if (m_session) {
        forgetErrors();
        const int result = SSL_read(m_session.get(), into.data(), static_cast<int>(into.size()));
        if (result <= 0) {
            awaitOrFail(result);
            return 0;
        }
        return static_cast<std::size_t>(result);
    }
    const Socket::Transfer transfer = m_socket->read(into);
    if (transfer.hasEnded) {
        abort(closedByPeer());
    } else if (transfer.size == 0) {
        m_socket->whenReadable([this] { advance(); });
    }
    return transfer.size;
}

std::size_t TlsStream::writeSome()
{
    if (m_session) {
        forgetErrors();
        std::size_t written = 0;
        if (const int result = SSL_write_ex(m_session.get(), m_queue.data() + m_sent, queued(), &written);
            result != 1) {
            awaitOrFail(result);
            return 0;
        }
        return written;
    }
    const Socket::Transfer transfer = m_socket->write(std::string_view(m_queue).substr(m_sent));
    if (transfer.hasEnded) {
        abort(closedByPeer());
    } else if (transfer.size == 0) {
        m_socket->whenWritable([this] { advance(); });
    }
    return transfer.size;
}

void TlsStream::awaitOrFail(int result)
{
    const int systemError = errno;
    const int kind = SSL_get_error(m_session.get(), result);
    if (kind == SSL_ERROR_WANT_READ) {
        m_socket->whenReadable([this] { advance(); });
    } else if (kind == SSL_ERROR_WANT_WRITE) {
        m_socket->whenWritable([this] { advance(); });
    } else {
        m_endedCleanly = kind == SSL_ERROR_ZERO_RETURN;
        if (m_phase == Phase::Handshake) {
            // A failure to send is reported in place of the reason for which this side wanted to close.
            m_ending.reset();
        }
        abort(failure(kind, systemError));
    }
}

Error TlsStream::failure(int kind, int systemError) const
{
    if (const long verdict = SSL_get_verify_result(m_session.get()); verdict != X509_V_OK) {
        return {ErrorCode::WrongSigner,
                "The certificate of " + m_peer + " is not trusted: " + X509_verify_cert_error_string(verdict) + '.',
                "Check that this is the right server, that its certificate names this host, and both clocks."};
    }
    if (kind == SSL_ERROR_SYSCALL && systemError != 0) {
        return {ErrorCode::Unreachable,
                "The connection with " + m_peer + " broke: " + std::generic_category().message(systemError) + '.'};
    }
    if (kind == SSL_ERROR_SSL && ERR_GET_REASON(ERR_peek_error()) != SSL_R_UNEXPECTED_EOF_WHILE_READING) {
        return {ErrorCode::Unreachable, "TLS with " + m_peer + " failed: " + takeOpenSslReason() + '.',
                "Check that the other side speaks TLS 1.2 or later on this port."};
    }
    return closedByPeer();
}

Error TlsStream::closedByPeer() const
{
    return {ErrorCode::Unreachable, "The peer at " + m_peer + " closed the connection."};
}

} // namespace muster::transport::detail
