#include "transport/http_client.h"

#include "transport/detail/http_wire.h"
#include "transport/detail/syntax.h"
#include "transport/detail/thread_bridge.h"
#include "transport/detail/tls_stream.h"

#include <unordered_map>
#include <utility>

namespace muster::transport::detail {

/// A connection to a server, for one exchange at a time. It closes itself when left idle.
class HttpClientConnection final : private TlsStream::Events {
public:
    using Done = std::function<void(Outcome<HttpResponse>)>;

    /// `onClosed` destroys the connection.
    HttpClientConnection(EventLoop& loop, const HttpClientOptions& options, Task onClosed);

    void connect(const Url& server, const TlsContext& context);
    bool isIdle() const { return !m_done && m_stream.isUsable(); }
    /// Only while idle. `done` runs once, unless the connection is destroyed first.
    void exchange(std::string wire, bool isHead, Done done);

private:
    void onData(std::string_view data) override;
    void onClosed(const Error& why) override;
    void succeed(HttpFrame frame);

    HttpClientOptions m_options;
    Task m_onClosed;
    TlsStream m_stream;
    HttpReader m_reader;
    Timer m_deadline;
    HttpReader::Expect m_expected = HttpReader::Expect::Response;
    Done m_done;
};

HttpClientConnection::HttpClientConnection(EventLoop& loop, const HttpClientOptions& options, Task onClosed)
    : m_options(options),
      m_onClosed(std::move(onClosed)),
      m_stream(loop, *this),
      m_reader(options.maxBody),
      m_deadline(loop)
{
}

void HttpClientConnection::connect(const Url& server, const TlsContext& context)
{
    m_stream.connect(server.host, server.port, context);
}

void HttpClientConnection::exchange(std::string wire, bool isHead, Done done)
{
    m_done = std::move(done);
    m_expected = isHead ? HttpReader::Expect::ResponseToHead : HttpReader::Expect::Response;
    m_deadline.start(m_options.timeout, [this] {
        m_stream.abort({ErrorCode::TimedOut, "The server at " + m_stream.peer() + " did not answer in time."});
    });
    m_stream.send(std::move(wire));
}

void HttpClientConnection::onData(std::string_view data)
{
    if (!m_done) {
        throw Error(ErrorCode::Malformed, "The server spoke without being asked.");
    }
    m_reader.feed(data);
    std::optional<HttpFrame> frame = m_reader.next(m_expected);
    while (frame && frame->status < 200) {
        frame = m_reader.next(m_expected);
    }
    if (!frame) {
        return;
    }
    const bool isReusable = frame->keepAlive && m_stream.queued() == 0 && !m_reader.isMidMessage();
    succeed(std::move(*frame));
    const Error spent(ErrorCode::Unreachable, "The connection is no longer needed.");
    if (isReusable) {
        m_deadline.start(limits::httpClientIdle, [this, spent] { m_stream.close(spent); });
    } else {
        m_stream.abort(spent);
    }
}

void HttpClientConnection::onClosed(const Error& why)
{
    if (m_done) {
        if (std::optional<HttpFrame> frame = m_stream.endedCleanly() ? m_reader.finish() : std::nullopt) {
            succeed(std::move(*frame));
        } else {
            m_done(why);
        }
    }
    std::exchange(m_onClosed, nullptr)();
}

void HttpClientConnection::succeed(HttpFrame frame)
{
    std::exchange(m_done, nullptr)(HttpResponse{frame.status, std::move(frame.headers), std::move(frame.body)});
}

} // namespace muster::transport::detail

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
