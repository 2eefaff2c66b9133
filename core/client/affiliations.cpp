#include "client/affiliations.h"

#include "base/attempt.h"
#include "documents/common/service_names.h"
#include "documents/sip/publish_bodies.h"

namespace muster::client {

Affiliations::Affiliations(ServiceAuthorisation& authorisation, crypto::Random& random,
                           std::function<void(const Error&)> onFailed)
    : m_authorisation(authorisation),
      m_onFailed(std::move(onFailed)),
      m_dialog(transport::SipDialog::start(authorisation.peer().identity, authorisation.parties().server,
                                           SipPeer::contact(), random))
{
    transport::SipMessage request = m_dialog.request("SUBSCRIBE");
    request.headers.add("Accept", std::string(documents::media::affiliation));
    send(std::move(request), {});
}

void Affiliations::wishFor(std::vector<GroupId> groups)
{
    std::ranges::sort(groups, std::less{});
    if (std::exchange(m_wished, groups) == groups) {
        return;
    }
    const ServiceAuthorisation::Parties& parties = m_authorisation.parties();
    const documents::AffiliationBody body{
        parties.service, parties.user, {{parties.clientId, std::move(groups)}}, std::to_string(++m_publications)};
    send(transport::sipRequest("PUBLISH", parties.server, m_authorisation.peer().identity),
         {{.contentType = std::string(documents::media::affiliation),
           .content = documents::writeAffiliationBody(body, m_authorisation.encryption())}});
}

void Affiliations::send(transport::SipMessage request, BodyParts parts)
{
    request.headers.add("Event", "presence");
    request.headers.add("Expires", "4294967295");
    m_authorisation.send(std::move(request), std::move(parts), {.requestUri = m_authorisation.parties().user.utf8()},
                         m_callbackGuard.guard([this](const Outcome<transport::SipMessage>& response) {
                             if (!response.ok()) {
                                 m_onFailed(response.error());
                             } else if (!response.value().isSuccess()) {
                                 m_onFailed({ErrorCode::Refused, "The site refused an affiliation with " +
                                                                     describeResponse(response.value()) + '.'});
                             }
                         }));
}

bool Affiliations::receive(const transport::SipMessage& notify)
{
    if (transport::SipDialog::idOf(notify) != m_dialog.id()) {
        return false;
    }
    const auto taken = attempt([&] {
        const BodyParts parts = transport::bodyPartsOf(notify);
        if (const transport::BodyPart* part = transport::findPart(parts, documents::media::affiliation)) {
            const documents::ProtectionKeys* keys = m_authorisation.verify(parts);
            if (keys == nullptr) {
                throw Error(ErrorCode::BadSignature, "The notification is not signed under its CSK.");
            }
            const std::string id =
                documents::readAffiliationBody(part->content, m_authorisation.parties().service, keys).publicationId;
            m_outcomeOf = id.empty() ? m_outcomeOf : id;
        }
    });
    if (taken.ok()) {
        m_authorisation.peer().respond(notify, 200);
    } else {
        m_authorisation.peer().refuseBody(notify, taken.error());
    }
    if (transport::leadingToken(notify.headers.value("Subscription-State")) == "terminated") {
        m_onFailed({ErrorCode::Expired, "The site ended the subscription to the radio's affiliations."});
    }
    return true;
}

} // namespace muster::client
