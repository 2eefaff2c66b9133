#pragma once

#include "transport/detail/sip_connection.h"
#include "transport/detail/sip_flow.h"

#include <map>
#include <mutex>

namespace muster::transport::detail {

/// An endpoint's connections and flows, and who may have one without TLS.
class SipChannels {
public:
    /// The owner must outlive this, and call `erase` for each channel that closes.
    SipChannels(EventLoop& loop, SipChannel::Owner& owner, SipOptions options);

    SipChannel* find(ConnectionId id);
    void erase(ConnectionId id);

    /// Without a context, both are plain TCP.
    void connect(ConnectionId id, const std::string& host, std::uint16_t port, const TlsContext* context);
    void accept(std::unique_ptr<Socket> socket, const TlsContext* context);
    void connect(ConnectionId id, const std::shared_ptr<DatagramSocket>& socket, const Remote& remote);
    void listen(const std::shared_ptr<DatagramSocket>& socket);

    void setPeers(std::set<std::string> addresses);
    void closeAccepted(SipTransport transport);
    /// From any thread.
    std::optional<SipOrigin> takeStranger();

private:
    bool admits(const SipOrigin& origin);
    void receive(const std::shared_ptr<DatagramSocket>& socket, const Remote& from, std::string_view data);
    template <typename Channel, typename... Arguments>
    Channel& add(ConnectionId id, Arguments&&... arguments);

    EventLoop& m_loop;
    SipChannel::Owner& m_owner;
    const SipOptions m_options;
    std::unordered_map<ConnectionId, std::unique_ptr<SipChannel>> m_channels;
    /// The connections without TLS that the other side began; for UDP, also where each came from.
    std::map<ConnectionId, Remote> m_acceptedPlain;
    std::map<Remote, SipFlow*> m_flows;
    std::set<std::string> m_peers;
    std::mutex m_strangerMutex;
    std::optional<SipOrigin> m_stranger;
};

} // namespace muster::transport::detail
