#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace muster::transport {

/// An absolute URL of the form `scheme://host[:port][/path][?query]` (RFC 3986).
struct Url {
    /// In lower case, as is the host. An IPv6 host has no brackets.
    std::string scheme;
    std::string host;
    /// 443 for `https` if none is written. Other schemes must name theirs.
    std::uint16_t port = 0;
    /// Still percent-encoded, as is the query. Empty, or starts with `/`.
    std::string path;
    std::string query;

    /// Drops a fragment. Throws `InvalidValue`, also for a URL with a user name.
    static Url parse(std::string_view text);

    /// `host:port`, with brackets round an IPv6 host.
    std::string authority() const;
    std::string toString() const;
    bool operator==(const Url&) const = default;
};

/// Encodes every octet but letters, digits, `-._~` and those in `keep`.
std::string percentEncode(std::string_view text, std::string_view keep = {});
/// Throws `Malformed`.
std::string percentDecode(std::string_view text);

/// The fields of a query or of an `application/x-www-form-urlencoded` body.
using Form = std::map<std::string, std::string, std::less<>>;

std::string encodeForm(const Form& form);
/// Throws `TooLarge`, or `Malformed`, also for a repeated field (RFC 6749 section 3.1).
Form decodeForm(std::string_view text);

} // namespace muster::transport
