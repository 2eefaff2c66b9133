#include "site/services/sip/sip_request.h"

#include "transport/sip_message.h"

namespace muster::site {
namespace {

int sipStatusOf(ErrorCode code)
{
    switch (code) {
    case ErrorCode::Forbidden: return 403;
    case ErrorCode::NotFound: return 404;
    case ErrorCode::TooLarge: return 413;
    case ErrorCode::NoKey:
    case ErrorCode::Unreachable: return 480;
    case ErrorCode::Altered:
    case ErrorCode::DatabaseAway:
    case ErrorCode::StandbyAway:
    case ErrorCode::TimedOut:
    case ErrorCode::OnHold: return 503;
    case ErrorCode::Storage:
    case ErrorCode::Replayed:
    case ErrorCode::Internal: return 500;
    default: return 400;
    }
}

constexpr std::string_view wholeMessageType = "message/sip";

std::string assertedIn(const transport::SipMessage& message)
{
    // There may be a tel URI beside the SIP one.
    std::string other;
    for (const std::string& item : message.headers.items("P-Asserted-Identity")) {
        other = transport::uriOf(item);
        if (other.starts_with("sip")) {
            break;
        }
    }
    return other;
}

// A REGISTER with a second Via is a radio's own, which the core has only passed on.
bool isThirdPartyRegister(const SipRequest& request)
{
    const transport::Headers& headers = request.message.headers;
    return request.message.method == "REGISTER" && headers.items("Via").size() == 1 &&
           transport::uriOf(headers.value("From")) != transport::uriOf(headers.value("To")) &&
           transport::findPart(request.parts, documents::media::signatures) == nullptr;
}

void readContact(const transport::SipMessage& message, CoreRoute& coreRoute)
{
    if (const auto contacts = message.headers.items("Contact"); !contacts.empty() && contacts.front() != "*") {
        coreRoute.contact = transport::uriOf(contacts.front());
        coreRoute.instance = transport::parameterOf(contacts.front(), "+sip.instance").value_or("");
    }
}

std::string gruuIn(const transport::SipMessage& registrarsAnswer, const std::string& contact)
{
    for (const std::string& item : registrarsAnswer.headers.items("Contact")) {
        if (const auto gruu = transport::parameterOf(item, "pub-gruu"); gruu && transport::uriOf(item) == contact) {
            return transport::uriOf(transport::nameAddr(*gruu));
        }
    }
    return {};
}

// TS 24.229 clause 5.4.1.7: the body may have the radio's REGISTER, and the registrar's answer to it.
void unpackRegister(SipRequest& request)
{
    CoreRoute coreRoute{transport::uriOf(request.message.headers.value("To")), true};
    transport::SipMessage answer;
    request.registration.emplace();
    for (const transport::BodyPart& part : request.parts) {
        if (part.hasType(wholeMessageType)) {
            transport::SipMessage inner = transport::fromWire(part.content);
            (inner.isRequest() ? *request.registration : answer) = std::move(inner);
        }
    }
    readContact(*request.registration, coreRoute);
    coreRoute.target = gruuIn(answer, coreRoute.contact);
    request.parts = transport::bodyPartsOf(*request.registration);
    request.coreRoute = std::move(coreRoute);
}

} // namespace

transport::SipMessage refusal(const Identities& site, const transport::SipMessage& request, documents::Warning warning,
                              Service service)
{
    transport::SipMessage response = transport::responseTo(request, documents::statusOf(warning));
    transport::addWarning(response, site.host, documents::textOf(warning, service));
    return response;
}

transport::SipMessage refusal(const Identities& site, const transport::SipMessage& request, const Error& error)
{
    const std::optional<documents::Warning> warning = documents::warningFor(error.code());
    const int status = sipStatusOf(error.code());
    transport::SipMessage response =
        warning ? refusal(site, request, *warning) : transport::responseTo(request, status);
    // What went wrong inside the site, such as the path of its database, is not a radio's business.
    transport::addWarning(response, site.host,
                          status == 500 || error.code() == ErrorCode::DatabaseAway ? "The site cannot do that now."
                                                                                   : error.cause());
    return response;
}

transport::SipMessage refusalOfStranger(const Identities& site, const transport::SipMessage& request)
{
    return request.headers.has("SIP-If-Match") ? transport::responseTo(request, 412)
                                               : refusal(site, request, documents::Warning::UserUnknown);
}

void readCoreRoute(SipRequest& request, transport::SipTransport transport)
{
    const transport::SipMessage& message = request.message;
    request.asserted = assertedIn(message);
    if (isThirdPartyRegister(request)) {
        unpackRegister(request);
        return;
    }
    const bool isAsserted = !request.asserted.empty();
    const bool isFirstHop = !isAsserted && message.headers.items("Via").size() == 1;
    CoreRoute coreRoute{.identity = isAsserted ? request.asserted : transport::uriOf(message.headers.value("From")),
                        .isAsserted = isAsserted,
                        .routes = message.headers.items(message.method == "REGISTER" ? "Path" : "Record-Route")};
    if (isFirstHop && coreRoute.routes.empty() && transport == transport::SipTransport::Tls) {
        return;
    }
    readContact(message, coreRoute);
    if (isFirstHop || !coreRoute.routes.empty() || coreRoute.contact.find(";gr=") != std::string::npos) {
        coreRoute.target = coreRoute.contact;
    }
    if (coreRoute.mayFork()) {
        coreRoute.routes.clear();
    }
    request.coreRoute = std::move(coreRoute);
}

std::optional<std::uint32_t> lifetimeAskedBy(const SipRequest& request)
{
    const auto contacts = request.message.headers.items("Contact");
    if (request.message.method == "REGISTER" && !contacts.empty()) {
        if (const auto seconds = transport::parameterOf(contacts.front(), "expires")) {
            return transport::expiresOf({.headers = {{"Expires", *seconds}}});
        }
    }
    return transport::expiresOf(request.message);
}

std::uint32_t lifetimeBehindCore(const SipRequest& request)
{
    constexpr std::uint32_t usual = 3600;
    constexpr std::uint32_t longestForRadio = 120;
    const std::uint32_t asked = lifetimeAskedBy(request).value_or(usual);
    // The radio never sees the answer to a third-party REGISTER, and so could not follow a shorter time.
    return request.registration ? asked : std::min(asked, longestForRadio);
}

} // namespace muster::site
