#include "transport/sip_endpoint.h"

#include "transport/detail/sip_channels.h"
#include "transport/detail/syntax.h"
#include "transport/detail/thread_bridge.h"
#include "transport/sip_message.h"

#include <map>
#include <utility>

namespace muster::transport {

namespace {

/// The half of an endpoint on its owner's thread. Each delivery keeps it alive, since a callback may end the endpoint.
struct SipOwnerHalf : std::enable_shared_from_this<SipOwnerHalf> {
    void deliverRequest(ConnectionId id, const SipOrigin& origin, const SipMessage& request)
    {
        const auto keep = shared_from_this();
        if (!known.try_emplace(id, Known{origin}).first->second.isClosing && callbacks.onRequest) {
            callbacks.onRequest(id, request);
        }
    }

    void deliverOutcome(ConnectionId id, std::uint64_t ticket, const Outcome<SipMessage>& outcome)
    {
        if (const auto entry = waiting.extract({id, ticket})) {
            entry.mapped()(outcome);
        }
    }

    void deliverClosed(ConnectionId id, const Error& why)
    {
        const auto keep = shared_from_this();
        failRequests(id, why);
        if (!hasEnded && known.erase(id) > 0 && callbacks.onClosed) {
            callbacks.onClosed(id, why);
        }
    }

    // Only this half knows of the requests that were made while the news of the closure was on its way.
    void failRequests(ConnectionId id, const Error& why)
    {
        const Error lost(why.code() == ErrorCode::WrongSigner ? why.code() : ErrorCode::Unreachable, why.cause(),
                         why.hint());
        std::vector<std::uint64_t> tickets;
        for (auto entry = waiting.lower_bound({id, 0}); entry != waiting.end() && entry->first.first == id; ++entry) {
            tickets.push_back(entry->first.second);
        }
        for (const std::uint64_t ticket : tickets) {
            if (!hasEnded) {
                deliverOutcome(id, ticket, lost);
            }
        }
    }

    struct Known {
        SipOrigin origin;
        bool isClosing = false;
    };

    SipCallbacks callbacks;
    /// Has an entry for each connection that the owner knows of.
    std::unordered_map<ConnectionId, Known> known;
    /// By connection and ticket.
    std::map<std::pair<ConnectionId, std::uint64_t>, SipEndpoint::ResponseCallback> waiting;
    bool hasEnded = false;
};

/// The half of an endpoint on the network's thread.
class SipNetworkHalf final : public detail::SipChannel::Owner {
public:
    SipNetworkHalf(detail::EventLoop& loop, std::shared_ptr<detail::ThreadBridge> link, SipOwnerHalf& owner,
                   SipOptions options)
        : m_link(std::move(link)), m_owner(&owner), m_channels(loop, *this, std::move(options))
    {
    }

    detail::SipChannels& channels() { return m_channels; }

    void request(ConnectionId id, detail::OutgoingSipRequest outgoing)
    {
        if (detail::SipChannel* channel = m_channels.find(id)) {
            channel->request(std::move(outgoing));
        } else {
            onOutcome(id, outgoing.ticket, Error(ErrorCode::Unreachable, "The connection is closed."));
        }
    }

private:
    void onRequest(ConnectionId id, SipMessage message, std::size_t weight) override
    {
        m_link->toOwner([this, id, weight, origin = m_channels.find(id)->origin(), message = std::move(message)] {
            m_link->toNetwork([this, id, weight] {
                if (detail::SipChannel* channel = m_channels.find(id)) {
                    channel->release(weight);
                }
            });
            m_owner->deliverRequest(id, origin, message);
        });
    }

    void onOutcome(ConnectionId id, std::uint64_t ticket, Outcome<SipMessage> outcome) override
    {
        m_link->toOwner(
            [this, id, ticket, outcome = std::move(outcome)] { m_owner->deliverOutcome(id, ticket, outcome); });
    }

    void onClosed(ConnectionId id, const Error& why) override
    {
        m_link->toOwner([this, id, why] { m_owner->deliverClosed(id, why); });
        m_channels.erase(id);
    }

    const std::shared_ptr<detail::ThreadBridge> m_link;
    SipOwnerHalf* const m_owner;
    detail::SipChannels m_channels;
};

void addTagIfMissing(Headers& headers, const char* field, crypto::Random& random)
{
    if (const std::string value = headers.value(field); !parameterOf(value, "tag")) {
        headers.set(field, value + ";tag=" + randomToken(random));
    }
}

void completeRequest(SipMessage& request, const std::string& via, crypto::Random& random)
{
    if (!request.isRequest() || !request.headers.has("From") || !request.headers.has("To")) {
        throw Error(ErrorCode::InvalidValue, "A SIP request needs a method, a From and a To.");
    }
    Headers headers{{"Via", via}};
    if (!request.headers.has("Max-Forwards")) {
        headers.add("Max-Forwards", "70");
    }
    if (!request.headers.has("Call-ID")) {
        headers.add("Call-ID", randomToken(random));
    }
    if (!request.headers.has("CSeq")) {
        headers.add("CSeq", "1 " + request.method);
    }
    for (const Header& field : request.headers) {
        headers.add(field.name, field.value);
    }
    addTagIfMissing(headers, "From", random);
    request.headers = std::move(headers);
}

} // namespace

std::string nameOfTransport(SipTransport transport)
{
    return transport == SipTransport::Tls ? "TLS" : transport == SipTransport::Tcp ? "TCP" : "UDP";
}

struct SipEndpoint::State {
    detail::EventLoop& loop;
    crypto::Random& random;
    SipOptions options;
    std::shared_ptr<detail::ThreadBridge> link;
    std::shared_ptr<SipOwnerHalf> ownerHalf;
    std::shared_ptr<SipNetworkHalf> networkHalf;
    std::unique_ptr<detail::Acceptor> listener;
    std::unique_ptr<detail::Acceptor> tcpListener;
    std::shared_ptr<detail::DatagramSocket> udpListener;

    void closeUdp()
    {
        if (const auto socket = std::exchange(udpListener, nullptr)) {
            socket->close();
        }
    }
};

SipEndpoint::SipEndpoint(Network& network, Executor executor, crypto::Random& random, SipCallbacks callbacks,
                         SipOptions options)
    : m_state(std::make_unique<State>(State{network.loop(), random, std::move(options)}))
{
    State& state = *m_state;
    state.link = std::make_shared<detail::ThreadBridge>(state.loop, std::move(executor));
    state.ownerHalf = std::make_shared<SipOwnerHalf>();
    state.ownerHalf->callbacks = std::move(callbacks);
    state.networkHalf = std::make_shared<SipNetworkHalf>(state.loop, state.link, *state.ownerHalf, state.options);
}

SipEndpoint::~SipEndpoint()
{
    m_state->ownerHalf->hasEnded = true;
    m_state->listener.reset();
    m_state->tcpListener.reset();
    m_state->closeUdp();
    m_state->link->cut(std::move(m_state->networkHalf));
}

void SipEndpoint::listen(const std::string& address, std::uint16_t port, const ServerIdentity& identity)
{
    if (m_state->listener) {
        throw Error(ErrorCode::WrongCall, "The SIP endpoint is listening already.");
    }
    m_state->listener = std::make_unique<detail::Acceptor>(
        m_state->loop, address, port,
        [half = m_state->networkHalf.get(), identity](std::unique_ptr<detail::Socket> socket) {
            half->channels().accept(std::move(socket), identity.context().get());
        });
}

void SipEndpoint::stopListening()
{
    m_state->listener.reset();
}

std::uint16_t SipEndpoint::port() const
{
    return m_state->listener ? m_state->listener->port() : 0;
}

void SipEndpoint::setPeers(std::set<std::string> addresses)
{
    m_state->link->toNetwork([half = m_state->networkHalf.get(), addresses = std::move(addresses)] {
        half->channels().setPeers(addresses);
    });
}

void SipEndpoint::listenPlain(SipTransport transport, const std::string& address, std::uint16_t port)
{
    State& state = *m_state;
    detail::SipChannels* channels = &state.networkHalf->channels();
    if (transport == SipTransport::Udp) {
        state.closeUdp();
    } else if (transport == SipTransport::Tcp) {
        state.tcpListener.reset();
    } else {
        throw Error(ErrorCode::WrongCall, "A TLS listener needs a certificate.");
    }
    state.link->toNetwork([channels, transport] { channels->closeAccepted(transport); });
    if (port != 0 && !state.loop.whyIsolated().empty()) {
        throw Error(ErrorCode::Forbidden,
                    "Port " + std::to_string(port) + " stays shut: " + state.loop.whyIsolated() + '.');
    }
    if (port != 0 && transport == SipTransport::Udp) {
        state.udpListener = std::make_shared<detail::DatagramSocket>(
            state.loop, detail::DatagramSocket::Role::Listening, detail::Remote{address, port});
        state.link->toNetwork([channels, socket = state.udpListener] { channels->listen(socket); });
    } else if (port != 0) {
        state.tcpListener = std::make_unique<detail::Acceptor>(
            state.loop, address, port,
            [channels](std::unique_ptr<detail::Socket> socket) { channels->accept(std::move(socket), nullptr); });
    }
}

std::optional<SipOrigin> SipEndpoint::takeStranger()
{
    return m_state->networkHalf->channels().takeStranger();
}

SipOrigin SipEndpoint::originOf(ConnectionId connection) const
{
    const auto known = m_state->ownerHalf->known.find(connection);
    return known != m_state->ownerHalf->known.end() ? known->second.origin : SipOrigin();
}

ConnectionId SipEndpoint::spareId()
{
    return ConnectionId{m_state->loop.nextId()};
}

ConnectionId SipEndpoint::connect(const std::string& host, std::uint16_t port, const Trust& trust)
{
    detail::requireHost(host);
    const ConnectionId id = spareId();
    m_state->ownerHalf->known.try_emplace(id);
    m_state->link->toNetwork([half = m_state->networkHalf.get(), id, host, port, trust] {
        half->channels().connect(id, host, port, &trust.context());
    });
    return id;
}

ConnectionId SipEndpoint::connectPlain(SipTransport transport, const std::string& host, std::uint16_t port)
{
    detail::requireHost(host);
    const ConnectionId id = spareId();
    detail::SipChannels* channels = &m_state->networkHalf->channels();
    if (transport == SipTransport::Udp) {
        const detail::Remote remote{host, port};
        auto socket =
            std::make_shared<detail::DatagramSocket>(m_state->loop, detail::DatagramSocket::Role::Connected, remote);
        m_state->link->toNetwork([channels, id, socket = std::move(socket), remote]() mutable {
            channels->connect(id, std::exchange(socket, nullptr), remote);
        });
    } else if (transport == SipTransport::Tcp) {
        m_state->link->toNetwork([channels, id, host, port] { channels->connect(id, host, port, nullptr); });
    } else {
        throw Error(ErrorCode::WrongCall, "A TLS connection needs an authority to trust.");
    }
    m_state->ownerHalf->known.try_emplace(id, SipOwnerHalf::Known{{.transport = transport}});
    return id;
}

void SipEndpoint::request(ConnectionId connection, SipMessage message, ResponseCallback done)
{
    State& state = *m_state;
    const std::uint64_t ticket = state.loop.nextId();
    // The ticket makes the branch unique, and the random part keeps a peer from answering what it has not seen.
    std::string branch = "z9hG4bK" + randomToken(state.random) + '.' + std::to_string(ticket);
    const SipTransport transport = originOf(connection).transport;
    completeRequest(message,
                    "SIP/2.0/" + nameOfTransport(transport) + ' ' + state.options.host +
                        (transport == SipTransport::Udp ? ";rport" : "") + ";branch=" + branch,
                    state.random);
    detail::OutgoingSipRequest outgoing{ticket, std::move(branch), message.method, toWire(message)};
    if (message.body.size() > state.options.maxBody || outgoing.wire.size() - message.body.size() > limits::head) {
        throw Error(ErrorCode::TooLarge, "The SIP " + message.method + " request is too large to send.");
    }
    if (done) {
        state.ownerHalf->waiting.emplace(std::pair(connection, ticket), std::move(done));
    }
    state.link->toNetwork([half = state.networkHalf.get(), connection, outgoing = std::move(outgoing)]() mutable {
        half->request(connection, std::move(outgoing));
    });
}

void SipEndpoint::respond(ConnectionId connection, SipMessage response)
{
    if (response.isRequest() || !response.headers.has("To")) {
        throw Error(ErrorCode::InvalidValue, "A SIP response needs a status and the fields of its request.");
    }
    addTagIfMissing(response.headers, "To", m_state->random);
    const bool isRepeatable = originOf(connection).transport == SipTransport::Udp;
    m_state->link->toNetwork([half = m_state->networkHalf.get(), connection, wire = toWire(response),
                              transaction = isRepeatable ? detail::transactionOf(response) : std::string()]() mutable {
        if (detail::SipChannel* open = half->channels().find(connection)) {
            open->respond(std::move(wire), transaction);
        }
    });
}

void SipEndpoint::close(ConnectionId connection)
{
    const auto known = m_state->ownerHalf->known.find(connection);
    if (known == m_state->ownerHalf->known.end()) {
        return;
    }
    known->second.isClosing = true;
    m_state->link->toNetwork([half = m_state->networkHalf.get(), connection] {
        if (detail::SipChannel* open = half->channels().find(connection)) {
            open->close();
        }
    });
}

} // namespace muster::transport
