#include "site/outbound/kms_exchange.h"

#include "model/text.h"

namespace muster::site {

KmsVisit::KmsVisit(Outbound& outbound, const documents::ServerAccount& account, const Identities& site, Done done)
    : QObject(&outbound),
      m_clock(outbound.surroundings().clock),
      m_identities{site.gms, site.server},
      m_done(std::move(done)),
      m_line(account, outbound.surroundings())
{
    m_line.tokens.withToken([this, url = QString::fromStdString(account.tokenUrl)](const Outcome<std::string>& token) {
        if (!token.ok()) {
            giveUp("Token", token.error().code() == ErrorCode::Unauthenticated
                                ? Error(ErrorCode::Refused, "The issuer does not accept this client ID and secret.",
                                        "Ask for a new account.")
                                : token.error());
            return;
        }
        m_test.pass("Token", url + " gives the site a token.");
        m_line.kms.fetchCertificate(m_identities.front(), std::bind_front(&KmsVisit::takeCertificate, this));
    });
}

void KmsVisit::takeCertificate(const Outcome<client::KmsClient::Init>& init)
{
    if (!init.ok()) {
        giveUp("Certificate", init.error());
        return;
    }
    const mikey::KmsCertificate& certificate = m_keys.emplace(OutsideKeys{init.value().certificate}).certificate;
    m_test.pass("Certificate", QString("It is the KMS %1, with key periods of %2.")
                                   .arg(QString::fromStdString(certificate.uri),
                                        durationText(std::chrono::seconds(certificate.keyPeriod))));
    m_period = certificate.periodAt(m_clock.now());
    fetchKeySet(0);
}

void KmsVisit::fetchKeySet(std::size_t place)
{
    if (place == 2 * m_identities.size()) {
        finish();
        return;
    }
    const std::string& uri = m_identities[place % m_identities.size()];
    const bool isNeededNow = place < m_identities.size();
    const QString step = "Keys of " + QString::fromStdString(uri);
    m_line.kms.fetchKeySet(m_keys->certificate, uri, m_period + (isNeededNow ? 0 : 1),
                           [=, this](const Outcome<mikey::KeySet>& keySet) {
                               if (!keySet.ok()) {
                                   isNeededNow ? giveUp(step, keySet.error()) : finish();
                                   return;
                               }
                               if (isNeededNow) {
                                   m_test.pass(step, "They are given, and fit the certificate.");
                               }
                               m_keys->keySets.push_back(keySet.value());
                               fetchKeySet(place + 1);
                           });
}

void KmsVisit::giveUp(const QString& step, const Error& error)
{
    const std::string hint = "The account must be for both " + m_identities.front() + " and " + m_identities.back() +
                             ", and the two clocks must agree.";
    m_test.fail(step, step != "Token" && error.code() == ErrorCode::Refused ? Error(error.code(), error.cause(), hint)
                                                                            : error);
    m_keys.reset();
    finish();
}

void KmsVisit::finish()
{
    deleteLater();
    m_done(m_test, m_keys);
}

} // namespace muster::site
