#pragma once

#include "transport/headers.h"

#include <cstdint>
#include <optional>

/// The lexical rules that SIP, MIME and HTTP share. None depends on the locale.
namespace muster::transport::detail {

constexpr std::string_view crlf = "\r\n";
constexpr std::string_view blankLine = "\r\n\r\n";

bool isControl(char c);
bool isAlphanumeric(char c);
bool isToken(std::string_view text);
/// Not empty, and without spaces or control characters.
bool isOneWord(std::string_view text);
/// Without control characters other than tabs.
bool isOneLine(std::string_view text);
/// Made of the characters of an ASCII host name or of an IP address.
bool isHost(std::string_view text);
/// Throws `InvalidValue` unless `isHost`.
void requireHost(std::string_view text);
/// `host:port`, with brackets round an IPv6 host.
std::string authorityOf(const std::string& host, std::uint16_t port);

std::string lowerCase(std::string_view text);
bool equalIgnoringCase(std::string_view a, std::string_view b);
std::string_view trimmed(std::string_view text);
/// Digits only. A number too great for the type reads as its maximum.
std::optional<std::uint64_t> decimal(std::string_view text);

/// The first `wanted` that stands outside quotes and angle brackets, or `npos`.
std::size_t findUnquoted(std::string_view text, char wanted);
/// The trimmed pieces between such separators, without the empty ones.
std::vector<std::string_view> splitUnquoted(std::string_view text, char separator);
/// The content of the quoted string that `text` starts with; other text as it is.
std::string unquoted(std::string_view text);

/// Reads `Name: value` lines, and unfolds them. Throws `Malformed` or `TooLarge`.
Headers readFields(std::string_view lines);
void writeField(std::string& to, std::string_view name, std::string_view value);

/// Drops the first `count` octets, and gives the memory back if nothing is left.
void discardFront(std::string& buffer, std::size_t count);

} // namespace muster::transport::detail
