#include "transport/detail/sip_channels.h"

#include "transport/addresses.h"

#include <utility>

namespace muster::transport::detail {

SipChannels::SipChannels(EventLoop& loop, SipChannel::Owner& owner, SipOptions options)
    : m_loop(loop), m_owner(owner), m_options(std::move(options))
{
}

template <typename Channel, typename... Arguments>
Channel& SipChannels::add(ConnectionId id, Arguments&&... arguments)
{
    auto channel = std::make_unique<Channel>(m_loop, m_owner, id, m_options, std::forward<Arguments>(arguments)...);
    Channel& added = *channel;
    m_channels.emplace(id, std::move(channel));
    return added;
}

SipChannel* SipChannels::find(ConnectionId id)
{
    const auto found = m_channels.find(id);
    return found == m_channels.end() ? nullptr : found->second.get();
}

void SipChannels::erase(ConnectionId id)
{
    if (const auto plain = m_acceptedPlain.extract(id)) {
        m_flows.erase(plain.mapped());
    }
    m_channels.erase(id);
}

void SipChannels::connect(ConnectionId id, const std::string& host, std::uint16_t port, const TlsContext* context)
{
    add<SipConnection>(id).connect(host, port, context);
}

void SipChannels::accept(std::unique_ptr<Socket> socket, const TlsContext* context)
{
    const std::string address = unmappedAddress(socket->peer());
    if (m_channels.size() >= limits::connections || (context == nullptr && !admits({SipTransport::Tcp, address}))) {
        return;
    }
    const ConnectionId id{m_loop.nextId()};
    if (context == nullptr) {
        m_acceptedPlain.try_emplace(id);
    }
    auto& connection = add<SipConnection>(id);
    connection.setShared(m_peers.contains(address));
    connection.accept(std::move(socket), context);
}

void SipChannels::connect(ConnectionId id, const std::shared_ptr<DatagramSocket>& socket, const Remote& remote)
{
    // The flow is the socket's last owner, so nothing is received once it has gone.
    auto& flow = add<SipFlow>(id, socket, remote);
    socket->receive([&flow](const Remote& /*from*/, std::string_view data) { flow.receive(data); });
}

void SipChannels::listen(const std::shared_ptr<DatagramSocket>& socket)
{
    socket->receive([this, weak = std::weak_ptr(socket)](const Remote& from, std::string_view data) {
        if (const auto open = weak.lock()) {
            receive(open, from, data);
        }
    });
}

void SipChannels::receive(const std::shared_ptr<DatagramSocket>& socket, const Remote& from, std::string_view data)
{
    if (!m_flows.contains(from)) {
        if (m_channels.size() >= limits::connections || !admits({SipTransport::Udp, unmappedAddress(from.address)})) {
            return;
        }
        const ConnectionId id{m_loop.nextId()};
        m_acceptedPlain.emplace(id, from);
        m_flows.emplace(from, &add<SipFlow>(id, socket, from));
    }
    m_flows.at(from)->receive(data);
}

void SipChannels::setPeers(std::set<std::string> addresses)
{
    m_peers = std::move(addresses);
    for (const auto& [id, channel] : m_channels) {
        const bool isPeer = m_peers.contains(channel->origin().address);
        channel->setShared(isPeer);
        if (!isPeer && m_acceptedPlain.contains(id)) {
            channel->close();
        }
    }
}

void SipChannels::closeAccepted(SipTransport transport)
{
    for (const auto& [id, remote] : m_acceptedPlain) {
        if (SipChannel& channel = *m_channels.at(id); channel.origin().transport == transport) {
            channel.close();
        }
    }
}

bool SipChannels::admits(const SipOrigin& origin)
{
    if (m_peers.contains(origin.address)) {
        return true;
    }
    const std::lock_guard lock(m_strangerMutex);
    m_stranger = origin;
    return false;
}

std::optional<SipOrigin> SipChannels::takeStranger()
{
    const std::lock_guard lock(m_strangerMutex);
    return std::exchange(m_stranger, std::nullopt);
}

} // namespace muster::transport::detail
