#pragma once

#include "crypto/random.h"
#include "transport/headers.h"

#include <cstdint>
#include <optional>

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

// The values of SIP header fields (RFC 3261 section 25). Each function takes one item of a comma-separated list.

/// `<uri>`. Throws `InvalidValue` if the URI is empty or holds white space, control characters, quotes or brackets.
std::string nameAddr(std::string_view uri);

/// The URI of `"Ann" <sip:ann@example.org>;tag=1` or `sip:ann@example.org;tag=1`, as written. Throws `Malformed`.
std::string uriOf(std::string_view address);

/// A header parameter, such as `tag`, `expires`, `boundary` or the feature tag `+g.3gpp.mcptt`, without its quotes.
/// Empty if it has no value; nothing if it is absent. Parameters of a URI in angle brackets are not the header's.
std::optional<std::string> parameterOf(std::string_view value, std::string_view name);

/// In quotes, with quotes and backslashes escaped, and a space in place of each control character.
std::string quotedString(std::string_view text);

/// 96 random bits in hex, for a tag, a Call-ID or an entity tag.
std::string randomToken(crypto::Random& random);

struct CSeq {
    std::uint32_t number = 0;
    std::string method;
};

/// Throws `Malformed`, though never for a message that an endpoint received.
CSeq cseqOf(const SipMessage& message);

/// The `Expires` field in seconds, at most 2^32 - 1. Throws `Malformed` if it is there and is no number.
std::optional<std::uint32_t> expiresOf(const SipMessage& message);

/// Adds `Warning: 399 host "text"`. Any text is safe; a very long one is cut short.
void addWarning(SipMessage& response, std::string_view host, std::string_view text);

/// The text of the first well-formed `Warning`.
std::optional<std::string> warningOf(const SipMessage& response);

} // namespace muster::transport
