#include "tests/bench/load_generator.h"

#include "base/attempt.h"
#include "client/feature_tags.h"
#include "documents/common/service_names.h"
#include "documents/kms/kms_request.h"
#include "documents/kms/kms_response.h"
#include "documents/sip/resource_lists.h"
#include "documents/xcap/xcap_diff.h"
#include "documents/xcap/xcap_path.h"
#include "mikey/opener.h"
#include "model/records.h"
#include "platform/process.h"
#include "transport/sip_dialog.h"

#include <QCoreApplication>
#include <QDeadlineTimer>
#include <QTimer>

namespace muster::bench {

struct LoadGenerator::Client {
    const documents::Enrolment& enrolment;
    client::TokenSource tokens;
    documents::KmsEnvelope asked;
    mikey::KeySet keySet;
    std::optional<client::ServiceAuthorisation> authorisation;
    std::optional<transport::SipMessage> lastNotify;
};

LoadGenerator::LoadGenerator(const std::vector<documents::Enrolment>& enrolments, GroupId group)
    : m_enrolments(enrolments),
      m_group(std::move(group)),
      m_trust(enrolments.front().site.caPem),
      m_http(m_network, m_mailbox.sender(), transport::Url::parse(enrolments.front().site.nodes.front().httpsUrl),
             m_trust),
      m_sip(m_network, m_mailbox.sender(), m_random,
            {.onRequest = std::bind_front(&LoadGenerator::receive, this),
             .onClosed = [this](transport::ConnectionId, const Error& why) { m_failure = why; }})
{
    constexpr int atOnce = 32;
    platform::raiseOpenFileLimit();
    for (int i = 0; i < atOnce; ++i) {
        startNext();
    }
    runUntil([this] { return m_notifications == std::ssize(m_enrolments); });
}

LoadGenerator::~LoadGenerator() = default;

void LoadGenerator::runUntil(const std::function<bool()>& condition)
{
    const QDeadlineTimer deadline(std::chrono::minutes(10));
    QTimer waker;
    waker.start(std::chrono::milliseconds(100));
    while (!condition()) {
        if (m_failure || deadline.hasExpired()) {
            throw m_failure.value_or(Error(ErrorCode::TimedOut, "The load generator waited in vain."));
        }
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

template <typename Value, typename Take>
std::function<void(const Outcome<Value>&)> LoadGenerator::then(Take take)
{
    return [this, take = std::move(take)](const Outcome<Value>& outcome) {
        try {
            take(outcome.value());
        } catch (const Error& error) {
            m_failure = error;
        }
    };
}

void LoadGenerator::startNext()
{
    if (m_clients.size() == m_enrolments.size()) {
        return;
    }
    const documents::Enrolment& enrolment = m_enrolments[m_clients.size()];
    m_clients.push_back(std::make_unique<Client>(
        Client{enrolment, client::TokenSource(m_http, m_clock, enrolment.clientId, enrolment.clientSecret)}));
    Client& client = *m_clients.back();
    askKms(client, documents::writeKmsPath({}), [this, &client](const std::string& init) {
        m_kms = documents::readKmsInit(init, client.asked, &client.enrolment.transportKeys);
        askKms(client, documents::writeKmsPath({documents::KmsPath::Kind::KeyProv}), [&](const std::string& keys) {
            client.keySet =
                documents::readKmsKeyProv(keys, client.asked, *m_kms, &client.enrolment.transportKeys).at(0);
            client.tokens.withToken(then<std::string>([&](const std::string& token) { authorise(client, token); }));
        });
    });
}

void LoadGenerator::askKms(Client& client, const std::string& target, std::function<void(const std::string&)> take)
{
    const documents::Enrolment& enrolment = client.enrolment;
    client.asked = {enrolment.user.utf8(), enrolment.site.kmsUri, m_clock.now(),
                    enrolment.site.nodes.front().httpsUrl + target};
    client.tokens.send(
        {.method = "POST",
         .target = target,
         .body = documents::writeKmsRequest(client.asked, &enrolment.transportKeys)},
        then<transport::HttpResponse>([take = std::move(take)](const auto& response) { take(response.body); }));
}

void LoadGenerator::authorise(Client& client, const std::string& token)
{
    const documents::Enrolment& enrolment = client.enrolment;
    const documents::Enrolment::Node& node = enrolment.site.nodes.front();
    const transport::ConnectionId connection = m_sip.connect(node.sipHost, node.sipPort, m_trust);
    m_byConnection[connection] = &client;
    client.authorisation.emplace(client::SipPeer{&m_sip, connection, enrolment.user.utf8()},
                                 client::ServiceAuthorisation::Parties{
                                     Service::Mcptt, enrolment.user, enrolment.clientId, enrolment.site.serverIdentity},
                                 m_environment);
    client.authorisation->publish(
        token, *m_kms, client.keySet, {client::seedsTag},
        then<client::ServiceAuthorisation::Grant>([this, &client, token](const auto&) { subscribe(client, token); }));
}

void LoadGenerator::subscribe(Client& client, const std::string& token)
{
    transport::SipMessage request =
        transport::SipDialog::start(client.enrolment.user.utf8(), client.enrolment.site.gmsIdentity,
                                    client::SipPeer::contact(), m_random)
            .request("SUBSCRIBE");
    request.headers.add("Event", "xcap-diff");
    const documents::ResourceLists resources{{documents::writeXcapPath(documents::XcapPath::groupKeys(m_group))}};
    client.authorisation->send(std::move(request),
                               {{.contentType = std::string(documents::media::resourceLists),
                                 .content = writeResourceLists(resources, client.authorisation->encryption())}},
                               {.accessToken = token},
                               then<transport::SipMessage>([this](const transport::SipMessage& response) {
                                   if (!response.isSuccess()) {
                                       throw Error(ErrorCode::Refused, client::describeResponse(response));
                                   }
                                   startNext();
                               }));
}

void LoadGenerator::receive(transport::ConnectionId connection, const transport::SipMessage& request)
{
    m_sip.respond(connection, transport::responseTo(request, 200));
    if (request.method == "NOTIFY") {
        m_byConnection.at(connection)->lastNotify = request;
        ++m_notifications;
    } else {
        ++m_notices;
    }
}

QString LoadGenerator::openLastKeyOf(std::size_t client) const
{
    const Client& chosen = *m_clients.at(client);
    const client::BodyParts parts = transport::bodyPartsOf(*chosen.lastNotify);
    client::verifySignatures(parts, chosen.authorisation->keys());
    const documents::XcapDiff diff = documents::readXcapDiff(
        transport::findPart(parts, documents::media::xcapDiff)->content, &chosen.authorisation->keys());
    const mikey::Opener opener({*m_kms}, {chosen.keySet});
    return keyIdText(opener.open(diff.elements.at(0).gktps.at(0).message).keyId.value());
}

} // namespace muster::bench
