#include "client/regroup_request.h"

#include "base/attempt.h"
#include "client/service_authorisation.h"
#include "documents/common/service_names.h"
#include "transport/sip_fields.h"

namespace muster::client {
namespace {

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
