#include "client/alert_request.h"

#include "client/service_authorisation.h"
#include "documents/warning.h"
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

} // namespace

void sendAlert(const ServiceAuthorisation& authorisation, const GroupId& group, bool raise, AlertCallback done)
{
    authorisation.send(authorisation.message(), {}, {.requestUri = group.utf8(), .alert = raise},
                       [done = std::move(done)](const Outcome<transport::SipMessage>& response) {
                           if (!response.ok()) {
                               done(response.error());
                           } else if (response.value().isSuccess()) {
                               done(std::nullopt);
                           } else {
                               done(Error(ErrorCode::Refused,
                                          "The site refused the alert with " + describeResponse(response.value()) + '.',
                                          hintAfterRefusedAlert(response.value())));
                           }
                       });
}

} // namespace muster::client
