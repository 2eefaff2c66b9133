#pragma once

#include "transport/headers.h"

namespace muster::transport {

/// A SIP request or response (RFC 3261). URIs, header values and the body travel octet for octet, UTF-8 included.
struct SipMessage {
    /// Of a request.
    std::string method;
    std::string uri;
    /// Of a response.
    int status = 0;
    std::string reason;

    Headers headers;
    std::string body;

    bool isRequest() const { return status == 0; }
    bool isSuccess() const { return status >= 200 && status < 300; }
};

/// A request outside any dialog, from the URI `from`, with `uri` as both its Request-URI and its `To`.
SipMessage sipRequest(std::string method, std::string uri, std::string_view from);

/// Copies `Via`, `From`, `To`, `Call-ID` and `CSeq`. The reason phrase is the standard's.
SipMessage responseTo(const SipMessage& request, int status);

/// With the true `Content-Length`. Throws `InvalidValue` for a start line that would not read back as it was meant.
std::string toWire(const SipMessage& message);
/// One whole message, as in a datagram or a `message/sip` body, which needs no `Content-Length`. Throws `Malformed` or
/// `TooLarge`.
SipMessage fromWire(std::string_view wire);

} // namespace muster::transport
