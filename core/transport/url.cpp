#include "transport/url.h"

#include "base/error.h"
#include "transport/detail/syntax.h"
#include "transport/limits.h"

#include <boost/url/encode.hpp>
#include <boost/url/parse.hpp>
#include <boost/url/pct_string_view.hpp>
#include <boost/url/rfc/unreserved_chars.hpp>

#include <algorithm>

namespace muster::transport {

namespace {

[[noreturn]] void refuseUrl(const std::string& fault)
{
    // The text is not quoted, since it may hold a password.
    throw Error(ErrorCode::InvalidValue, "The URL " + fault + '.', "Write it like https://site.example.org:8443/path.");
}

std::string formDecode(std::string_view text)
{
    std::string spaced(text);
    std::ranges::replace(spaced, '+', ' ');
    return percentDecode(spaced);
}

} // namespace

Url Url::parse(std::string_view text)
{
    if (!detail::isOneWord(text)) {
        refuseUrl("is empty or holds a space or a control character");
    }
    const auto parsed = boost::urls::parse_uri(text);
    if (!parsed || !parsed->has_authority()) {
        refuseUrl(text.find("://") == std::string_view::npos ? "does not start with a scheme" : "is not well formed");
    }
    const std::string host = detail::lowerCase(parsed->host_address());
    if (parsed->has_userinfo() || !detail::isHost(host)) {
        refuseUrl("does not name just a host and a port");
    }
    // Boost 1.81 ends the host after any IP address, and takes the rest for a path. An escaped dot makes it read all of
    // a name such as 192.0.2.1.example.org.
    if (!parsed->encoded_path().empty() && !parsed->is_path_absolute()) {
        if (parsed->host_type() != boost::urls::host_type::ipv4 || parsed->has_port()) {
            refuseUrl("does not name just a host and a port");
        }
        return parse(std::string(text).replace(text.find('.', parsed->scheme().size()), 1, "%2E"));
    }
    const bool hasDefaultPort = !parsed->has_port() && parsed->scheme_id() == boost::urls::scheme::https;
    // Boost 1.81 lets a port number that is too large wrap round.
    const std::uint64_t port = hasDefaultPort ? 443 : detail::decimal(parsed->port()).value_or(0);
    if (port == 0 || port > UINT16_MAX) {
        refuseUrl("has no port from 1 to 65535");
    }
    return {detail::lowerCase(parsed->scheme()), host, static_cast<std::uint16_t>(port),
            std::string(parsed->encoded_path()), std::string(parsed->encoded_query())};
}

std::string Url::authority() const
{
    return detail::authorityOf(host, port);
}

std::string Url::toString() const
{
    return scheme + "://" + authority() + path + (query.empty() ? "" : '?' + query);
}

std::string percentEncode(std::string_view text, std::string_view keep)
{
    return boost::urls::encode(text, boost::urls::unreserved_chars + std::string(keep).c_str());
}

std::string percentDecode(std::string_view text)
{
    const auto encoded = boost::urls::make_pct_string_view(text);
    if (!encoded) {
        throw Error(ErrorCode::Malformed, "A percent sign is not followed by two hexadecimal digits.");
    }
    return encoded->decode();
}

std::string encodeForm(const Form& form)
{
    std::string text;
    for (const auto& [name, value] : form) {
        text.append(text.empty() ? "" : "&").append(percentEncode(name)).append("=").append(percentEncode(value));
    }
    return text;
}

Form decodeForm(std::string_view text)
{
    Form form;
    while (!text.empty()) {
        const std::string_view field = text.substr(0, text.find('&'));
        text.remove_prefix(std::min(text.size(), field.size() + 1));
        if (field.empty()) {
            continue;
        }
        if (form.size() == limits::formFields) {
            throw Error(ErrorCode::TooLarge,
                        "The form has more than " + std::to_string(limits::formFields) + " fields.");
        }
        const std::string_view name = field.substr(0, field.find('='));
        const std::string_view value = field.substr(std::min(field.size(), name.size() + 1));
        if (!form.emplace(formDecode(name), formDecode(value)).second) {
            throw Error(ErrorCode::Malformed, "A field appears twice in the form.");
        }
    }
    return form;
}

} // namespace muster::transport
