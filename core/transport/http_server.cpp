#include "transport/http_server.h"

#include "transport/detail/http_server_connection.h"
#include "transport/detail/thread_bridge.h"

#include <atomic>
#include <unordered_map>

namespace muster::transport {

namespace {

/// Sees to it that a request gets exactly one response.
class OwedResponse {
public:
    explicit OwedResponse(std::function<void(HttpResponse)> send) : m_send(std::move(send)) {}
    ~OwedResponse() { settle({.status = 500}); }
    OwedResponse(const OwedResponse&) = delete;
    OwedResponse& operator=(const OwedResponse&) = delete;

    void settle(HttpResponse response)
    {
        if (!m_isSettled.exchange(true)) {
            m_send(response.status >= 200 && response.status <= 599 ? std::move(response)
                                                                    : HttpResponse{.status = 500});
        }
    }

private:
    std::function<void(HttpResponse)> m_send;
    std::atomic<bool> m_isSettled = false;
};

/// The half of a server on the network's thread.
class ServerNetworkHalf {
public:
    ServerNetworkHalf(detail::EventLoop& loop, std::shared_ptr<detail::ThreadBridge> link,
                      const std::shared_ptr<HttpHandler>& handler, const HttpServerOptions& options)
        : m_loop(loop), m_link(std::move(link)), m_handler(handler), m_options(options)
    {
    }

    void accept(std::unique_ptr<detail::Socket> socket, const detail::TlsContext& context)
    {
        if (m_connections.size() >= limits::connections) {
            return;
        }
        const std::uint64_t id = m_loop.nextId();
        const auto onRequest = [this, id](HttpRequest request) { handOver(id, std::move(request)); };
        const auto onClosed = [this, id] { m_connections.erase(id); };
        m_connections.try_emplace(id, m_loop, m_options, onRequest, onClosed)
            .first->second.accept(std::move(socket), context);
    }

private:
    void handOver(std::uint64_t id, HttpRequest request)
    {
        // The lock keeps the handler alive even if it destroys the server.
        m_link->toOwner([this, id, request = std::move(request)] { (*m_handler.lock())(request, responderFor(id)); });
    }

    HttpResponder responderFor(std::uint64_t id)
    {
        const auto owed = std::make_shared<OwedResponse>([this, id, link = m_link](HttpResponse response) {
            link->toNetwork([this, id, response = std::move(response)] {
                if (const auto found = m_connections.find(id); found != m_connections.end()) {
                    found->second.respond(response);
                }
            });
        });
        return [owed](HttpResponse response) { owed->settle(std::move(response)); };
    }

    detail::EventLoop& m_loop;
    const std::shared_ptr<detail::ThreadBridge> m_link;
    const std::weak_ptr<HttpHandler> m_handler;
    const HttpServerOptions m_options;
    std::unordered_map<std::uint64_t, detail::HttpServerConnection> m_connections;
};

} // namespace

struct HttpServer::State {
    detail::EventLoop& loop;
    std::shared_ptr<HttpHandler> handler;
    std::shared_ptr<detail::ThreadBridge> link;
    std::shared_ptr<ServerNetworkHalf> networkHalf;
    std::unique_ptr<detail::Acceptor> listener;
};

HttpServer::HttpServer(Network& network, Executor executor, HttpHandler handler, HttpServerOptions options)
    : m_state(std::make_unique<State>(State{network.loop(), std::make_shared<HttpHandler>(std::move(handler))}))
{
    State& state = *m_state;
    state.link = std::make_shared<detail::ThreadBridge>(state.loop, std::move(executor));
    state.networkHalf = std::make_shared<ServerNetworkHalf>(state.loop, state.link, state.handler, options);
}

HttpServer::~HttpServer()
{
    m_state->listener.reset();
    m_state->link->cut(std::move(m_state->networkHalf));
}

void HttpServer::listen(const std::string& address, std::uint16_t port, const ServerIdentity& identity)
{
    if (m_state->listener) {
        throw Error(ErrorCode::WrongCall, "The HTTPS server is listening already.");
    }
    m_state->listener = std::make_unique<detail::Acceptor>(
        m_state->loop, address, port,
        [half = m_state->networkHalf.get(), identity](std::unique_ptr<detail::Socket> socket) {
            half->accept(std::move(socket), *identity.context());
        });
}

void HttpServer::stopListening()
{
    m_state->listener.reset();
}

std::uint16_t HttpServer::port() const
{
    return m_state->listener ? m_state->listener->port() : 0;
}

} // namespace muster::transport
