#pragma once

#include "transport/detail/event_loop.h"

#include <span>
#include <string>

namespace muster::transport::detail {

/// A non-blocking TCP socket that says when it is ready. Destroying it closes it, and voids its callbacks.
class Socket {
public:
    explicit Socket(EventLoop& loop);
    ~Socket();
    Socket(const Socket&) = delete;
    Socket& operator=(const Socket&) = delete;

    /// Tries each address of the host in turn. `done` gets the system's words for the last failure, or an empty text.
    void connect(const std::string& host, std::uint16_t port, std::function<void(const std::string&)> done);

    /// Each runs its task once. While one is waiting, a further call changes nothing.
    void whenReadable(Task task);
    void whenWritable(Task task);

    struct Transfer {
        /// Zero if the socket is not ready.
        std::size_t size = 0;
        bool hasEnded = false;
    };
    Transfer read(std::span<char> into);
    Transfer write(std::string_view data);
    void stopSending();

    int handle() const;
    /// The address of an accepted socket's peer.
    const std::string& peer() const;

private:
    friend class Acceptor;
    struct Native;
    std::shared_ptr<Native> m_native;
};

/// A listening TCP socket. It is made and destroyed on any thread, so that errors can be thrown and the port is free
/// at once. `onAccepted` runs on the network's thread, and never starts in a turn of the loop after the destructor.
class Acceptor {
public:
    using Accepted = std::function<void(std::unique_ptr<Socket>)>;

    /// Throws `PortInUse`, `Forbidden` or `InvalidValue`.
    Acceptor(EventLoop& loop, const std::string& address, std::uint16_t port, Accepted onAccepted);
    ~Acceptor();
    Acceptor(const Acceptor&) = delete;
    Acceptor& operator=(const Acceptor&) = delete;

    std::uint16_t port() const { return m_port; }

private:
    struct Native;
    std::shared_ptr<Native> m_native;
    std::uint16_t m_port = 0;
};

} // namespace muster::transport::detail
