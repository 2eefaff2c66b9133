#include "transport/detail/sip_reader.h"

#include "base/error.h"
#include "transport/detail/syntax.h"
#include "transport/limits.h"

#include <osipparser2/osip_parser.h>

#include <algorithm>
#include <limits>
#include <memory>
#include <new>
#include <utility>

namespace muster::transport::detail {
namespace {

/// Null if oSIP refuses the text.
template <typename Field>
std::unique_ptr<Field, void (*)(Field*)> parsedBy(int (*create)(Field**), int (*parse)(Field*, const char*),
                                                  void (*destroy)(Field*), const std::string& text)
{
    Field* created = nullptr;
    if (create(&created) != OSIP_SUCCESS) {
        throw std::bad_alloc();
    }
    std::unique_ptr<Field, void (*)(Field*)> field(created, destroy);
    if (text.empty() || !isOneLine(text) || parse(field.get(), text.c_str()) != OSIP_SUCCESS) {
        field.reset();
    }
    return field;
}

bool isAddress(const std::string& text)
{
    const auto address = parsedBy(osip_from_init, osip_from_parse, osip_from_free, text);
    return address && address->url != nullptr;
}

bool isVia(const std::string& text)
{
    return parsedBy(osip_via_init, osip_via_parse, osip_via_free, text) != nullptr;
}

SipMessage readStartLine(std::string_view line)
{
    const auto takeWord = [&line] {
        const std::string_view word = line.substr(0, line.find(' '));
        line.remove_prefix(std::min(line.size(), word.size() + 1));
        return word;
    };
    const std::string_view first = takeWord();
    const std::string_view second = takeWord();
    if (equalIgnoringCase(first, "SIP/2.0")) {
        const std::uint64_t status = decimal(second).value_or(0);
        if (second.size() == 3 && status >= 100 && status <= 699 && isOneLine(line)) {
            return {.status = static_cast<int>(status), .reason = std::string(line)};
        }
    } else if (isToken(first) && isOneWord(second) && equalIgnoringCase(line, "SIP/2.0")) {
        return {.method = std::string(first), .uri = std::string(second)};
    }
    throw Error(ErrorCode::Malformed, "The message starts with neither a request line nor a status line of SIP 2.0.");
}

Error headTooLarge()
{
    return {ErrorCode::TooLarge, "The SIP message's header is over " + std::to_string(limits::head) + " octets."};
}

/// Only the `Content-Length` of a head that cannot be read as a whole.
Headers lengthFieldsIn(std::string_view head)
{
    Headers fields;
    for (std::size_t end = head.find(crlf); end != std::string_view::npos; end = head.find(crlf)) {
        const std::string_view line = head.substr(0, end);
        if (const std::size_t colon = line.find(':');
            colon != std::string_view::npos && isToken(line.substr(0, 1)) &&
            sameHeaderName(trimmed(line.substr(0, colon)), "Content-Length")) {
            fields.add("Content-Length", std::string(trimmed(line.substr(colon + 1))));
        }
        head.remove_prefix(end + crlf.size());
    }
    return fields;
}

} // namespace

bool isUri(const std::string& text)
{
    return isOneWord(text) && parsedBy(osip_uri_init, osip_uri_parse, osip_uri_free, text);
}

std::optional<CSeq> readCSeq(const std::string& text)
{
    const auto cseq = parsedBy(osip_cseq_init, osip_cseq_parse, osip_cseq_free, text);
    if (!cseq || cseq->number == nullptr || cseq->method == nullptr) {
        return std::nullopt;
    }
    const std::optional<std::uint64_t> number = decimal(cseq->number);
    if (!number || *number > std::numeric_limits<std::uint32_t>::max() || !isToken(cseq->method)) {
        return std::nullopt;
    }
    return CSeq{static_cast<std::uint32_t>(*number), cseq->method};
}

std::optional<std::string_view> faultyPartOf(const SipMessage& message)
{
    const auto only = [&message](std::string_view name) {
        std::vector<std::string> values = message.headers.values(name);
        return values.size() == 1 ? std::move(values.front()) : std::string();
    };
    if (message.isRequest() && !isUri(message.uri)) {
        return "Request-URI";
    }
    if (const auto vias = message.headers.items("Via"); vias.empty() || !isVia(vias.front())) {
        return "Via";
    }
    for (const std::string_view name : {"From", "To"}) {
        if (!isAddress(only(name))) {
            return name;
        }
    }
    if (!isOneWord(only("Call-ID"))) {
        return "Call-ID";
    }
    if (const auto cseq = readCSeq(only("CSeq")); !cseq || (message.isRequest() && cseq->method != message.method)) {
        return "CSeq";
    }
    return std::nullopt;
}

SipMessage readSipHead(std::string_view text)
{
    if (text.size() + crlf.size() > limits::head) {
        throw headTooLarge();
    }
    const std::size_t fieldsStart = text.find(crlf) + crlf.size();
    SipMessage head = readStartLine(text.substr(0, fieldsStart - crlf.size()));
    head.headers = readFields(text.substr(fieldsStart));
    return head;
}

std::size_t declaredBodySize(const Headers& headers, std::size_t maxBody)
{
    const std::vector<std::string> lengths = headers.values("Content-Length");
    const std::optional<std::uint64_t> size = lengths.size() == 1 ? decimal(lengths.front()) : std::nullopt;
    if (!size) {
        throw Error(ErrorCode::Malformed, "The SIP message does not have exactly one Content-Length that is a number.");
    }
    if (*size > maxBody) {
        throw Error(ErrorCode::TooLarge, "The SIP message's body is over " + std::to_string(maxBody) + " octets.");
    }
    return *size;
}

void SipReader::feed(std::string_view data)
{
    m_buffer += data;
}

std::optional<SipMessage> SipReader::next()
{
    while ((m_head || readHead()) && unread().size() >= m_bodySize) {
        m_head->body = unread().substr(0, m_bodySize);
        m_start += m_bodySize;
        if (!std::exchange(m_skipsMessage, false)) {
            return std::exchange(m_head, std::nullopt);
        }
        m_head.reset();
    }
    discardFront(m_buffer, std::exchange(m_start, 0));
    return std::nullopt;
}

bool SipReader::readHead()
{
    for (; unread().starts_with(crlf); m_start += crlf.size()) {
        m_pings += ++m_lineBreaks % 2 == 0 ? 1 : 0;
    }
    const std::size_t longest = limits::head * (m_isForgiving ? limits::sipSharedFactor : 1);
    const std::string_view text = unread().substr(0, longest);
    const std::size_t end = text.find(blankLine, m_searched);
    if (end == std::string_view::npos) {
        if (text.size() == longest) {
            throw headTooLarge();
        }
        m_searched = text.size() - std::min(text.size(), blankLine.size() - 1);
        return false;
    }
    takeHead(text.substr(0, end + crlf.size()));
    m_start += end + blankLine.size();
    m_searched = 0;
    m_lineBreaks = 0;
    return true;
}

void SipReader::takeHead(std::string_view text)
{
    SipMessage head;
    try {
        head = readSipHead(text);
    } catch (const Error&) {
        if (!m_isForgiving) {
            throw;
        }
        head.headers = lengthFieldsIn(text);
        m_skipsMessage = true;
    }
    m_bodySize = declaredBodySize(head.headers, m_maxBody);
    m_head = std::move(head);
}

std::size_t SipReader::takePings()
{
    return std::exchange(m_pings, 0);
}

bool SipReader::isMidMessage() const
{
    return m_head || !unread().empty();
}

} // namespace muster::transport::detail
