#include "site/outbound/kms_exchange.h"

#include "model/text.h"

namespace muster::site {
namespace {

Error withAccountHint(const Error& error, const std::string& uri)
{
    return error.code() != ErrorCode::Refused ? error
                                              : Error(error.code(), error.cause(),
                                                      "The account must be for " + uri +
                                                          ", and the two clocks must agree. The GMS and the MC service "
                                                          "server may each have an account file.");
}

} // namespace

std::vector<documents::ServerAccount> readKmsAccounts(const std::vector<api::PrivateFile>& files)
{
    if (files.empty() || files.size() > kmsAccountSecrets.size()) {
        fail(ErrorCode::WrongCall, "A KMS takes from one to three account files.",
             "Give the GMS's, and then those of the MC service server and the CMS if they have their own.");
    }
    std::vector<documents::ServerAccount> accounts;
    accounts.reserve(files.size());
    for (const api::PrivateFile& file : files) {
        accounts.push_back(documents::readServerAccount(file.reveal()));
        if (accounts.back().kmsUri != accounts.front().kmsUri) {
            fail(ErrorCode::InvalidValue, "The account files are not all for one KMS.", "Check kms_uri in each.");
        }
    }
    return accounts;
}

std::vector<documents::ServerAccount> storedKmsAccounts(const Ledger& ledger)
{
    std::vector<documents::ServerAccount> accounts;
    for (const char* name : kmsAccountSecrets) {
        if (ledger.storage().hasSecret(name)) {
            accounts.push_back(documents::readServerAccount(ledger.storage().secret(name).reveal()));
        }
    }
    return accounts;
}

KmsExchange::KmsExchange(Outbound& outbound, const std::vector<documents::ServerAccount>& accounts,
                         const Ledger& ledger, Done done)
    : QObject(&outbound), m_clock(outbound.environment().clock), m_accounts(accounts), m_done(std::move(done))
{
    for (const documents::ServerAccount& account : accounts) {
        m_lines.emplace_back(account, outbound.environment());
    }
    const Identities& site = ledger.identities();
    const bool cmsHasAccount = accounts.size() > 2;
    m_wanted = {{site.gms, 0, true},
                {site.server, accounts.size() > 1 ? 1U : 0U, true},
                {site.cms, cmsHasAccount ? 2U : 0U, cmsHasAccount},
                {gmsXcapIdentity(ledger), 0, false}};
    fetchToken(0);
}

void KmsExchange::fetchToken(std::size_t account)
{
    if (account == m_lines.size()) {
        m_lines.front().kms.fetchCertificate(m_wanted.front().uri,
                                             std::bind_front(&KmsExchange::takeCertificate, this));
        return;
    }
    m_lines[account].tokens.withToken([this, account](const Outcome<std::string>& token) {
        const QString step =
            m_lines.size() == 1 ? "Token" : QString::fromStdString("Token for " + m_wanted[account].uri);
        if (!token.ok()) {
            giveUp(step, token.error());
            return;
        }
        m_test.pass(step, QString::fromStdString(m_accounts[account].tokenUrl) + " gives the site a token.");
        fetchToken(account + 1);
    });
}

void KmsExchange::takeCertificate(const Outcome<client::KmsClient::Init>& init)
{
    if (!init.ok()) {
        giveUp("Certificate", withAccountHint(init.error(), m_wanted.front().uri));
        return;
    }
    const mikey::KmsCertificate& certificate = m_keys.emplace(OutsideKeys{init.value().certificate}).certificate;
    m_test.pass("Certificate", QString("It is the KMS %1, with key periods of %2.")
                                   .arg(QString::fromStdString(certificate.uri),
                                        durationText(std::chrono::seconds(certificate.keyPeriod))));
    m_period = certificate.periodAt(m_clock.now());
    fetchNextKeySet();
}

void KmsExchange::fetchNextKeySet()
{
    if (m_wanted.empty()) {
        finish();
        return;
    }
    const WantedKeySet wanted = m_wanted.front();
    m_wanted.pop_front();
    m_lines[wanted.account].kms.fetchKeySet(m_keys->certificate, wanted.uri, m_period + (wanted.isOfNextPeriod ? 1 : 0),
                                            std::bind_front(&KmsExchange::takeKeySet, this, wanted));
}

void KmsExchange::takeKeySet(const WantedKeySet& wanted, const Outcome<mikey::KeySet>& keySet)
{
    const QString step = "Keys of " + QString::fromStdString(wanted.uri);
    if (keySet.ok()) {
        m_keys->keySets.push_back(keySet.value());
        if (!wanted.isOfNextPeriod) {
            m_test.pass(step, "They are given, and fit the certificate.");
            m_wanted.push_back({wanted.uri, wanted.account, false, true});
        }
    } else if (wanted.isNeeded) {
        giveUp(step, withAccountHint(keySet.error(), wanted.uri));
        return;
    }
    fetchNextKeySet();
}

void KmsExchange::giveUp(const QString& step, const Error& error)
{
    m_test.fail(step, error);
    m_keys.reset();
    finish();
}

void KmsExchange::finish()
{
    deleteLater();
    m_done(m_test, m_keys);
}

} // namespace muster::site
