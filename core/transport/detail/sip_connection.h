#pragma once

#include "transport/detail/sip_reader.h"
#include "transport/detail/tls_stream.h"
#include "transport/sip_endpoint.h"

#include <unordered_map>

namespace muster::transport::detail {

struct OutgoingSipRequest {
    /// Names the request towards the connection's owner.
    std::uint64_t ticket = 0;
    std::string branch;
    std::string method;
    std::string wire;
};

/// One SIP connection, with the client transactions that left on it. On a reliable stream nothing is sent twice, so a
/// non-INVITE transaction (RFC 3261 section 17.1.2) comes down to its branch and timer F.
class SipConnection final : private TlsStream::Events {
public:
    class Owner {
    public:
        virtual ~Owner() = default;
        /// `weight` counts against the backlog until it is passed to `release`.
        virtual void onRequest(ConnectionId id, SipMessage request, std::size_t weight) = 0;
        virtual void onOutcome(ConnectionId id, std::uint64_t ticket, Outcome<SipMessage> outcome) = 0;
        /// Destroys the connection. The owner fails the requests that have had no outcome.
        virtual void onClosed(ConnectionId id, const Error& why) = 0;
    };

    /// The owner and the options must outlive the connection.
    SipConnection(EventLoop& loop, Owner& owner, ConnectionId id, const SipOptions& options);

    void accept(std::unique_ptr<Socket> socket, const TlsContext& context);
    void connect(const std::string& host, std::uint16_t port, const TlsContext& context);

    void request(OutgoingSipRequest outgoing);
    void send(std::string wire);
    void release(std::size_t weight);
    void close();

private:
    struct Transaction {
        std::uint64_t ticket;
        std::string method;
        std::unique_ptr<Timer> timeout;
    };

    void onData(std::string_view data) override;
    void onClosed(const Error& why) override;
    void receiveRequest(SipMessage message);
    void receiveResponse(SipMessage message);
    void finish(const std::string& branch, Outcome<SipMessage> outcome);
    void awaitMessage(limits::Duration patience);
    void ping();

    EventLoop& m_loop;
    Owner& m_owner;
    ConnectionId m_id;
    const SipOptions& m_options;
    TlsStream m_stream;
    SipReader m_reader;
    std::unordered_map<std::string, Transaction> m_transactions;
    std::size_t m_backlog = 0;
    Timer m_messageDeadline;
    Timer m_nextPing;
    bool m_isAccepted = false;
    bool m_peerAnswersPings = false;
    bool m_silentSincePing = false;
};

} // namespace muster::transport::detail
