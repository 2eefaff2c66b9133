#include "site/services/sip/sip_refusals.h"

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
    case ErrorCode::DatabaseAway:
    case ErrorCode::TimedOut:
    case ErrorCode::OnHold: return 503;
    case ErrorCode::Storage:
    case ErrorCode::Replayed:
    case ErrorCode::Internal: return 500;
    default: return 400;
    }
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

} // namespace muster::site
