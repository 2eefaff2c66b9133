#include "transport/detail/syntax.h"

#include "base/error.h"
#include "transport/limits.h"

#include <algorithm>
#include <charconv>
#include <limits>

namespace muster::transport::detail {

namespace {

char lowerLetter(char c)
{
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

bool isAlphanumericOr(std::string_view text, std::string_view marks)
{
    return !text.empty() && std::ranges::all_of(text, [marks](char c) {
        return isAlphanumeric(c) || marks.find(c) != std::string_view::npos;
    });
}

std::string_view takeLine(std::string_view& lines)
{
    const std::string_view line = lines.substr(0, lines.find(crlf));
    lines.remove_prefix(std::min(lines.size(), line.size() + crlf.size()));
    return line;
}

} // namespace

bool isControl(char c)
{
    return static_cast<unsigned char>(c) < 0x20 || c == 0x7f;
}

bool isAlphanumeric(char c)
{
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool isToken(std::string_view text)
{
    return isAlphanumericOr(text, "-.!#$%&'*+^_`|~");
}

bool isOneWord(std::string_view text)
{
    return !text.empty() && std::ranges::none_of(text, [](char c) { return c == ' ' || isControl(c); });
}

bool isOneLine(std::string_view text)
{
    return std::ranges::none_of(text, [](char c) { return c != '\t' && isControl(c); });
}

bool isHost(std::string_view text)
{
    if (text.find(':') != std::string_view::npos) {
        return std::ranges::count(text, ':') >= 2 &&
               text.find_first_not_of("0123456789abcdefABCDEF:.") == std::string_view::npos;
    }
    constexpr std::size_t longestName = 253;
    return isAlphanumericOr(text, "-._") && text.front() != '.' && text.size() <= longestName;
}

void requireHost(std::string_view text)
{
    if (!isHost(text)) {
        throw Error(ErrorCode::InvalidValue, "\"" + std::string(text) + "\" is neither a host name nor an IP address.",
                    "Write it like site.example.org or 192.0.2.1, without a port.");
    }
}

std::string authorityOf(const std::string& host, std::uint16_t port)
{
    return (host.find(':') == std::string::npos ? host : '[' + host + ']') + ':' + std::to_string(port);
}

std::string lowerCase(std::string_view text)
{
    std::string lower(text);
    std::ranges::transform(lower, lower.begin(), lowerLetter);
    return lower;
}

bool equalIgnoringCase(std::string_view a, std::string_view b)
{
    return std::ranges::equal(a, b, {}, lowerLetter, lowerLetter);
}

std::string_view trimmed(std::string_view text)
{
    const std::size_t first = text.find_first_not_of(" \t");
    if (first == std::string_view::npos) {
        return {};
    }
    return text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

std::optional<std::uint64_t> decimal(std::string_view text)
{
    if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) {
        return std::nullopt;
    }
    std::uint64_t value = std::numeric_limits<std::uint64_t>::max();
    std::from_chars(text.data(), text.data() + text.size(), value);
    return value;
}

std::size_t findUnquoted(std::string_view text, char wanted)
{
    char closer = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if (closer == '"' && c == '\\') {
            ++i;
        } else if (closer != 0) {
            closer = c == closer ? '\0' : closer;
        } else if (c == wanted) {
            return i;
        } else if (c == '"') {
            closer = '"';
        } else if (c == '<') {
            closer = '>';
        }
    }
    return std::string_view::npos;
}

std::vector<std::string_view> splitUnquoted(std::string_view text, char separator)
{
    std::vector<std::string_view> pieces;
    while (!text.empty()) {
        const std::string_view piece = text.substr(0, findUnquoted(text, separator));
        text.remove_prefix(std::min(text.size(), piece.size() + 1));
        if (!trimmed(piece).empty()) {
            pieces.push_back(trimmed(piece));
        }
    }
    return pieces;
}

std::string unquoted(std::string_view text)
{
    if (!text.starts_with('"')) {
        return std::string(text);
    }
    std::string content;
    for (std::size_t i = 1; i < text.size() && text[i] != '"'; ++i) {
        if (text[i] == '\\' && i + 1 < text.size()) {
            ++i;
        }
        content += text[i];
    }
    return content;
}

Headers readFields(std::string_view lines)
{
    Headers headers;
    while (!lines.empty()) {
        const std::string_view line = takeLine(lines);
        const std::size_t colon = line.find(':');
        if (colon == std::string_view::npos) {
            throw Error(ErrorCode::Malformed, "A header field of the message has no colon.");
        }
        const std::string_view name = trimmed(line.substr(0, colon));
        std::string value(trimmed(line.substr(colon + 1)));
        while (lines.starts_with(' ') || lines.starts_with('\t')) {
            value.append(value.empty() ? "" : " ").append(trimmed(takeLine(lines)));
        }
        if (!isToken(name) || !isOneLine(value)) {
            throw Error(ErrorCode::Malformed, "A header field of the message holds a character that it may not.");
        }
        if (headers.size() == limits::headerFields) {
            throw Error(ErrorCode::TooLarge,
                        "The message has more than " + std::to_string(limits::headerFields) + " header fields.");
        }
        headers.add(std::string(name), std::move(value));
    }
    return headers;
}

void writeField(std::string& to, std::string_view name, std::string_view value)
{
    to.append(name).append(": ").append(value).append(crlf);
}

void discardFront(std::string& buffer, std::size_t count)
{
    if (count >= buffer.size()) {
        std::string().swap(buffer);
    } else {
        buffer.erase(0, count);
    }
}

} // namespace muster::transport::detail
