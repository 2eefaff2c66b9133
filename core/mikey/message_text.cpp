#include "mikey/message_text.h"

#include "base/error.h"

#include <algorithm>

namespace muster::mikey {
namespace {

constexpr std::string_view whiteSpace = " \t\r\n";

bool isPrintableAscii(std::uint8_t octet)
{
    return octet >= 0x20 && octet < 0x7f;
}

bool skipPrefix(std::string_view& text, std::string_view prefix)
{
    text.remove_prefix(std::min(text.find_first_not_of(whiteSpace), text.size()));
    const bool found = text.starts_with(prefix);
    text.remove_prefix(found ? prefix.size() : 0);
    return found;
}

} // namespace

Bytes decodeMessage(ByteView input)
{
    // A message starts 01 1a, which is not text, and in base64 "ARo", which is not hexadecimal.
    std::string_view text = asText(input);
    skipPrefix(text, "\xef\xbb\xbf"); // A byte order mark
    const bool isText = std::ranges::all_of(
        text, [](char c) { return isPrintableAscii(c) || whiteSpace.find(c) != std::string_view::npos; });
    if (!isText) {
        return copyOf(input);
    }
    skipPrefix(text, "a=key-mgmt:");
    const bool isHex = !skipPrefix(text, "mikey ") &&
                       text.find_first_not_of("0123456789abcdefABCDEF \t\r\n") == std::string_view::npos;
    Bytes message = isHex ? fromHex(text) : fromBase64(text);
    if (message.empty()) {
        throw Error(ErrorCode::Malformed, "The MIKEY message is empty.");
    }
    return message;
}

std::string printableText(ByteView bytes)
{
    std::string text;
    for (const std::uint8_t octet : bytes) {
        if (isPrintableAscii(octet) && octet != '\\') {
            text += static_cast<char>(octet);
        } else {
            text += "\\x" + toHex({&octet, 1});
        }
    }
    return text;
}

} // namespace muster::mikey
