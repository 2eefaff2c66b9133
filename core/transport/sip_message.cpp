#include "transport/sip_message.h"

#include "base/error.h"
#include "transport/detail/sip_reader.h"
#include "transport/detail/syntax.h"

#include <algorithm>
#include <limits>

namespace muster::transport {
namespace {

std::string_view sipReason(int status)
{
    switch (status) {
    case 100: return "Trying";
    case 200: return "OK";
    case 202: return "Accepted";
    case 400: return "Bad Request";
    case 401: return "Unauthorized";
    case 403: return "Forbidden";
    case 404: return "Not Found";
    case 405: return "Method Not Allowed";
    case 406: return "Not Acceptable";
    case 408: return "Request Timeout";
    case 412: return "Conditional Request Failed";
    case 413: return "Request Entity Too Large";
    case 415: return "Unsupported Media Type";
    case 420: return "Bad Extension";
    case 423: return "Interval Too Brief";
    case 480: return "Temporarily Unavailable";
    case 481: return "Call/Transaction Does Not Exist";
    case 486: return "Busy Here";
    case 488: return "Not Acceptable Here";
    case 489: return "Bad Event";
    case 500: return "Server Internal Error";
    case 501: return "Not Implemented";
    case 503: return "Service Unavailable";
    case 504: return "Server Time-out";
    case 513: return "Message Too Large";
    case 603: return "Decline";
    default: return "";
    }
}

std::string startLineOf(const SipMessage& message)
{
    if (message.isRequest()) {
        if (!detail::isToken(message.method) || !detail::isOneWord(message.uri)) {
            throw Error(ErrorCode::InvalidValue,
                        "A SIP request needs a method and a URI, both without spaces or line breaks.");
        }
        return message.method + ' ' + message.uri + " SIP/2.0";
    }
    if (message.status < 100 || message.status > 699 || !detail::isOneLine(message.reason)) {
        throw Error(ErrorCode::InvalidValue, "A SIP response needs a status from 100 to 699 and a one-line reason.");
    }
    return "SIP/2.0 " + std::to_string(message.status) + ' ' + message.reason;
}

bool fitsInBrackets(std::string_view uri)
{
    return detail::isOneWord(uri) && uri.find_first_of("<>\"") == std::string_view::npos;
}

} // namespace

SipMessage sipRequest(std::string method, std::string uri, std::string_view from)
{
    SipMessage request{.method = std::move(method), .uri = std::move(uri)};
    request.headers.add("From", nameAddr(from));
    request.headers.add("To", nameAddr(request.uri));
    return request;
}

SipMessage responseTo(const SipMessage& request, int status)
{
    SipMessage response{.status = status, .reason = std::string(sipReason(status))};
    for (const char* name : {"Via", "From", "To", "Call-ID", "CSeq"}) {
        for (std::string& value : request.headers.values(name)) {
            response.headers.add(name, std::move(value));
        }
    }
    return response;
}

std::string toWire(const SipMessage& message)
{
    std::string wire = startLineOf(message).append(detail::crlf);
    wire.reserve(message.body.size() + 1024);
    for (const Header& field : message.headers) {
        if (!sameHeaderName(field.name, "Content-Length")) {
            detail::writeField(wire, field.name, field.value);
        }
    }
    detail::writeField(wire, "Content-Length", std::to_string(message.body.size()));
    wire.append(detail::crlf).append(message.body);
    return wire;
}

SipMessage fromWire(std::string_view wire)
{
    const std::size_t end = wire.find(detail::blankLine);
    if (end == std::string_view::npos) {
        throw Error(ErrorCode::Malformed, "The SIP message's header has no end.");
    }
    SipMessage message = detail::readSipHead(wire.substr(0, end + detail::crlf.size()));
    const std::string_view rest = wire.substr(end + detail::blankLine.size());
    const std::size_t size = message.headers.has("Content-Length")
                                 ? detail::declaredBodySize(message.headers, std::string_view::npos)
                                 : rest.size();
    if (size > rest.size()) {
        throw Error(ErrorCode::Malformed, "The SIP message's body is cut short.");
    }
    message.body = rest.substr(0, size);
    return message;
}

std::string nameAddr(std::string_view uri)
{
    if (!fitsInBrackets(uri)) {
        throw Error(ErrorCode::InvalidValue,
                    "A URI for a SIP message is empty, or holds a space, a line break, a quote or an angle bracket.");
    }
    return '<' + std::string(uri) + '>';
}

std::string uriOf(std::string_view address)
{
    const std::string_view front = detail::trimmed(address.substr(0, detail::findUnquoted(address, ';')));
    std::string_view uri = front;
    if (const std::size_t open = detail::findUnquoted(front, '<');
        open != std::string_view::npos && front.ends_with('>')) {
        uri = front.substr(open + 1, front.size() - open - 2);
    }
    if (!fitsInBrackets(uri) || !detail::isUri(std::string(uri))) {
        throw Error(ErrorCode::Malformed, "An address in the SIP message is missing or holds no URI.");
    }
    return std::string(uri);
}

std::optional<std::string> parameterOf(std::string_view value, std::string_view name)
{
    const std::size_t first = detail::findUnquoted(value, ';');
    if (first == std::string_view::npos) {
        return std::nullopt;
    }
    for (const std::string_view parameter : detail::splitUnquoted(value.substr(first), ';')) {
        const std::size_t equals = parameter.find('=');
        if (detail::equalIgnoringCase(detail::trimmed(parameter.substr(0, equals)), name)) {
            return equals == std::string_view::npos ? std::string()
                                                    : detail::unquoted(detail::trimmed(parameter.substr(equals + 1)));
        }
    }
    return std::nullopt;
}

std::string quotedString(std::string_view text)
{
    std::string quoted = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') {
            quoted += '\\';
        }
        quoted += detail::isControl(c) ? ' ' : c;
    }
    return quoted + '"';
}

std::string randomToken(crypto::Random& random)
{
    return toHex(random.bytes(12));
}

CSeq cseqOf(const SipMessage& message)
{
    std::optional<CSeq> cseq = detail::readCSeq(message.headers.value("CSeq"));
    if (!cseq) {
        throw Error(ErrorCode::Malformed, "The SIP message has no CSeq with a number and a method.");
    }
    return std::move(*cseq);
}

std::optional<std::uint32_t> expiresOf(const SipMessage& message)
{
    if (!message.headers.has("Expires")) {
        return std::nullopt;
    }
    const std::optional<std::uint64_t> seconds = detail::decimal(message.headers.value("Expires"));
    if (!seconds) {
        throw Error(ErrorCode::Malformed, "The Expires field of the SIP message is not a number of seconds.");
    }
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(*seconds, std::numeric_limits<std::uint32_t>::max()));
}

void addWarning(SipMessage& response, std::string_view host, std::string_view text)
{
    // A cause may quote what a peer sent, and must not push the response over the peer's limit on its head.
    constexpr std::size_t longestText = 1024;
    std::size_t length = std::min(text.size(), longestText);
    while (length > 0 && length < text.size() && (static_cast<unsigned char>(text[length]) & 0xc0) == 0x80) {
        --length;
    }
    response.headers.add("Warning", "399 " + std::string(host) + ' ' + quotedString(text.substr(0, length)));
}

std::optional<std::string> warningOf(const SipMessage& response)
{
    for (const std::string& warning : response.headers.items("Warning")) {
        const std::vector<std::string_view> words = detail::splitUnquoted(warning, ' ');
        if (words.size() == 3 && words[0].size() == 3 && detail::decimal(words[0]) && words[2].starts_with('"')) {
            return detail::unquoted(words[2]);
        }
    }
    return std::nullopt;
}

} // namespace muster::transport
