#include "transport/detail/sip_channel.h"

#include "transport/sip_message.h"

namespace muster::transport::detail {

std::string transactionOf(const SipMessage& message)
{
    return message.headers.value("Via") + '\n' + message.headers.value("Call-ID") + '\n' +
           message.headers.value("CSeq");
}

std::string branchOf(const SipMessage& message)
{
    return parameterOf(message.headers.items("Via").front(), "branch").value_or("");
}

std::size_t weightOf(const SipMessage& message)
{
    std::size_t weight = sizeof message + message.uri.size() + message.body.size();
    for (const Header& field : message.headers) {
        weight += sizeof field + field.name.size() + field.value.size();
    }
    return weight;
}

std::string badRequest(const SipMessage& request, std::string_view faulty)
{
    SipMessage refusal = responseTo(request, 400);
    refusal.reason = "Bad " + std::string(faulty);
    return toWire(refusal);
}

} // namespace muster::transport::detail
