#pragma once

#include "base/attempt.h"
#include "crypto/random.h"
#include "transport/limits.h"
#include "transport/network.h"
#include "transport/sip_message.h"
#include "transport/tls_settings.h"

#include <optional>
#include <set>

namespace muster::transport {

/// Never reused by the endpoints of one `Network`, and never zero.
enum class ConnectionId : std::uint64_t {};

enum class SipTransport { Tls, Tcp, Udp };

/// As in a `Via`: "TLS", "TCP" or "UDP".
std::string nameOfTransport(SipTransport transport);

struct SipOrigin {
    SipTransport transport = SipTransport::Tls;
    /// The `unmappedAddress` of the other side, if that began the connection.
    std::string address;
};

struct SipCallbacks {
    /// The request has a well-formed `Via`, `From`, `To`, `Call-ID` and `CSeq`. Answer it now or later with `respond`.
    std::function<void(ConnectionId, const SipMessage&)> onRequest;
    /// The last word on a connection that `connect` or `onRequest` has named, however it ended, `close` included.
    /// Its unanswered requests have failed by then.
    std::function<void(ConnectionId, const Error& why)> onClosed;
};

struct SipOptions {
    /// Named in `Via`. Responses come back on the request's connection, so it need not resolve.
    std::string host = "muster.invalid";
    limits::Duration timeout = limits::sipTransaction;
    /// Between the keep-alives (RFC 5626 section 4.4.1) on outgoing connections. A server that has answered one, and
    /// then stays silent for a whole interval after another, counts as gone.
    limits::Duration pingInterval = limits::sipPing;
    std::size_t maxBody = limits::sipBody;
    std::size_t maxSendQueue = limits::sipSendQueue;
    limits::Rate rate;
};

/// SIP on TLS, with non-INVITE transactions. It may listen, connect, or both. See `Network` for the rules on threads.
/// It also speaks plain TCP and UDP, where a "connection" is the exchange with one address and port.
///
/// A message that cannot be framed, or is beyond the limits, closes its connection with `Malformed`, `TooLarge` or
/// `Throttled`. A request that only lacks a sound `Via`, `From`, `To`, `Call-ID` or `CSeq` is answered 400 here, and
/// one beyond the rate 503. An ACK, which follows a refused INVITE and takes no answer, is dropped.
class SipEndpoint {
public:
    using ResponseCallback = std::function<void(const Outcome<SipMessage>&)>;

    /// `random` must outlive the endpoint, and is used only on the owner's thread.
    SipEndpoint(Network& network, Executor executor, crypto::Random& random, SipCallbacks callbacks,
                SipOptions options = {});
    /// Drops every connection.
    ~SipEndpoint();
    SipEndpoint(const SipEndpoint&) = delete;
    SipEndpoint& operator=(const SipEndpoint&) = delete;

    /// `address` is an IP address; port 0 picks a free one. Not while listening. Throws `PortInUse`, `Forbidden`
    /// for a privileged port, or `InvalidValue` for an address that is not this machine's.
    void listen(const std::string& address, std::uint16_t port, const ServerIdentity& identity);
    /// Frees the port, and keeps the connections.
    void stopListening();
    /// Zero unless listening.
    std::uint16_t port() const;

    /// The addresses of proxies, as `unmappedAddress` writes them. Only these get in without TLS, and any other that
    /// has is cut off. A message of theirs that cannot be read is skipped, if it can be framed.
    void setPeers(std::set<std::string> addresses);
    /// TCP or UDP, on one port each. Closes what the earlier listener had accepted; port 0 does only that. Throws as
    /// `listen` does.
    void listenPlain(SipTransport transport, const std::string& address, std::uint16_t port);
    /// The last that was turned away for being no peer, since the previous call.
    std::optional<SipOrigin> takeStranger();
    /// Of a connection that has been named and has not closed.
    SipOrigin originOf(ConnectionId connection) const;
    /// An ID that no connection has or will have.
    ConnectionId spareId();

    /// The connection takes requests at once, and sends them when the server has proved who it is. If it cannot be
    /// made, it closes with `Unreachable`, `TimedOut` or `WrongSigner`. Throws `InvalidValue` for a bad host.
    ///
    /// A handshake takes milliseconds of the one thread, and its time limit runs from this call. So whoever needs
    /// thousands of connections makes them some hundreds at a time.
    ConnectionId connect(const std::string& host, std::uint16_t port, const Trust& trust);
    /// The same without TLS. For UDP the host is an IP address, and a request beyond `limits::sipDatagram` fails with
    /// `TooLarge`.
    ConnectionId connectPlain(SipTransport transport, const std::string& host, std::uint16_t port);

    /// Adds `Via` and `Content-Length`, and where missing `Max-Forwards`, the `From` tag, `Call-ID` and `CSeq`. Throws
    /// `InvalidValue` without `From` and `To`, or for a bad start line, and `TooLarge` beyond the limits.
    ///
    /// `done`, which may be empty, gets the final response that arrives on this same connection, whatever its status;
    /// or `TimedOut`; or `Unreachable` if the connection is or becomes closed; or `WrongSigner` as `Trust` describes.
    void request(ConnectionId connection, SipMessage message, ResponseCallback done);

    /// Adds the `To` tag if missing. Does nothing on a closed connection.
    void respond(ConnectionId connection, SipMessage response);

    /// Sends what is queued, then closes. No further request from it is handed over.
    void close(ConnectionId connection);

private:
    struct State;
    std::unique_ptr<State> m_state;
};

} // namespace muster::transport
