#include "transport/http_client.h"

#include "transport/detail/http_client_connection.h"
#include "transport/detail/syntax.h"
#include "transport/detail/thread_bridge.h"

#include <unordered_map>

namespace muster::transport {

namespace {

/// The half of a client on the network's thread.
class ClientNetworkHalf {
public:
    ClientNetworkHalf(detail::EventLoop& loop, Url server, Trust trust, const HttpClientOptions& options)
        : m_loop(loop), m_server(std::move(server)), m_trust(std::move(trust)), m_options(options)
    {
    }

    detail::HttpClientConnection& idleConnection()
    {
        for (auto& [id, connection] : m_connections) {
            if (connection.isIdle()) {
                return connection;
            }
        }
        const std::uint64_t id = m_loop.nextId();
        const auto onClosed = [this, id] { m_connections.erase(id); };
        detail::HttpClientConnection& fresh = m_connections.try_emplace(id, m_loop, m_options, onClosed).first->second;
        fresh.connect(m_server, m_trust.context());
        return fresh;
    }

private:
    detail::EventLoop& m_loop;
    Url m_server;
    Trust m_trust;
    HttpClientOptions m_options;
    std::unordered_map<std::uint64_t, detail::HttpClientConnection> m_connections;
};

std::string targetUnder(std::string basePath, std::string_view target)
{
    if (target.empty() || target.starts_with('?')) {
        return (basePath.empty() ? "/" : basePath) + std::string(target);
    }
    if (!basePath.ends_with('/')) {
        basePath += '/';
    }
    return basePath + std::string(target.substr(target.starts_with('/') ? 1 : 0));
}

} // namespace

struct HttpClient::State {
    void deliver(std::uint64_t ticket, const Outcome<HttpResponse>& outcome)
    {
        if (const auto entry = waiting.extract(ticket)) {
            entry.mapped()(outcome);
        }
    }

    detail::EventLoop& loop;
    Url base;
    std::shared_ptr<detail::ThreadBridge> link;
    std::shared_ptr<ClientNetworkHalf> networkHalf;
    /// Callbacks stay on the owner's thread, so that what they capture is also destroyed there.
    std::unordered_map<std::uint64_t, ResponseCallback> waiting;
};

HttpClient::HttpClient(Network& network, Executor executor, Url base, Trust trust, HttpClientOptions options)
    : m_state(std::make_unique<State>(State{network.loop(), std::move(base)}))
{
    State& state = *m_state;
    detail::requireHost(state.base.host);
    if (state.base.scheme != "https") {
        throw Error(ErrorCode::InvalidValue, state.base.toString() + " is not protected by TLS.",
                    "Give a URL that starts with https://.");
    }
    state.link = std::make_shared<detail::ThreadBridge>(state.loop, std::move(executor));
    state.networkHalf = std::make_shared<ClientNetworkHalf>(state.loop, state.base, std::move(trust), options);
}

HttpClient::~HttpClient()
{
    m_state->link->cut(std::move(m_state->networkHalf));
}

void HttpClient::send(HttpRequest request, ResponseCallback done)
{
    State* state = m_state.get();
    request.target = targetUnder(state->base.path, request.target);
    std::string wire = detail::writeRequest(request, state->base.authority());
    const std::uint64_t ticket = state->loop.nextId();
    if (done) {
        state->waiting.emplace(ticket, std::move(done));
    }
    const auto report = [state, ticket, link = state->link](Outcome<HttpResponse> outcome) {
        link->toOwner([state, ticket, outcome = std::move(outcome)] { state->deliver(ticket, outcome); });
    };
    state->link->toNetwork([half = state->networkHalf.get(), wire = std::move(wire), isHead = request.method == "HEAD",
                            report]() mutable { half->idleConnection().exchange(std::move(wire), isHead, report); });
}

} // namespace muster::transport
