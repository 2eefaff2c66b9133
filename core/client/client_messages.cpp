#include "client/client_messages.h"

#include "base/attempt.h"
#include "client/service_authorisation.h"
#include "documents/common/service_names.h"
#include "documents/common/warning.h"
#include "documents/sip/mbms.h"
#include "transport/sip_message.h"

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

QString wordsFor(const RegroupAnswer& answer, const transport::SipMessage& response)
{
    using documents::Warning;
    if (answer.accepted()) {
        return "The site accepted the request.";
    }
    if (answer.warning) {
        switch (*answer.warning) {
        case Warning::MayNotCreateRegroup:
            return "This user may not create regroups. Ask a dispatcher to make it, or to allow this user to regroup.";
        case Warning::MayNotRemoveRegroup: return "This user may not end regroups. Ask a dispatcher to end it.";
        case Warning::RegroupIdInUse: return "The regroup's ID or name is already in use. Choose another.";
        case Warning::GroupRegrouped:
            return "One of the groups is already in a regroup. End that first, or leave the group out.";
        case Warning::NoSuchGroup: return "The site knows no such group or regroup. Check the IDs.";
        case Warning::UserUnknown:
            return "The site does not know one of the users, or this radio in that service. Check the IDs.";
        case Warning::RegroupInEmergency: return "The regroup is in an emergency. It can be ended once that is over.";
        default: break;
        }
    }
    if (answer.status == 480) {
        return "The preconfigured group is unknown, has no key, or does not have this user as a member. Choose "
               "another.";
    }
    return QString("The site refused with %1.").arg(QString::fromStdString(describeResponse(response)));
}

RegroupAnswer readRegroupAnswer(const transport::SipMessage& response, const GroupId& regroup, Service service)
{
    RegroupAnswer answer{.regroup = regroup, .status = response.status};
    if (const std::optional<std::string> text = transport::warningOf(response)) {
        answer.warning = documents::readWarning(*text, service);
    }
    constexpr qsizetype longestQuote = 200;
    answer.verbatim = QString::fromStdString(describeResponse(response)).simplified().left(longestQuote);
    answer.words = wordsFor(answer, response);
    return answer;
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

void sendRegroupRequest(const ServiceAuthorisation& authorisation, const documents::RegroupBody& body,
                        RegroupCallback done)
{
    const documents::ServiceNames& names = documents::serviceNames(body.service);
    BodyParts parts{{.contentType = std::string(names.regroupType),
                     .content = documents::writeRegroupRequest(body, authorisation.encryption())}};
    authorisation.send(authorisation.message(), std::move(parts), {},
                       [regroup = body.regroup, service = body.service,
                        done = std::move(done)](const Outcome<transport::SipMessage>& response) {
                           done(attempt([&] { return readRegroupAnswer(response.value(), regroup, service); }));
                       });
}

} // namespace muster::client
