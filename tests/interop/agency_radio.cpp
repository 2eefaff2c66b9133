#include "tests/interop/agency_radio.h"

#include "api/requests/settings_requests.h"
#include "documents/common/service_names.h"
#include "documents/kms/kms_request.h"
#include "documents/kms/kms_response.h"
#include "documents/sip/resource_lists.h"
#include "documents/xcap/xcap_diff.h"
#include "mikey/opener.h"
#include "platform/files.h"
#include "transport/sip_dialog.h"

namespace muster::tests {
namespace {

constexpr const char* ownGms = "sip:gms@example.org";

} // namespace

AgencyRadio::AgencyRadio(TestSite& site, const QString& user, std::string clientId)
    : m_site(site),
      m_user(TestSite::userId(user)),
      m_clientId(std::move(clientId)),
      m_status(site.ask(api::SiteStatus{})),
      m_trust(asText(platform::readFile(m_status.caFile, 1 << 20))),
      m_environment{m_network, m_mailbox.sender(), site.clock(), site.random()},
      m_http(m_network, m_mailbox.sender(), transport::Url::parse(m_status.url.toStdString()), m_trust),
      m_sip(m_network, m_mailbox.sender(), site.random(),
            {.onRequest =
                 [this](transport::ConnectionId, const transport::SipMessage& request) {
                     if (request.method == "NOTIFY") {
                         m_notifications.push_back(request);
                     }
                 },
             .onClosed =
                 [this](transport::ConnectionId closed, const Error&) {
                     m_isConnected = m_isConnected && closed != m_authorisation->peer().connection;
                 }})
{
}

transport::HttpResponse AgencyRadio::send(const std::string& method, const std::string& target,
                                          const std::string& token, const std::string& body)
{
    transport::HttpRequest request{.method = method, .target = target, .body = body};
    transport::setBearerToken(request, token);
    return outcomeOf<transport::HttpResponse>([&](auto done) { m_http.send(request, std::move(done)); }).value();
}

int AgencyRadio::fetchKeys(const std::string& token)
{
    const auto envelopeFor = [this](const std::string& target) {
        return documents::KmsEnvelope{m_user.utf8(), "kms.example.org", m_site.clock().now(),
                                      m_status.url.toStdString() + target};
    };
    const std::string init = documents::writeKmsPath({.kind = documents::KmsPath::Kind::Init});
    const transport::HttpResponse certificate = send("POST", init, token);
    if (certificate.isSuccess()) {
        const mikey::KmsCertificate kms = documents::readKmsInit(certificate.body, envelopeFor(init), nullptr);
        const std::string keyProv = documents::writeKmsPath({documents::KmsPath::Kind::KeyProv, m_user.utf8()});
        takeKeys(
            kms,
            documents::readKmsKeyProv(send("POST", keyProv, token).body, envelopeFor(keyProv), kms, nullptr).at(0));
    }
    return certificate.status;
}

std::string AgencyRadio::fetchInterKmRec(const std::string& token, const documents::TransportKeys& keys)
{
    const std::string target = documents::writeKmsPath({.kind = documents::KmsPath::Kind::KeyProv});
    const documents::KmsEnvelope envelope{m_user.utf8(), "kms.example.org", m_site.clock().now(),
                                          m_status.url.toStdString() + target, m_clientId};
    const transport::HttpResponse answer = send("POST", target, token, documents::writeKmsRequest(envelope, &keys));
    const auto record = documents::readKmsInterKmRec(answer.body, envelope, keys);
    return record ? toHex(record->payload.reveal()) : "none";
}

void AgencyRadio::takeKeys(const mikey::KmsCertificate& kms, const mikey::KeySet& keySet)
{
    m_kms = kms;
    m_keySet = keySet;
}

int AgencyRadio::fetchProfile(const std::string& token)
{
    return send("GET",
                std::string(documents::xcapRootPath) +
                    documents::writeXcapPath(documents::XcapPath::userProfile(Service::Mcptt, m_user)),
                token)
        .status;
}

QString AgencyRadio::authorise(const std::string& token)
{
    const auto port = static_cast<std::uint16_t>(m_site.ask(api::SiteSettingsRequest{}).sipPort);
    m_authorisation.emplace(
        client::SipPeer{&m_sip, m_sip.connect("127.0.0.1", port, m_trust), m_user.utf8()},
        client::ServiceAuthorisation::Parties{Service::Mcptt, m_user, m_clientId, "sip:mc-server@example.org"},
        m_environment);
    const auto answer = outcomeOf<client::ServiceAuthorisation::Grant>(
        [&](auto done) { m_authorisation->publish(token, m_kms.value(), m_keySet.value(), {}, std::move(done)); });
    m_isConnected = answer.ok();
    return answer.ok() ? "200" : answer.error().what();
}

QString AgencyRadio::receiveKey(const std::string& token, const GroupId& group)
{
    transport::SipMessage request =
        transport::SipDialog::start(m_user.utf8(), ownGms, client::SipPeer::contact(), m_site.random())
            .request("SUBSCRIBE");
    request.headers.add("Event", "xcap-diff");
    m_notifications.clear();
    m_authorisation->send(
        request,
        {{.contentType = std::string(documents::media::resourceLists),
          .content = documents::writeResourceLists({{documents::writeXcapPath(documents::XcapPath::groupKeys(group))}},
                                                   m_authorisation->encryption())}},
        {.accessToken = token}, {});
    waitUntil("the key comes", [this] { return !m_notifications.empty(); });
    const client::BodyParts parts = transport::bodyPartsOf(m_notifications.front());
    const documents::XcapDiff diff = documents::readXcapDiff(
        transport::findPart(parts, documents::media::xcapDiff)->content, m_authorisation->verify(parts));
    const mikey::OpenedMessage key =
        mikey::Opener({*m_kms}, {*m_keySet}).open(diff.elements.at(0).gktps.at(0).message, {.initiator = ownGms});
    m_authorisation->peer().respond(m_notifications.front(), 200);
    return keyIdText(key.keyId.value());
}

} // namespace muster::tests
