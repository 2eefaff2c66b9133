#include "client/client_messages.h"

#include "client/service_authorisation.h"
#include "documents/common/service_names.h"
#include "documents/common/warning.h"
#include "documents/sip/mbms.h"
#include "transport/sip_fields.h"

namespace muster::client {
namespace {

std::string hintAfterRefusedAlert(const transport::SipMessage& response)
{
    const auto warning = documents::readWarning(transport::warningOf(response).value_or(""));
    if (warning == documents::Warning::NotAffiliated) {
        return "Name a group or regroup that this user is in.";
    }
    if (warning == documents::Warning::AlertOnPreconfiguredGroup) {
        return "That group only keys regroups. Name one that this user talks in.";
    }
    return "Reach a dispatcher in another way.";
}

/// `what` is named in a refusal, as in "the alert".
transport::SipEndpoint::ResponseCallback
doneOnSuccess(DoneCallback done, std::string what, std::function<std::string(const transport::SipMessage&)> hint = {})
{
    return [done = std::move(done), what = std::move(what),
            hint = std::move(hint)](const Outcome<transport::SipMessage>& response) {
        if (!response.ok()) {
            done(response.error());
        } else if (response.value().isSuccess()) {
            done(std::nullopt);
        } else {
            done(Error(ErrorCode::Refused,
                       "The site refused " + what + " with " + describeResponse(response.value()) + '.',
                       hint ? hint(response.value()) : std::string()));
        }
    };
}

} // namespace

void sendAlert(const ServiceAuthorisation& authorisation, const GroupId& group, bool raise, DoneCallback done)
{
    authorisation.send(authorisation.message(), {}, {.requestUri = group.utf8(), .alert = raise},
                       doneOnSuccess(std::move(done), "the alert", hintAfterRefusedAlert));
}

void sendAreaReport(const ServiceAuthorisation& authorisation, int area, DoneCallback done)
{
    authorisation.send(authorisation.message(),
                       {{.contentType = std::string(documents::media::location),
                         .content = documents::writeAreaReport(area, authorisation.encryption())}},
                       {}, doneOnSuccess(std::move(done), "the location report"));
}

void sendInterSd(const ServiceAuthorisation& authorisation, ByteView payload, DoneCallback done)
{
    authorisation.send(
        authorisation.message(),
        {{.contentType = std::string(documents::media::interworkingData), .content = std::string(asText(payload))}}, {},
        doneOnSuccess(std::move(done), "the InterSD message"));
}

} // namespace muster::client
