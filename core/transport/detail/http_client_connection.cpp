#include "transport/detail/http_client_connection.h"

#include <utility>

namespace muster::transport::detail {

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
