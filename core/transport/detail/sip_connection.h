#pragma once

#include "transport/detail/allowance.h"
#include "transport/detail/sip_channel.h"
#include "transport/detail/sip_reader.h"
#include "transport/detail/tls_stream.h"

#include <unordered_map>

namespace muster::transport::detail {

/// One SIP connection, with the client transactions that left on it. On a reliable stream nothing is sent twice, so a
/// non-INVITE transaction (RFC 3261 section 17.1.2) comes down to its branch and timer F.
class SipConnection final : public SipChannel, private TlsStream::Events {
public:
    /// The owner and the options must outlive the connection.
    SipConnection(EventLoop& loop, Owner& owner, ConnectionId id, const SipOptions& options);

    /// Without a context, both are plain TCP.
    void accept(std::unique_ptr<Socket> socket, const TlsContext* context);
    void connect(const std::string& host, std::uint16_t port, const TlsContext* context);

    const SipOrigin& origin() const override { return m_origin; }
    void request(OutgoingSipRequest outgoing) override;
    void respond(std::string wire, const std::string& /*transaction*/) override { send(std::move(wire)); }
    void release(std::size_t weight) override;
    void close() override;
    void setShared(bool isShared) override;

private:
    struct Transaction {
        std::uint64_t ticket;
        std::string method;
        std::unique_ptr<Timer> timeout;
    };

    void send(std::string wire);
    void onData(std::string_view data) override;
    void onClosed(const Error& why) override;
    void receiveRequest(SipMessage message);
    void receiveResponse(SipMessage message);
    void finish(const std::string& branch, Outcome<SipMessage> outcome);
    void awaitMessage(limits::Duration patience);
    void ping();
    bool isRationed() const { return m_isAccepted && !m_isShared; }

    EventLoop& m_loop;
    Owner& m_owner;
    ConnectionId m_id;
    const SipOptions& m_options;
    SipOrigin m_origin;
    TlsStream m_stream;
    SipReader m_reader;
    std::unordered_map<std::string, Transaction> m_transactions;
    std::size_t m_backlog = 0;
    Timer m_messageDeadline;
    Timer m_nextPing;
    RequestAllowance m_requests;
    MemoryAllowance m_memory;
    bool m_isAccepted = false;
    bool m_isShared = false;
    bool m_peerAnswersPings = false;
    bool m_silentSincePing = false;
};

} // namespace muster::transport::detail
