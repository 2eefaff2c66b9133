#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>

namespace muster::transport {

namespace detail {
class EventLoop;
}

/// Queues a task for the thread that owns an endpoint. It is called from the network's thread, must keep the order,
/// and must not run the task itself. An endpoint never calls it once the endpoint's destructor has returned.
using Executor = std::function<void(std::function<void()>)>;

/// The one thread that serves the sockets of any number of endpoints. It must outlive them.
///
/// All endpoints (`SipEndpoint`, `HttpServer`, `HttpClient`) follow the same rules:
/// - Their methods are called on the owner's thread, and never block.
/// - Their callbacks run through the owner's `Executor`, in order, and never from within a method.
/// - Once an endpoint is destroyed none of its callbacks runs, even if already queued, and its port is free.
/// - A callback may destroy its endpoint.
class Network {
public:
    /// Given a reason, it is isolated: it opens no connection, looks up no name, and listens only for TLS. The errors
    /// end with that reason, which is a clause.
    explicit Network(std::string whyIsolated);
    Network() : Network(std::string()) {}
    ~Network();
    Network(const Network&) = delete;
    Network& operator=(const Network&) = delete;

    detail::EventLoop& loop() { return *m_loop; }

private:
    std::unique_ptr<detail::EventLoop> m_loop;
};

} // namespace muster::transport
