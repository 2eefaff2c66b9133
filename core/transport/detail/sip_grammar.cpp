#include "transport/detail/sip_grammar.h"

#include "transport/detail/syntax.h"

#include <osipparser2/osip_parser.h>

#include <limits>
#include <memory>
#include <new>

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

} // namespace muster::transport::detail
