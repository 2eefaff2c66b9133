#pragma once

#include "crypto/random.h"
#include "transport/sip_message.h"

#include <cstdint>
#include <optional>

/// The values of SIP header fields (RFC 3261 section 25). Each function takes one item of a comma-separated list.
namespace muster::transport {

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
