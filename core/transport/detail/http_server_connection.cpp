#include "transport/detail/http_server_connection.h"

#include "transport/detail/syntax.h"

#include <utility>

namespace muster::transport::detail {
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
