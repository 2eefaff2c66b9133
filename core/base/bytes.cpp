#include "base/bytes.h"

#include "base/error.h"

#include <algorithm>

namespace muster {
namespace {

constexpr std::string_view hexDigits = "0123456789abcdef";
constexpr std::string_view base64Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

bool isSpace(char c)
{
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

int hexValue(char c)
{
    if (c >= '0' && c <= '9') {
        return c - '0';
    }
    const int lower = c | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

int base64Value(char c)
{
    if (c >= 'A' && c <= 'Z') {
        return c - 'A';
    }
    if (c >= 'a' && c <= 'z') {
        return c - 'a' + 26;
    }
    if (c >= '0' && c <= '9') {
        return c - '0' + 52;
    }
    if (c == '+' || c == '-') {
        return 62;
    }
    return c == '/' || c == '_' ? 63 : -1;
}

// Packs digits of `width` bits into octets. A whole digit left over means that the text was cut short.
Bytes unpackDigits(std::string_view text, int width, int (*valueOf)(char), const char* form)
{
    Bytes bytes;
    bytes.reserve(text.size() * width / 8);
    unsigned pending = 0;
    int bits = 0;
    for (const char c : text) {
        if (isSpace(c)) {
            continue;
        }
        const int value = valueOf(c);
        if (value < 0) {
            throw Error(ErrorCode::Malformed, std::string("The text has a character that is not ") + form + '.');
        }
        pending = (pending << width) | static_cast<unsigned>(value);
        bits += width;
        if (bits >= 8) {
            bits -= 8;
            bytes.push_back(static_cast<std::uint8_t>(pending >> bits));
        }
    }
    if (bits >= width) {
        throw Error(ErrorCode::Malformed, std::string("The ") + form + " text ends in the middle of an octet.");
    }
    return bytes;
}

} // namespace

ByteView asBytes(std::string_view text)
{
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

std::string_view asText(ByteView bytes)
{
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

Bytes copyOf(ByteView bytes)
{
    return {bytes.begin(), bytes.end()};
}

void append(Bytes& to, ByteView bytes)
{
    to.insert(to.end(), bytes.begin(), bytes.end());
}

void appendInteger(Bytes& to, std::uint64_t value, std::size_t octets)
{
    while (octets-- > 0) {
        to.push_back(static_cast<std::uint8_t>(value >> (8 * octets)));
    }
}

void appendWithLength(Bytes& to, ByteView bytes)
{
    if (bytes.size() > 0xffff) {
        throw Error(ErrorCode::TooLarge, "A field is longer than its 2-octet length can say.");
    }
    appendInteger(to, bytes.size(), 2);
    append(to, bytes);
}

std::string toHex(ByteView bytes)
{
    std::string text(2 * bytes.size(), '\0');
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        text[2 * i] = hexDigits[bytes[i] >> 4];
        text[2 * i + 1] = hexDigits[bytes[i] & 15];
    }
    return text;
}

Bytes fromHex(std::string_view text)
{
    return unpackDigits(text, 4, hexValue, "hexadecimal");
}

std::string toBase64(ByteView bytes)
{
    std::string text((bytes.size() + 2) / 3 * 4, '=');
    for (std::size_t in = 0, out = 0; in < bytes.size(); in += 3, out += 4) {
        const std::size_t count = std::min<std::size_t>(3, bytes.size() - in);
        unsigned triple = 0;
        for (std::size_t i = 0; i < count; ++i) {
            triple |= static_cast<unsigned>(bytes[in + i]) << (16 - 8 * i);
        }
        for (std::size_t i = 0; i <= count; ++i) {
            text[out + i] = base64Digits[(triple >> (18 - 6 * i)) & 63];
        }
    }
    return text;
}

Bytes fromBase64(std::string_view text)
{
    while (!text.empty() && (text.back() == '=' || isSpace(text.back()))) {
        text.remove_suffix(1);
    }
    return unpackDigits(text, 6, base64Value, "base64");
}

} // namespace muster
