#include "transport/detail/http_wire.h"

#include "base/error.h"
#include "transport/detail/syntax.h"
#include "transport/limits.h"

#include <boost/beast/http/basic_parser.hpp>
#include <boost/beast/http/status.hpp>

#include <utility>

namespace muster::transport::detail {

namespace http = boost::beast::http;

/// Reads one message. It hides that Beast has one type for requests and another for responses.
class HttpParser {
public:
    virtual ~HttpParser() = default;
    /// Returns how much of the data it has used.
    virtual std::size_t take(std::string_view data) = 0;
    virtual void takeEnd() = 0;
    virtual bool hasHead() const = 0;
    virtual bool isWhole() const = 0;

    HttpFrame frame;
};

namespace {

[[noreturn]] void refuseLargeHead()
{
    throw Error(ErrorCode::TooLarge, "The HTTP message's header is over " + std::to_string(limits::head) +
                                         " octets or " + std::to_string(limits::headerFields) + " fields.");
}

template <bool IsRequest>
class BeastParser final : public HttpParser, private http::basic_parser<IsRequest> {
public:
    BeastParser(std::size_t maxBody, bool bodiless) : m_maxBody(maxBody)
    {
        this->header_limit(limits::head);
        this->body_limit(maxBody);
        this->skip(bodiless);
    }

    std::size_t take(std::string_view data) override
    {
        std::size_t used = 0;
        Fault fault;
        while (!fault && used < data.size() && !isWhole()) {
            const bool inHead = !hasHead();
            const std::size_t step =
                this->put(boost::asio::const_buffer(data.data() + used, data.size() - used), fault);
            used += step;
            m_headSize += inHead ? step : 0;
        }
        // Beast's own limit covers neither a head that comes in pieces, nor chunk headers and trailers.
        const bool starved = fault == http::error::need_more;
        if (fault == http::error::header_limit || m_headSize > limits::head ||
            (starved && data.size() - used > limits::head)) {
            refuseLargeHead();
        }
        if (fault == http::error::body_limit) {
            refuseLargeBody();
        }
        if (fault && !starved) {
            throw Error(ErrorCode::Malformed, "The HTTP message is damaged: " + fault.message() + '.');
        }
        return used;
    }

    void takeEnd() override
    {
        Fault ignored;
        if (hasHead()) {
            this->put_eof(ignored);
        }
    }

    bool hasHead() const override { return this->is_header_done(); }
    bool isWhole() const override { return this->is_done(); }

private:
    using Fault = boost::beast::error_code;
    using Text = boost::beast::string_view;

    [[noreturn]] void refuseLargeBody() const
    {
        throw Error(ErrorCode::TooLarge, "The HTTP message's body is over " + std::to_string(m_maxBody) + " octets.");
    }

    void on_request_impl(http::verb, Text method, Text target, int, Fault&) override
    {
        frame.method = method;
        frame.target = target;
    }

    void on_response_impl(int status, Text, int, Fault&) override { frame.status = status; }

    void on_field_impl(http::field, Text name, Text value, Fault& fault) override
    {
        if (hasHead()) {
            return; // A trailer must not pass for a header field.
        }
        if (frame.headers.size() == limits::headerFields) {
            fault = http::error::header_limit;
        } else if (!isToken(name) || !isOneLine(value)) {
            fault = http::error::bad_value;
        } else {
            frame.headers.add(name, value);
        }
    }

    void on_header_impl(Fault& fault) override
    {
        frame.keepAlive = this->keep_alive();
        if (frame.headers.has("Transfer-Encoding") && !this->chunked()) {
            fault = http::error::bad_transfer_encoding;
        }
    }

    std::size_t on_body_impl(Text data, Fault&) override
    {
        frame.body.append(data.data(), data.size());
        return data.size();
    }

    std::size_t on_chunk_body_impl(std::uint64_t, Text data, Fault& fault) override
    {
        return on_body_impl(data, fault);
    }
    void on_body_init_impl(const boost::optional<std::uint64_t>& length, Fault&) override
    {
        // Memory is reserved for an announced length only if the peer is a server that has proved who it is.
        if (length && frame.status != 0) {
            frame.body.reserve(*length);
        }
    }
    void on_chunk_header_impl(std::uint64_t, Text, Fault&) override {}
    void on_finish_impl(Fault&) override {}

    std::size_t m_maxBody;
    std::size_t m_headSize = 0;
};

void writeCallersFields(std::string& wire, const Headers& headers)
{
    for (const Header& field : headers) {
        if (!sameHeaderName(field.name, "Host") && !sameHeaderName(field.name, "Content-Length") &&
            !sameHeaderName(field.name, "Transfer-Encoding") && !sameHeaderName(field.name, "Connection")) {
            writeField(wire, field.name, field.value);
        }
    }
}

} // namespace

HttpReader::HttpReader(std::size_t maxBody) : m_maxBody(maxBody) {}

HttpReader::~HttpReader() = default;

std::optional<HttpFrame> HttpReader::next(Expect expected)
{
    if (m_buffer.empty()) {
        return std::nullopt;
    }
    if (!m_parser && expected == Expect::Request) {
        m_parser = std::make_unique<BeastParser<true>>(m_maxBody, false);
    } else if (!m_parser) {
        m_parser = std::make_unique<BeastParser<false>>(m_maxBody, expected == Expect::ResponseToHead);
    }
    discardFront(m_buffer, m_parser->take(m_buffer));
    if (!m_parser->isWhole()) {
        return std::nullopt;
    }
    return std::move(std::exchange(m_parser, nullptr)->frame);
}

std::optional<HttpFrame> HttpReader::finish()
{
    if (m_parser) {
        m_parser->takeEnd();
    }
    if (!m_parser || !m_parser->isWhole()) {
        return std::nullopt;
    }
    return std::move(std::exchange(m_parser, nullptr)->frame);
}

const HttpFrame* HttpReader::partial() const
{
    return m_parser && m_parser->hasHead() ? &m_parser->frame : nullptr;
}

std::string writeRequest(const HttpRequest& request, std::string_view authority)
{
    if (!isToken(request.method) || !isOneWord(request.target) || !request.target.starts_with('/')) {
        throw Error(ErrorCode::InvalidValue,
                    "An HTTP request needs a method, and a path that starts with a slash and is percent-encoded.");
    }
    std::string wire = request.method + ' ' + request.target + " HTTP/1.1\r\n";
    writeField(wire, "Host", authority);
    writeCallersFields(wire, request.headers);
    if (!request.body.empty() || (request.method != "GET" && request.method != "HEAD")) {
        writeField(wire, "Content-Length", std::to_string(request.body.size()));
    }
    wire.append(crlf).append(request.body);
    return wire;
}

std::string writeResponse(const HttpResponse& response, bool toHead, bool keepAlive)
{
    const std::string reason = http::obsolete_reason(http::int_to_status(static_cast<unsigned>(response.status)));
    std::string wire = "HTTP/1.1 " + std::to_string(response.status) + ' ' + reason + "\r\n";
    writeCallersFields(wire, response.headers);
    writeField(wire, "Connection", keepAlive ? "keep-alive" : "close");
    const bool mayHaveBody = response.status != 204 && response.status != 304;
    if (mayHaveBody) {
        writeField(wire, "Content-Length", std::to_string(response.body.size()));
    }
    wire.append(crlf);
    if (mayHaveBody && !toHead) {
        wire.append(response.body);
    }
    return wire;
}

} // namespace muster::transport::detail
