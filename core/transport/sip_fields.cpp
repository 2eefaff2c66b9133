#include "transport/sip_fields.h"

#include "base/error.h"
#include "transport/detail/sip_grammar.h"
#include "transport/detail/syntax.h"

#include <algorithm>
#include <limits>

namespace muster::transport {

namespace {

bool fitsInBrackets(std::string_view uri)
{
    return detail::isOneWord(uri) && uri.find_first_of("<>\"") == std::string_view::npos;
}

} // namespace

std::string nameAddr(std::string_view uri)
{
    if (!fitsInBrackets(uri)) {
        throw Error(ErrorCode::InvalidValue,
                    "A URI for a SIP message is empty, or holds a space, a line break, a quote or an angle bracket.");
    }
    return '<' + std::string(uri) + '>';
}

std::string uriOf(std::string_view address)
{
    const std::string_view front = detail::trimmed(address.substr(0, detail::findUnquoted(address, ';')));
    std::string_view uri = front;
    if (const std::size_t open = detail::findUnquoted(front, '<');
        open != std::string_view::npos && front.ends_with('>')) {
        uri = front.substr(open + 1, front.size() - open - 2);
    }
    if (!fitsInBrackets(uri) || !detail::isUri(std::string(uri))) {
        throw Error(ErrorCode::Malformed, "An address in the SIP message is missing or holds no URI.");
    }
    return std::string(uri);
}

std::optional<std::string> parameterOf(std::string_view value, std::string_view name)
{
    const std::size_t first = detail::findUnquoted(value, ';');
    if (first == std::string_view::npos) {
        return std::nullopt;
    }
    for (const std::string_view parameter : detail::splitUnquoted(value.substr(first), ';')) {
        const std::size_t equals = parameter.find('=');
        if (detail::equalIgnoringCase(detail::trimmed(parameter.substr(0, equals)), name)) {
            return equals == std::string_view::npos ? std::string()
                                                    : detail::unquoted(detail::trimmed(parameter.substr(equals + 1)));
        }
    }
    return std::nullopt;
}

std::string quotedString(std::string_view text)
{
    std::string quoted = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') {
            quoted += '\\';
        }
        quoted += detail::isControl(c) ? ' ' : c;
    }
    return quoted + '"';
}

std::string randomToken(crypto::Random& random)
{
    return toHex(random.bytes(12));
}

CSeq cseqOf(const SipMessage& message)
{
    std::optional<CSeq> cseq = detail::readCSeq(message.headers.value("CSeq"));
    if (!cseq) {
        throw Error(ErrorCode::Malformed, "The SIP message has no CSeq with a number and a method.");
    }
    return std::move(*cseq);
}

std::optional<std::uint32_t> expiresOf(const SipMessage& message)
{
    if (!message.headers.has("Expires")) {
        return std::nullopt;
    }
    const std::optional<std::uint64_t> seconds = detail::decimal(message.headers.value("Expires"));
    if (!seconds) {
        throw Error(ErrorCode::Malformed, "The Expires field of the SIP message is not a number of seconds.");
    }
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(*seconds, std::numeric_limits<std::uint32_t>::max()));
}

void addWarning(SipMessage& response, std::string_view host, std::string_view text)
{
    // A cause may quote what a peer sent, and must not push the response over the peer's limit on its head.
    constexpr std::size_t longestText = 1024;
    std::size_t length = std::min(text.size(), longestText);
    while (length > 0 && length < text.size() && (static_cast<unsigned char>(text[length]) & 0xc0) == 0x80) {
        --length;
    }
    response.headers.add("Warning", "399 " + std::string(host) + ' ' + quotedString(text.substr(0, length)));
}

std::optional<std::string> warningOf(const SipMessage& response)
{
    for (const std::string& warning : response.headers.items("Warning")) {
        const std::vector<std::string_view> words = detail::splitUnquoted(warning, ' ');
        if (words.size() == 3 && words[0].size() == 3 && detail::decimal(words[0]) && words[2].starts_with('"')) {
            return detail::unquoted(words[2]);
        }
    }
    return std::nullopt;
}

} // namespace muster::transport
