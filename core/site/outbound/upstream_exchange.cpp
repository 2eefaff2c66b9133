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

struct UpstreamRefusal {
    QString why;
    QString hint;
};

UpstreamRefusal upstreamRefusalFor(const client::RegroupAnswer& answer)
{
    using documents::Warning;
    const QString askForRight = "Ask its administrator to give the site's account the right to regroup.";
    switch (answer.warning.value_or(Warning{})) {
    case Warning::MayNotCreateRegroup: return {"the site's account there may not create regroups", askForRight};
    case Warning::MayNotRemoveRegroup: return {"the site's account there may not end this regroup", askForRight};
    case Warning::RegroupIdInUse: return {"the regroup's ID is in use there", "Try again, which draws another."};
    case Warning::GroupRegrouped:
        return {"one of the groups is in another regroup there", "Have that ended, or leave the group out."};
    case Warning::NoSuchGroup:
        return {"it knows no such group or regroup", "Each must have the same MC ID there as here."};
    case Warning::UserUnknown:
        return {"it does not know one of the users, or the site's account",
                "Each must have the same MC ID there as here."};
    case Warning::RegroupInEmergency: return {"the regroup is in an emergency there", "End it once that is over."};
    case Warning::ConstituentInEmergency:
        return {"one of the groups is in an emergency call", "Wait until that is over, or leave the group out."};
    case Warning::IntegrityCheckFailed:
    case Warning::CannotDecrypt:
        return {"it cannot undo the request's protection", "Ask its administrator whether it takes the site's CSK."};
    default: break;
    }
    if (answer.status == 480) {
        return {"it cannot use the preconfigured group, or one of the groups or all of the users are not available",
                "Check that it has that group, with a key and with the site's account as a member."};
    }
    return answer.status >= 500 ? UpstreamRefusal{"it is busy or has a fault", "Try again in a moment."}
                                : UpstreamRefusal{"it gives no reason that Muster knows", "Ask its administrator."};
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

client::RegroupAnswer acceptedAnswer(const QString& server, const documents::RegroupBody& request,
                                     const UpstreamExchange::Result& result)
{
    const bool creates = request.action == documents::RegroupBody::Action::Create;
    if (!result.hasLeft && result.test.passed) {
        fail(ErrorCode::Refused,
             QString("%1 no longer declares seeds, so it was not asked, and nothing has changed.").arg(server),
             "Try again: the regroup will then have inherited keying.");
    }
    if (!result.hasLeft) {
        fail(ErrorCode::Unreachable,
             QString("%1 could not be asked, so nothing has changed there or here. %2").arg(server, result.trouble()),
             creates ? "A regroup with its own key is made here, without that server."
                     : "If it is gone for good, end the regroup here only (--here-only).");
    }
    // These two come from a proxy that has given up waiting.
    if (!result.answer || result.answer->status == 408 || result.answer->status == 504) {
        fail(ErrorCode::TimedOut,
             QString("%1 did not answer. Nothing has changed here, but it may have %2 the regroup.")
                 .arg(server, creates ? "made" : "ended"),
             creates ? QString("To be sure that it has none, end %1 by that ID.").arg(request.regroup.text())
                     : "End it again.");
    }
    if (!result.answer->accepted()) {
        const auto [why, hint] = upstreamRefusalFor(*result.answer);
        fail(ErrorCode::Refused,
             QString("%1 refused, because %2. It answered %3. Nothing has changed there or here.")
                 .arg(server, why, result.answer->verbatim),
             hint);
    }
    return *result.answer;
}

QString acceptanceOf(const QString& server, const client::RegroupAnswer& answer)
{
    return QString("%1 has accepted that with %2, which says nothing of the radios.").arg(server, answer.verbatim);
}

} // namespace muster::site
