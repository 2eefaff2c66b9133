#include "tests/site/bare_client.h"

#include "documents/common/service_names.h"
#include "documents/sip/resource_lists.h"
#include "documents/tokens/openid.h"
#include "radio/state_file.h"
#include "transport/sip_dialog.h"
#include "transport/sip_message.h"

#include <QRegularExpression>

namespace muster::tests {
namespace {

QString statusAndWarning(int status, std::optional<documents::Warning> warning)
{
    return QString::number(status) + (warning ? u' ' + QString::number(static_cast<int>(*warning)) : QString());
}

} // namespace

BareClient::BareClient(TestSite& site, const QString& user)
    : m_site(site),
      m_enrolment(radio::readEnrolmentFile(site.enrol(user))),
      m_node(m_enrolment.site.nodes.front()),
      m_trust(m_enrolment.site.caPem),
      m_environment{m_network, m_mailbox.sender(), site.clock(), site.random()},
      m_http(m_network, m_mailbox.sender(), transport::Url::parse(m_node.httpsUrl), m_trust),
      m_tokens(m_http, site.clock(), m_enrolment.clientId, m_enrolment.clientSecret),
      m_kms(m_tokens, site.clock(), m_node.httpsUrl, m_enrolment.site.kmsUri, m_enrolment.transportKeys),
      m_sip(m_network, m_mailbox.sender(), site.random(),
            {.onRequest =
                 [this](transport::ConnectionId from, const transport::SipMessage& request) {
                     m_received.push_back(request);
                     if (m_answersOptions && request.method == "OPTIONS") {
                         m_sip.respond(from, transport::responseTo(request, 200));
                     }
                 },
             .onClosed = [this](transport::ConnectionId, const Error&) { ++m_connectionsClosed; }})
{
}

transport::HttpResponse BareClient::send(transport::HttpRequest request, const std::string& token)
{
    if (!token.empty()) {
        transport::setBearerToken(request, token);
    }
    return outcomeOf<transport::HttpResponse>([&](auto done) { m_http.send(request, std::move(done)); }).value();
}

transport::HttpResponse BareClient::askForToken(const std::string& secretInHex, const std::string& scope)
{
    const transport::Form form{{"grant_type", "client_credentials"},
                               {"client_id", m_enrolment.clientId},
                               {"client_secret", secretInHex},
                               {"scope", scope}};
    return send({.method = "POST", .target = "/idms/token", .body = transport::encodeForm(form)}, {});
}

std::string BareClient::token(const std::string& scope)
{
    return documents::readTokenAnswer(askForToken(toHex(m_enrolment.clientSecret.reveal()), scope).body).accessToken;
}

int BareClient::askKms(const std::string& token, const documents::KmsPath& path)
{
    const std::string target = documents::writeKmsPath(path);
    const documents::KmsEnvelope envelope{m_enrolment.user.utf8(), m_enrolment.site.kmsUri, m_site.clock().now(),
                                          m_node.httpsUrl + target};
    return send({.method = "POST",
                 .target = target,
                 .body = documents::writeKmsRequest(envelope, &m_enrolment.transportKeys)},
                token)
        .status;
}

int BareClient::fetch(const std::string& token, const documents::XcapPath& path)
{
    return send({.target = std::string(documents::xcapRootPath) + documents::writeXcapPath(path)}, token).status;
}

QString BareClient::authorise(const std::string& token, const std::vector<std::string>& featureTags)
{
    const std::string user = m_enrolment.user.utf8();
    const mikey::KmsCertificate kms =
        outcomeOf<client::KmsClient::Init>([&](auto done) { m_kms.fetchCertificate(user, std::move(done)); })
            .value()
            .certificate;
    const mikey::KeySet keySet = outcomeOf<mikey::KeySet>([&](auto done) {
                                     m_kms.fetchKeySet(kms, user, kms.periodAt(m_site.clock().now()), std::move(done));
                                 }).value();
    m_opener.emplace(std::vector{kms}, std::vector{keySet});
    m_authorisation.emplace(client::SipPeer{&m_sip, m_sip.connect(m_node.sipHost, m_node.sipPort, m_trust), user},
                            client::ServiceAuthorisation::Parties{Service::Mcptt, m_enrolment.user,
                                                                  m_enrolment.clientId,
                                                                  m_enrolment.site.serverIdentity},
                            m_environment);
    const auto answer = outcomeOf<client::ServiceAuthorisation::Grant>(
        [&](auto done) { m_authorisation->publish(token, kms, keySet, featureTags, std::move(done)); });
    if (answer.ok()) {
        return "200";
    }
    const QString cause = QString::fromStdString(answer.error().cause());
    const QRegularExpressionMatch refusal = QRegularExpression(R"((\d{3}) \((\d{3}))").match(cause);
    return refusal.hasMatch() ? refusal.captured(1) + u' ' + refusal.captured(2) : cause;
}

QString BareClient::subscribe(const std::string& token, const documents::XcapPath& path)
{
    return subscribeToAll(token, {path});
}

QString BareClient::subscribeToAll(const std::string& token, const std::vector<documents::XcapPath>& paths)
{
    std::vector<std::string> selectors;
    std::ranges::transform(paths, std::back_inserter(selectors),
                           [](const auto& path) { return documents::writeXcapPath(path); });
    const bool isProfile = paths.front().kind == documents::XcapPath::Kind::UserProfile;
    transport::SipMessage request =
        transport::SipDialog::start(m_enrolment.user.utf8(),
                                    isProfile ? m_enrolment.site.cmsIdentity : m_enrolment.site.gmsIdentity,
                                    client::SipPeer::contact(), m_site.random())
            .request("SUBSCRIBE");
    request.headers.add("Event", "xcap-diff");
    const client::BodyParts parts{
        {.contentType = std::string(documents::media::resourceLists),
         .content = documents::writeResourceLists({selectors}, m_authorisation->encryption())}};
    const transport::SipMessage response =
        outcomeOf<transport::SipMessage>([&](auto done) {
            m_authorisation->send(request, parts, {.accessToken = token}, std::move(done));
        }).value();
    return statusAndWarning(response.status, documents::readWarning(transport::warningOf(response).value_or("")));
}

QString BareClient::requestRegroup(const documents::RegroupBody& body)
{
    const client::RegroupAnswer answer = outcomeOf<client::RegroupAnswer>([&](auto done) {
                                             client::sendRegroupRequest(*m_authorisation, body, std::move(done));
                                         }).value();
    return statusAndWarning(answer.status, answer.warning);
}

QString BareClient::sendInfo(const documents::InfoBody& info)
{
    const transport::SipMessage response =
        outcomeOf<transport::SipMessage>([&](auto done) {
            m_authorisation->send(m_authorisation->message(), {}, info, std::move(done));
        }).value();
    return statusAndWarning(response.status, documents::readWarning(transport::warningOf(response).value_or("")));
}

void BareClient::answer(const transport::SipMessage& request, const std::optional<Error>& refusal)
{
    m_authorisation->peer().replyTo(request)(refusal);
}

} // namespace muster::tests
