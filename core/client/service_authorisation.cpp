#include "client/service_authorisation.h"

#include "base/attempt.h"
#include "client/feature_tags.h"
#include "documents/common/service_names.h"
#include "documents/sip/publish_bodies.h"
#include "mikey/sealer.h"
#include "transport/sip_message.h"

namespace muster::client {
namespace {

constexpr std::uint32_t longestPublication = 0xffffffff;

std::chrono::seconds lifetimeOfGrant(const transport::SipMessage& response)
{
    return std::chrono::seconds(transport::expiresOf(response).value_or(longestPublication));
}

bool declaresSeeds(const transport::SipMessage& response)
{
    return std::ranges::any_of(std::array{"Feature-Caps", "Contact"}, [&response](const char* field) {
        return std::ranges::any_of(response.headers.items(field), [](const std::string& item) {
            return transport::parameterOf(item, seedsTag).value_or("FALSE") != "FALSE";
        });
    });
}

std::optional<QSet<GroupId>> regroupsListedIn(const transport::SipMessage& response)
{
    if (!response.headers.has(regroupsHeader)) {
        return std::nullopt;
    }
    QSet<GroupId> regroups;
    for (const std::string& item : response.headers.items(regroupsHeader)) {
        if (item != "none") {
            regroups.insert(GroupId::parse(QString::fromStdString(transport::uriOf(item))));
        }
    }
    return regroups;
}

} // namespace

ServiceAuthorisation::ServiceAuthorisation(SipPeer peer, Parties parties, const Environment& environment)
    : m_peer(std::move(peer)), m_parties(std::move(parties)), m_environment(environment)
{
    replaceCsk(media::SignallingKey::fresh(mikey::Purpose::Csk, environment.random));
}

void ServiceAuthorisation::replaceCsk(const media::SignallingKey& csk)
{
    if (csk != m_csk) {
        m_csk = csk;
        m_keys.push_back({{csk.key.reveal(), csk.id, m_parties.user.utf8()}});
    }
}

const documents::ProtectionKeys* ServiceAuthorisation::verify(const BodyParts& parts)
{
    const Instant now = m_environment.clock.now();
    std::erase_if(m_keys, [now](const Accepted& accepted) { return accepted.until <= now; });
    const auto used = std::ranges::find_if(
        m_keys, [id = signingKeyIdOf(parts)](const Accepted& accepted) { return id == accepted.keys.keyId(); });
    if (used == m_keys.end()) {
        return nullptr;
    }
    verifySignatures(parts, used->keys);
    for (auto earlier = m_keys.begin(); earlier != used; ++earlier) {
        earlier->until = std::min<Instant>(earlier->until, now + transport::limits::sipTransaction);
    }
    return &used->keys;
}

void ServiceAuthorisation::publish(const std::string& accessToken, const mikey::KmsCertificate& kms,
                                   const mikey::KeySet& keySet, const std::vector<std::string>& featureTags,
                                   std::function<void(const Outcome<Grant>&)> done) const
{
    const documents::ServiceNames& names = documents::serviceNames(m_parties.service);
    std::string contact =
        SipPeer::contact() + ';' + std::string(names.featureTag) + ';' + documents::icsiFeatureTag(m_parties.service);
    for (const std::string& tag : featureTags) {
        contact += ';' + tag;
    }
    transport::SipMessage request = publication();
    request.headers.add("Contact", contact);

    documents::PocSettings settings{.clientId = m_parties.clientId, .profileIndex = 1};
    if (m_parties.service != Service::Mcdata) {
        settings.answerMode = documents::AnswerMode::Automatic;
    }
    const mikey::Envelope upload{.responder = m_parties.server,
                                 .key = m_csk.key,
                                 .keyId = m_csk.id,
                                 .rand = m_csk.rand,
                                 .time = m_environment.clock.now()};
    BodyParts parts{
        {.contentType = std::string(documents::media::pocSettings), .content = documents::writePocSettings(settings)},
        {.contentType = std::string(documents::media::mikey),
         .transferEncoding = "base64",
         .content = toBase64(mikey::Sealer(kms, keySet).seal(upload, kms, m_environment.random))}};

    send(std::move(request), std::move(parts), {.accessToken = accessToken},
         [server = m_parties.server, title = std::string(names.title),
          done = std::move(done)](const Outcome<transport::SipMessage>& response) {
             done(attempt([&] {
                 if (!response.value().isSuccess()) {
                     throw Error(ErrorCode::Refused, "The server " + server + " refused to authorise " + title +
                                                         " with " + describeResponse(response.value()) + '.');
                 }
                 return Grant{response.value().headers.value("SIP-ETag"), regroupsListedIn(response.value()),
                              readNodeList(response.value().headers), declaresSeeds(response.value()),
                              lifetimeOfGrant(response.value())};
             }));
         });
}

void ServiceAuthorisation::refresh(const std::string& entityTag, std::function<void(const Outcome<Grant>&)> done) const
{
    transport::SipMessage request = publication();
    request.headers.add("SIP-If-Match", entityTag);
    m_peer.request(std::move(request), [done = std::move(done)](const Outcome<transport::SipMessage>& response) {
        done(attempt([&] {
            if (!response.value().isSuccess()) {
                throw Error(ErrorCode::Unreachable, "The authorisation has lapsed: its refresh got " +
                                                        describeResponse(response.value()) + '.');
            }
            return Grant{.entityTag = response.value().headers.value("SIP-ETag"),
                         .lifetime = lifetimeOfGrant(response.value())};
        }));
    });
}

transport::SipMessage ServiceAuthorisation::publication() const
{
    transport::SipMessage request = transport::sipRequest("PUBLISH", m_parties.server, m_peer.identity);
    request.headers.set("To", '<' + m_peer.identity + '>');
    request.headers.add("Event", "poc-settings");
    request.headers.add("Expires", std::to_string(longestPublication));
    return request;
}

transport::SipMessage ServiceAuthorisation::message() const
{
    const documents::ServiceNames& names = documents::serviceNames(m_parties.service);
    transport::SipMessage request = transport::sipRequest("MESSAGE", m_parties.server, m_peer.identity);
    request.headers.add("Accept-Contact", "*;" + std::string(names.featureTag) + ";require;explicit");
    request.headers.add("Accept-Contact", "*;" + documents::icsiFeatureTag(m_parties.service) + ";require;explicit");
    return request;
}

void ServiceAuthorisation::send(transport::SipMessage request, BodyParts parts, documents::InfoBody info,
                                transport::SipEndpoint::ResponseCallback done) const
{
    const documents::ServiceNames& names = documents::serviceNames(m_parties.service);
    info.service = m_parties.service;
    info.clientId = m_parties.clientId;
    parts.insert(parts.begin(), transport::BodyPart{.contentType = std::string(names.infoType),
                                                    .content = documents::writeInfoBody(info, encryption())});
    request.headers.set("P-Preferred-Service", std::string(names.icsi));
    transport::setBodyParts(request, withSignatures(std::move(parts), keys()));
    m_peer.request(std::move(request), std::move(done));
}

} // namespace muster::client
