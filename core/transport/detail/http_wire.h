#pragma once

#include "transport/http_message.h"

#include <memory>

/// HTTP/1.1 as octets (RFC 9112). Nothing here does I/O.
namespace muster::transport::detail {

/// A request or a response, as it was read.
struct HttpFrame {
    std::string method;
    std::string target;
    int status = 0;
    Headers headers;
    std::string body;
    bool keepAlive = false;
};

class HttpParser;

/// Cuts a stream into messages, with Boost.Beast's parser.
class HttpReader {
public:
    enum class Expect { Request, Response, ResponseToHead };

    explicit HttpReader(std::size_t maxBody);
    ~HttpReader();

    void feed(std::string_view data) { m_buffer += data; }
    /// The next whole message, if it is there. Throws `Malformed` or `TooLarge`, after which the stream is lost.
    std::optional<HttpFrame> next(Expect expected);
    /// At the clean end of the stream: the response whose body ran up to it, if that is what was being read.
    std::optional<HttpFrame> finish();

    /// The message under way, once its head is whole; otherwise null.
    const HttpFrame* partial() const;
    std::size_t buffered() const { return m_buffer.size(); }
    bool isMidMessage() const { return m_parser || !m_buffer.empty(); }

private:
    std::size_t m_maxBody;
    std::string m_buffer;
    std::unique_ptr<HttpParser> m_parser;
};

/// Throws `InvalidValue` for a bad method or target.
std::string writeRequest(const HttpRequest& request, std::string_view authority);
std::string writeResponse(const HttpResponse& response, bool toHead, bool keepAlive);

} // namespace muster::transport::detail
