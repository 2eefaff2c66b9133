#include "transport/sip_message.h"

#include "base/error.h"
#include "transport/detail/sip_reader.h"
#include "transport/detail/syntax.h"
#include "transport/sip_fields.h"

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

} // namespace muster::transport
