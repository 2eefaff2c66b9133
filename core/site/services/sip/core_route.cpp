#include "site/services/sip/core_route.h"

#include "documents/common/warning.h"
#include "transport/sip_message.h"

namespace muster::site {

// A core may add parameters to a contact, and not to each alike.
bool CoreRoute::mayBeSameDevice(const CoreRoute& other) const
{
    return contact.empty() || other.contact.empty() ||
           contact.substr(0, contact.find(';')) == other.contact.substr(0, other.contact.find(';'));
}

bool CoreRoute::isSameDevice(const CoreRoute& other) const
{
    if (!instance.empty() && !other.instance.empty()) {
        return instance == other.instance;
    }
    // All the GRUUs of one identity differ only in a parameter.
    const bool isGruu = (contact + other.contact).find(";gr") != std::string::npos;
    return !contact.empty() && !other.contact.empty() && (isGruu ? contact == other.contact : mayBeSameDevice(other));
}

std::string CoreRoute::way() const
{
    std::string way = (isAsserted ? "asserted " : "claimed ") + identity + ' ' + target;
    for (const std::string& route : routes) {
        // A route's parameters may differ from one request to the next.
        way += ' ' + route.substr(0, route.find(';'));
    }
    return way;
}

void CoreRoute::address(transport::SipMessage& request) const
{
    if (!mayFork()) {
        request.uri = target;
    } else if (!instance.empty()) {
        request.headers.add("Accept-Contact",
                            "*;+sip.instance=" + transport::quotedString(instance) + ";require;explicit");
    }
    for (const std::string& route : routes) {
        request.headers.add("Route", route);
    }
}

CoreResult coreResultOf(const Outcome<transport::SipMessage>& response, bool wasInDialog)
{
    if (!response.ok()) {
        return response.error().code() == ErrorCode::TooLarge ? CoreResult::TooLarge : CoreResult::Nothing;
    }
    switch (response.value().status) {
    case 200:
    case 415:
    case 488:
    case 606: return CoreResult::Answer;
    case 481: return wasInDialog ? CoreResult::Answer : CoreResult::Gone;
    case 403:
        return documents::readWarning(transport::warningOf(response.value()).value_or("")) ? CoreResult::Answer
                                                                                           : CoreResult::Nothing;
    // A core says 202 when it has stored a message for a device that is away.
    case 202:
    case 404:
    case 410:
    case 430:
    case 480:
    case 604: return CoreResult::Gone;
    case 413:
    case 513: return CoreResult::TooLarge;
    default: return CoreResult::Nothing;
    }
}

} // namespace muster::site
