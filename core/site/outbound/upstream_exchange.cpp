#include "site/outbound/upstream_exchange.h"

#include "base/attempt.h"
#include "model/text.h"

#include <QUuid>

namespace muster::site {
namespace {

constexpr std::chrono::seconds upstreamPatience{10};

// An MC client ID is a UUID that lasts, whatever the issuer calls the client.
std::string mcClientIdOf(const documents::ServerAccount& account)
{
    const std::string scheme = "urn:uuid:";
    const QUuid derived = QUuid::createUuidV5({}, QByteArray::fromStdString(account.tokenUrl + ' ' + account.clientId));
    return account.clientId.starts_with(scheme) ? account.clientId
                                                : scheme + derived.toString(QUuid::WithoutBraces).toStdString();
}

} // namespace

documents::ServerAccount readUpstreamAccount(ByteView file)
{
    documents::ServerAccount account = documents::readServerAccount(file);
    if (account.user.isNull() || account.serverIdentity.empty()) {
        fail(ErrorCode::Malformed, "The account file names no MC service server.",
             "It needs user, sip_host, sip_port and server_identity.");
    }
    return account;
}

QString sipAddressOf(const documents::ServerAccount& account)
{
    return QString::fromStdString(transport::Url{.host = account.sipHost, .port = account.sipPort}.authority());
}

template <typename Value>
std::function<void(const Outcome<Value>&)> UpstreamExchange::step(const char* name,
                                                                  void (UpstreamExchange::*take)(const Value&))
{
    return [this, name, take](const Outcome<Value>& outcome) {
        const auto taken = attempt([&] { (this->*take)(outcome.value()); });
        if (!taken.ok()) {
            giveUp(name, taken.error());
        }
    };
}

UpstreamExchange::UpstreamExchange(Outbound& outbound, documents::ServerAccount account,
                                   std::optional<documents::RegroupBody> request, Done done)
    : QObject(&outbound),
      m_environment(outbound.environment()),
      m_account(std::move(account)),
      m_request(std::move(request)),
      m_done(std::move(done)),
      m_line(m_account, m_environment),
      // A server may count the requester as a member, and send it notices. The site takes no key from them.
      m_sip(m_environment.network, m_environment.executor, m_environment.random,
            {.onRequest =
                 [this](transport::ConnectionId connection, const transport::SipMessage& message) {
                     m_sip.respond(connection, transport::responseTo(message, message.method == "OPTIONS" ? 200 : 480));
                 },
             .onClosed = [](transport::ConnectionId /*connection*/, const Error& /*why*/) {}},
            {.timeout = upstreamPatience})
{
    m_line.tokens.withToken(step("Token", &UpstreamExchange::takeToken));
}

void UpstreamExchange::takeToken(const std::string& token)
{
    m_token = token;
    m_result.test.pass("Token", QString::fromStdString(m_account.tokenUrl) + " gives the site a token.");
    m_line.kms.fetchCertificate(m_account.user.utf8(), step("Identity keys", &UpstreamExchange::takeCertificate));
}

void UpstreamExchange::takeCertificate(const client::KmsClient::Init& init)
{
    m_certificate = init.certificate;
    m_line.kms.fetchKeySet(*m_certificate, m_account.user.utf8(), m_certificate->periodAt(m_environment.clock.now()),
                           step("Identity keys", &UpstreamExchange::takeKeySet));
}

void UpstreamExchange::takeKeySet(const mikey::KeySet& keySet)
{
    m_result.test.pass("Identity keys", QString("The KMS %1 gives those of %2.")
                                            .arg(QString::fromStdString(m_certificate->uri), m_account.user.text()));
    const client::SipPeer peer{&m_sip, m_sip.connect(m_account.sipHost, m_account.sipPort, m_line.trust),
                               m_account.user.utf8()};
    const client::ServiceAuthorisation::Parties parties{m_request ? m_request->service : Service::Mcptt, m_account.user,
                                                        mcClientIdOf(m_account), m_account.serverIdentity};
    m_authorisation.emplace(peer, parties, m_environment)
        .publish(m_token, *m_certificate, keySet, {}, step("Authorisation", &UpstreamExchange::takeGrant));
}

void UpstreamExchange::takeGrant(const client::ServiceAuthorisation::Grant& grant)
{
    m_result.seeds = grant.knowsSeeds;
    m_result.test.pass("Authorisation",
                       QString("%1 at %2 answers the authorisation with success. That does not show whether it checked "
                               "the token or opened the CSK.")
                           .arg(QString::fromStdString(m_account.serverIdentity), sipAddressOf(m_account)));
    m_result.test.pass("Seeds", grant.knowsSeeds
                                    ? "It declares seeds, so a regroup there can have a key of its own."
                                    : "It does not declare seeds, so regroups there have inherited keying.");
    if (!m_request || (m_request->seed && !grant.knowsSeeds)) {
        finish();
        return;
    }
    client::sendRegroupRequest(*m_authorisation, *m_request, step("Request", &UpstreamExchange::takeAnswer));
    m_result.hasLeft = true;
}

void UpstreamExchange::takeAnswer(const client::RegroupAnswer& answer)
{
    m_result.answer = answer;
    finish();
}

void UpstreamExchange::giveUp(const QString& name, const Error& error)
{
    if (name == "Authorisation" && error.code() == ErrorCode::Refused) {
        m_result.test.fail(name, {error.code(), error.cause(),
                                  "It must know the account's user, issuer and KMS, and be called as server_identity "
                                  "says."});
    } else {
        m_result.test.fail(name, error);
    }
    finish();
}

void UpstreamExchange::finish()
{
    deleteLater();
    if (const Done done = std::exchange(m_done, {})) {
        done(m_result);
    }
}

} // namespace muster::site
