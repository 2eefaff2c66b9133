#pragma once

#include "base/error.h"
#include "transport/detail/socket.h"
#include "transport/detail/tls_context.h"

#include <optional>

namespace muster::transport::detail {

/// A TLS connection with a send queue. OpenSSL works on the socket itself, so an idle connection holds no buffers,
/// where `asio::ssl::stream` would keep four of 17 KiB.
class TlsStream {
public:
    /// No event comes from within a method of the stream.
    class Events {
    public:
        virtual ~Events() = default;
        /// An `Error` thrown from here aborts the stream.
        virtual void onData(std::string_view data) = 0;
        /// The last event, and the only one that may destroy the stream.
        virtual void onClosed(const Error& why) = 0;
    };

    TlsStream(EventLoop& loop, Events& events);

    /// Call one of these, once.
    void accept(std::unique_ptr<Socket> socket, const TlsContext& context);
    void connect(const std::string& host, std::uint16_t port, const TlsContext& context);
    /// Or one of these, for TCP with no TLS on it.
    void acceptPlain(std::unique_ptr<Socket> socket);
    void connectPlain(const std::string& host, std::uint16_t port);

    /// Queued until the handshake is done. Ignored unless `isUsable`.
    void send(std::string data);
    std::size_t queued() const { return m_queue.size() - m_sent; }
    /// Runs the task once the queue is empty, and never from within this call.
    void whenSent(Task task);

    void pauseReading() { m_paused = true; }
    void resumeReading();
    bool isPaused() const { return m_paused; }

    /// Sends what is queued, then closes. No more data is handed over.
    void close(Error why);
    void abort(const Error& why);

    /// Neither closing nor closed.
    bool isUsable() const { return !m_ending; }
    /// The peer closed with TLS's own signal, so nothing that it sent was cut off.
    bool endedCleanly() const { return m_endedCleanly; }
    /// `host:port` of a server; the address of a client.
    const std::string& peer() const { return m_peer; }

private:
    enum class Phase { Connecting, Handshake, Open, Lingering, Closed };

    void awaitHandshake();
    void beginHandshake();
    void advance();
    void advanceSoon();
    void shakeHands();
    void read();
    void write();
    /// Each returns zero if the socket is not ready, and then waits for it; or if the stream has ended.
    std::size_t readSome(std::span<char> into);
    std::size_t writeSome();
    void awaitOrFail(int result);
    Error closedByPeer() const;
    Error failure(int kind, int systemError) const;

    Events& m_events;
    std::unique_ptr<Socket> m_socket;
    /// Null on plain TCP.
    TlsSession m_session;
    EventLoop& m_loop;
    Timer m_deadline;
    Timer m_soon;
    Phase m_phase = Phase::Connecting;
    std::string m_peer;
    std::string m_queue;
    std::size_t m_sent = 0;
    Task m_whenSent;
    std::optional<Error> m_ending;
    bool m_paused = false;
    bool m_endedCleanly = false;
};

} // namespace muster::transport::detail
