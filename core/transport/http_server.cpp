#include "transport/http_server.h"

#include "transport/detail/allowance.h"
#include "transport/detail/http_wire.h"
#include "transport/detail/syntax.h"
#include "transport/detail/thread_bridge.h"
#include "transport/detail/tls_stream.h"

#include <atomic>
#include <unordered_map>
#include <utility>

namespace muster::transport::detail {

/// A client's connection to the server. The next request is taken up only when the last response has left.
class HttpServerConnection final : private TlsStream::Events {
public:
    /// Each request needs one call of `respond`. `onClosed` destroys the connection.
    HttpServerConnection(EventLoop& loop, const HttpServerOptions& options, std::function<void(HttpRequest)> onRequest,
                         Task onClosed);

    void accept(std::unique_ptr<Socket> socket, const TlsContext& context);
    void respond(const HttpResponse& response);

private:
    void onData(std::string_view data) override;
    void onClosed(const Error& why) override;
    void awaitRequest();
    void readRequest();
    void watchBody(const HttpFrame& partial);
    void startDeadline();
    void refuse(int status, const Error& why);

    HttpServerOptions m_options;
    std::function<void(HttpRequest)> m_onRequest;
    Task m_onClosed;
    TlsStream m_stream;
    HttpReader m_reader;
    Timer m_deadline;
    RequestAllowance m_requests;
    MemoryAllowance m_memory;
    /// How much of the body had come when the deadline was last put off; nothing while the head is being read.
    std::optional<std::size_t> m_progress;
    bool m_isAnswering = false;
    bool m_isHead = false;
    bool m_keepAlive = false;
};

namespace {

// A client that takes the server for its proxy names the whole URL, whose host then counts in place of `Host`
// (RFC 9112 section 3.2.2). Whatever host that is, the request is answered here.
void reduceAbsoluteTarget(HttpFrame& request)
{
    const std::size_t schemeEnd = request.target.find("://");
    if (request.target.starts_with('/') || schemeEnd == std::string::npos) {
        return;
    }
    const std::string scheme = lowerCase(request.target.substr(0, schemeEnd));
    const std::string rest = request.target.substr(schemeEnd + 3);
    const std::string authority = rest.substr(0, rest.find_first_of("/?"));
    if ((scheme != "https" && scheme != "http") || authority.empty() || authority.find('@') != std::string::npos) {
        throw Error(ErrorCode::Malformed, "The request's target is neither a path nor an HTTP URL of a host.");
    }
    request.headers.set("Host", authority);
    request.target = rest.substr(authority.size());
    if (!request.target.starts_with('/')) {
        request.target.insert(0, "/");
    }
}

} // namespace

HttpServerConnection::HttpServerConnection(EventLoop& loop, const HttpServerOptions& options,
                                           std::function<void(HttpRequest)> onRequest, Task onClosed)
    : m_options(options),
      m_onRequest(std::move(onRequest)),
      m_onClosed(std::move(onClosed)),
      m_stream(loop, *this),
      m_reader(options.maxBody),
      m_deadline(loop),
      m_requests(options.rate),
      m_memory(loop.unfinishedOctets())
{
}

void HttpServerConnection::accept(std::unique_ptr<Socket> socket, const TlsContext& context)
{
    m_stream.accept(std::move(socket), context);
    awaitRequest();
}

void HttpServerConnection::respond(const HttpResponse& response)
{
    m_stream.send(writeResponse(response, m_isHead, m_keepAlive));
    if (m_keepAlive) {
        m_stream.whenSent([this] { awaitRequest(); });
    } else {
        m_stream.close({ErrorCode::Unreachable, "The client asked for the connection to be closed."});
    }
}

void HttpServerConnection::onData(std::string_view data)
{
    m_reader.feed(data);
    // Reading goes on during a long poll, because that is how a client's leaving is noticed.
    if (!m_isAnswering) {
        readRequest();
    } else if (m_reader.buffered() > limits::head) {
        m_stream.pauseReading();
    }
}

void HttpServerConnection::onClosed(const Error&)
{
    std::exchange(m_onClosed, nullptr)();
}

void HttpServerConnection::awaitRequest()
{
    m_isAnswering = false;
    m_progress.reset();
    startDeadline();
    m_stream.resumeReading();
    readRequest();
}

void HttpServerConnection::readRequest()
{
    std::optional<HttpFrame> frame;
    try {
        frame = m_reader.next(HttpReader::Expect::Request);
        const HttpFrame* partial = m_reader.partial();
        m_memory.hold(partial != nullptr ? partial->body.capacity() : 0);
        if (frame && !m_requests.take()) {
            throw Error(ErrorCode::Throttled, "Too many requests have come on this connection.",
                        "Send them more slowly.");
        }
        if (frame) {
            reduceAbsoluteTarget(*frame);
        }
    } catch (const Error& error) {
        refuse(error.code() == ErrorCode::TooLarge ? 413 : error.code() == ErrorCode::Throttled ? 429 : 400, error);
        return;
    }
    if (frame) {
        m_deadline.cancel();
        m_isAnswering = true;
        m_isHead = frame->method == "HEAD";
        m_keepAlive = frame->keepAlive;
        m_onRequest({std::move(frame->method), std::move(frame->target), std::move(frame->headers),
                     std::move(frame->body), m_stream.peer()});
    } else if (const HttpFrame* partial = m_reader.partial()) {
        watchBody(*partial);
    }
}

void HttpServerConnection::watchBody(const HttpFrame& partial)
{
    if (!m_progress && leadingToken(partial.headers.value("Expect")) == "100-continue") {
        m_stream.send("HTTP/1.1 100 Continue\r\n\r\n");
    }
    if (!m_progress || partial.body.size() >= *m_progress + limits::httpProgress) {
        m_progress = partial.body.size();
        startDeadline();
    }
}

void HttpServerConnection::startDeadline()
{
    m_deadline.start(m_options.patience, [this] {
        const Error why(ErrorCode::TimedOut, "The request did not arrive in time.");
        if (m_reader.isMidMessage()) {
            refuse(408, why);
        } else {
            m_stream.close(why);
        }
    });
}

void HttpServerConnection::refuse(int status, const Error& why)
{
    m_deadline.cancel();
    const HttpResponse refusal{status, {{"Content-Type", "text/plain; charset=utf-8"}}, std::string(why.what()) + '\n'};
    m_stream.send(writeResponse(refusal, false, false));
    m_stream.close(why);
}

} // namespace muster::transport::detail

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
