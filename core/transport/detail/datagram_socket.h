#pragma once

#include "transport/detail/event_loop.h"

#include <string>

namespace muster::transport::detail {

struct Remote {
    /// An IP address, as the socket names it.
    std::string address;
    std::uint16_t port = 0;

    auto operator<=>(const Remote&) const = default;
};

/// A UDP socket. Like a `Acceptor`, it is made and closed on any thread, and its callback runs on the network's.
class DatagramSocket {
public:
    using Received = std::function<void(const Remote& from, std::string_view data)>;
    enum class Role {
        /// `place` is its own.
        Listening,
        /// It talks only with `place`.
        Connected,
    };

    /// Throws `PortInUse`, `Forbidden` or `InvalidValue`.
    DatagramSocket(EventLoop& loop, Role role, const Remote& place);
    ~DatagramSocket();
    DatagramSocket(const DatagramSocket&) = delete;
    DatagramSocket& operator=(const DatagramSocket&) = delete;

    /// Call it once.
    void receive(Received onReceived);
    /// A datagram that cannot leave is lost like any other.
    void send(const Remote& to, std::string_view data);
    void close();

private:
    struct Native;
    std::shared_ptr<Native> m_native;
};

} // namespace muster::transport::detail
