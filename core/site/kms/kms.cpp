#include "site/kms/kms.h"

#include "site/ledger/secret_names.h"

namespace muster::site {
namespace {

// It enters every UID, so it never changes for a site that exists.
constexpr std::chrono::seconds keyPeriod = std::chrono::days(30);

} // namespace

void Kms::createSecrets(Change& change)
{
    const auto fresh = mikey::KmsSecrets::generate(change.random());
    change.putSecret(secrets::sakkeMaster, crypto::SecretBytes(fresh.sakke.secret().reveal()));
    change.putSecret(secrets::eccsiMaster, crypto::SecretBytes(fresh.eccsi.secret().reveal()));
}

Instant Kms::endOfKeysIssuedBy(Instant time)
{
    const mikey::KeyPeriods periods{keyPeriod.count(), 0};
    return periods.startOf(periods.numberAt(time) + 2);
}

Kms::Kms(const Ledger& ledger)
    : m_ledger(ledger),
      m_secrets{crypto::SakkeKmsKey(crypto::SakkeMasterSecret(ledger.secret(secrets::sakkeMaster).reveal())),
                crypto::EccsiKmsKey(crypto::Ksak(ledger.secret(secrets::eccsiMaster).reveal()))},
      m_certificate(m_secrets.certificate(ledger.identities().kms, keyPeriod.count()))
{
}

const mikey::Sealer& Kms::sealer(const std::string& uri, Instant at)
{
    const std::uint64_t period = m_certificate.periodAt(at);
    if (!m_sealers.contains(uri) || m_sealers.at(uri).periodNumber() != period) {
        m_sealers.insert_or_assign(uri, mikey::Sealer(m_certificate, issue(uri, period)));
    }
    return m_sealers.at(uri);
}

mikey::Opener Kms::gmsOpener(const mikey::KmsCertificate& other, Instant at) const
{
    return {{m_certificate, other}, {issue(m_ledger.identities().gms, m_certificate.periodAt(at))}};
}

std::shared_ptr<const mikey::Opener> Kms::opener(Instant at)
{
    const std::uint64_t period = m_certificate.periodAt(at);
    if (!m_openers.contains(period)) {
        std::erase_if(m_openers, [period](const auto& held) { return held.first + 1 < period; });
        const Identities& identities = m_ledger.identities();
        m_openers[period] = std::make_shared<const mikey::Opener>(
            std::vector{m_certificate}, std::vector{issue(identities.server, period), issue(identities.gms, period)},
            crypto::SakkeUse::Often);
    }
    return m_openers[period];
}

mikey::KeySet Kms::issue(const std::string& uri, std::uint64_t period) const
{
    return mikey::issueKeySet(m_secrets, m_certificate, uri, period, m_ledger.random());
}

} // namespace muster::site
