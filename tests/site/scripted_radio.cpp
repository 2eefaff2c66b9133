#include "tests/site/scripted_radio.h"

#include "client/client_messages.h"
#include "documents/common/service_names.h"
#include "documents/sip/resource_lists.h"
#include "documents/xcap/xcap_diff.h"
#include "documents/xcap/xcap_path.h"
#include "mikey/opener.h"
#include "model/records.h"
#include "radio/state_file.h"
#include "transport/sip_dialog.h"

#include <QJsonDocument>

namespace muster::tests {
namespace {

const std::string& contentOfPart(const client::BodyParts& parts, std::string_view type)
{
    const transport::BodyPart* part = transport::findPart(parts, type);
    if (part == nullptr) {
        throw Error(ErrorCode::NotFound, "The message has no " + std::string(type) + '.');
    }
    return part->content;
}

} // namespace

ScriptedRadio::ScriptedRadio(TestSite& site, const QString& user)
    : m_site(site),
      m_enrolment(radio::readEnrolmentFile(site.enrol(user))),
      m_environment{m_network, m_mailbox.sender(), site.clock(), site.random()},
      m_sip(m_network, m_mailbox.sender(), site.random(),
            {.onRequest = [this](transport::ConnectionId, const transport::SipMessage& sent) { m_caught = sent; }})
{
    const std::string& url = m_enrolment.site.nodes.front().httpsUrl;
    transport::HttpClient http(m_network, m_mailbox.sender(), transport::Url::parse(url),
                               transport::Trust(m_enrolment.site.caPem));
    client::TokenSource tokens(http, site.clock(), m_enrolment.clientId, m_enrolment.clientSecret);
    client::KmsClient kms(tokens, site.clock(), url, m_enrolment.site.kmsUri, m_enrolment.transportKeys);
    m_token = outcomeOf<std::string>([&](auto done) { tokens.withToken(std::move(done)); }).value();
    m_kms = outcomeOf<client::KmsClient::Init>([&](auto done) { kms.fetchCertificate(identity(), std::move(done)); })
                .value()
                .certificate;
    m_keySet = outcomeOf<mikey::KeySet>([&](auto done) {
                   kms.fetchKeySet(*m_kms, identity(), m_kms->periodAt(site.clock().now()), std::move(done));
               }).value();

    // It talks to itself, and so catches what the real client writes.
    const Instant now = SystemClock().now();
    const transport::Credentials authority = transport::makeAuthority("Script", now);
    m_sip.listen("127.0.0.1", 0, transport::makeServerCredentials(authority, {"127.0.0.1"}, now));
    const auto itself = m_sip.connect("127.0.0.1", m_sip.port(), transport::Trust(authority.certificatePem));
    m_authorisation.emplace(client::SipPeer{&m_sip, itself, identity()},
                            client::ServiceAuthorisation::Parties{Service::Mcptt, m_enrolment.user,
                                                                  m_enrolment.clientId,
                                                                  m_enrolment.site.serverIdentity},
                            m_environment);
}

void ScriptedRadio::becomeOutside(const std::string& token, const std::string& clientId)
{
    const client::SipPeer peer = m_authorisation->peer();
    client::ServiceAuthorisation::Parties parties = m_authorisation->parties();
    parties.clientId = clientId;
    m_authorisation.emplace(peer, parties, m_environment);
    m_token = token;
}

transport::SipMessage ScriptedRadio::catchRequest()
{
    waitUntil("the request is written", [this] { return m_caught.has_value(); });
    transport::SipMessage request = std::exchange(m_caught, std::nullopt).value();
    request.headers.remove("Via");
    return request;
}

transport::SipMessage ScriptedRadio::publish(const std::vector<std::string>& featureTags)
{
    m_authorisation->publish(m_token, m_kms.value(), m_keySet.value(), featureTags, [](const auto& /*grant*/) {});
    return catchRequest();
}

transport::SipMessage ScriptedRadio::subscribeToKeys(const GroupId& group)
{
    transport::SipMessage request = transport::SipDialog::start(identity(), m_enrolment.site.gmsIdentity,
                                                                client::SipPeer::contact(), m_site.random())
                                        .request("SUBSCRIBE");
    request.headers.add("Event", "xcap-diff");
    const std::string path = documents::writeXcapPath(documents::XcapPath::groupKeys(group));
    m_authorisation->send(request,
                          {{.contentType = std::string(documents::media::resourceLists),
                            .content = documents::writeResourceLists({{path}}, m_authorisation->encryption())}},
                          {.accessToken = m_token}, {});
    return catchRequest();
}

transport::SipMessage ScriptedRadio::regroup(const documents::RegroupBody& body)
{
    client::sendRegroupRequest(*m_authorisation, body, [](const auto& /*answer*/) {});
    return catchRequest();
}

transport::SipMessage ScriptedRadio::alert(const GroupId& group)
{
    client::sendAlert(*m_authorisation, group, true, [](const auto& /*refusal*/) {});
    return catchRequest();
}

QString ScriptedRadio::keyIn(const transport::SipMessage& notify)
{
    const client::BodyParts parts = transport::bodyPartsOf(notify);
    client::verifySignatures(parts, m_authorisation->keys());
    const documents::XcapDiff diff =
        documents::readXcapDiff(contentOfPart(parts, documents::media::xcapDiff), &m_authorisation->keys());
    const mikey::Opener opener({m_kms.value()}, {m_keySet.value()});
    return keyIdText(opener.open(diff.elements.at(0).gktps.at(0).message, {.initiator = m_enrolment.site.gmsIdentity})
                         .keyId.value());
}

documents::RegroupBody ScriptedRadio::noticeIn(const transport::SipMessage& message)
{
    const client::BodyParts parts = transport::bodyPartsOf(message);
    client::verifySignatures(parts, m_authorisation->keys());
    return documents::readRegroupBody(contentOfPart(parts, documents::serviceNames(Service::Mcptt).regroupType),
                                      &m_authorisation->keys());
}

quint16 sipPortOf(TestSite& site)
{
    const QJsonDocument file = QJsonDocument::fromJson(textOfFile(site.folder() + "/site.json").toUtf8());
    return static_cast<quint16>(file["sip_port"].toInt());
}

QString textOfFile(const QString& path)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

} // namespace muster::tests
