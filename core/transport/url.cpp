#include "transport/url.h"

#include "base/error.h"
#include "transport/detail/syntax.h"
#include "transport/limits.h"

#include <algorithm>
#include <charconv>
#include <limits>

namespace muster::transport {

namespace {

[[noreturn]] void refuseUrl(const std::string& fault)
{
    // The text is not quoted, since it may hold a password.
    throw Error(ErrorCode::InvalidValue, "The URL " + fault + '.', "Write it like https://site.example.org:8443/path.");
}

void readAuthority(Url& url, std::string_view authority)
{
    const bool bracketed = authority.starts_with('[');
    const std::size_t hostEnd = authority.find(bracketed ? ']' : ':');
    if (bracketed && hostEnd == std::string_view::npos) {
        refuseUrl("has no closing bracket");
    }
    url.host = detail::lowerCase(bracketed ? authority.substr(1, hostEnd - 1) : authority.substr(0, hostEnd));
    if (authority.find('@') != std::string_view::npos || !detail::isHost(url.host)) {
        refuseUrl("does not name just a host and a port");
    }
    const std::string_view rest = authority.substr(url.host.size() + (bracketed ? 2 : 0));
    if (rest.empty() && url.scheme == "https") {
        url.port = 443;
        return;
    }
    const std::uint64_t port = rest.starts_with(':') ? detail::decimal(rest.substr(1)).value_or(0) : 0;
    if (port == 0 || port > std::numeric_limits<std::uint16_t>::max()) {
        refuseUrl("has no port from 1 to 65535");
    }
    url.port = static_cast<std::uint16_t>(port);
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
    text = text.substr(0, text.find('#'));
    const std::size_t schemeEnd = text.find("://");
    if (schemeEnd == std::string_view::npos || !detail::isToken(text.substr(0, schemeEnd))) {
        refuseUrl("does not start with a scheme");
    }
    Url url{.scheme = detail::lowerCase(text.substr(0, schemeEnd))};
    text.remove_prefix(schemeEnd + 3);
    if (const std::size_t mark = text.find('?'); mark != std::string_view::npos) {
        url.query = text.substr(mark + 1);
        text = text.substr(0, mark);
    }
    const std::string_view authority = text.substr(0, text.find('/'));
    readAuthority(url, authority);
    url.path = text.substr(authority.size());
    return url;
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
    constexpr std::string_view unreserved = "-._~";
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string encoded;
    for (const char c : text) {
        if (detail::isAlphanumeric(c) || unreserved.find(c) != std::string_view::npos ||
            keep.find(c) != std::string_view::npos) {
            encoded += c;
        } else {
            const auto octet = static_cast<unsigned char>(c);
            encoded += {'%', digits[octet >> 4], digits[octet & 0x0f]};
        }
    }
    return encoded;
}

std::string percentDecode(std::string_view text)
{
    std::string decoded;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '%') {
            decoded += text[i];
            continue;
        }
        const std::string digits(text.substr(i + 1, 2));
        const char* end = digits.data() + digits.size();
        unsigned char octet = 0;
        if (digits.size() != 2 || std::from_chars(digits.data(), end, octet, 16).ptr != end) {
            throw Error(ErrorCode::Malformed, "A percent sign is not followed by two hexadecimal digits.");
        }
        decoded += static_cast<char>(octet);
        i += 2;
    }
    return decoded;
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
