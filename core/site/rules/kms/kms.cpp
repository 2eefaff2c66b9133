#include "site/rules/kms/kms.h"

#include "api/requests/kms_requests.h"
#include "documents/json/json_parts.h"
#include "documents/xcap/xcap_path.h"
#include "site/ledger/log.h"
#include "site/ledger/secret_names.h"
#include "site/ledger/stored_settings.h"

namespace muster::site {
namespace {

// The length of a key period enters every UID, so it never changes for a site that exists.
constexpr std::chrono::seconds keyPeriod = std::chrono::days(30);

mikey::KmsSecrets masterSecretsOf(const Ledger& ledger)
{
    return {crypto::SakkeKmsKey(crypto::SakkeMasterSecret(ledger.storage().secret(secrets::sakkeMaster).reveal())),
            crypto::EccsiKmsKey(crypto::Ksak(ledger.storage().secret(secrets::eccsiMaster).reveal()))};
}

} // namespace

std::string gmsXcapIdentity(const Ledger& ledger)
{
    return ledger.storage().httpsUrl() + std::string(documents::xcapRootPath) + "org.3gpp.MCPTT-GKTP/";
}

std::array<std::string, 4> siteIdentities(const Ledger& ledger)
{
    const Identities& site = ledger.identities();
    return {site.server, site.gms, site.cms, gmsXcapIdentity(ledger)};
}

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

bool Kms::areInOnePeriod(const Ledger& ledger, Instant one, Instant other)
{
    if (editionOfSettings(ledger.state(), api::KmsView::settingName).isEmpty()) {
        const mikey::KeyPeriods periods{keyPeriod.count(), 0};
        return periods.numberAt(one) == periods.numberAt(other);
    }
    const OutsideKeys outside = OutsideKeys::read(ledger.storage().secret(secrets::outsideKmsKeys).reveal());
    return outside.certificate.periodAt(one) == outside.certificate.periodAt(other);
}

Kms::Kms(Ledger& ledger)
    : m_ledger(ledger),
      m_keysEdition(KeysEdition::of(ledger)),
      m_secrets(masterSecretsOf(ledger)),
      m_ownCertificate(m_secrets.certificate(ledger.identities().kms, keyPeriod.count()))
{
    ledger.observe(this, [this](const std::vector<Edit>& /*edits*/) {
        logFailure("Reading the KMS's new secrets", [this] { followRoll(); });
        logFailure("Reading the outside KMS's keys", [this] { followSettings(); });
    });
    followSettings();
}

void Kms::followRoll()
{
    if (m_keysEdition != KeysEdition::of(m_ledger)) {
        m_secrets = masterSecretsOf(m_ledger);
        m_ownCertificate = m_secrets.certificate(m_ledger.identities().kms, keyPeriod.count());
        m_keysEdition = KeysEdition::of(m_ledger);
        m_sealers.clear();
        m_openers.clear();
    }
}

void Kms::followSettings()
{
    const QString edition = editionOfSettings(m_ledger.state(), api::KmsView::settingName);
    if (edition != m_edition) {
        m_outside = edition.isEmpty()
                        ? std::nullopt
                        : std::optional(OutsideKeys::read(m_ledger.storage().secret(secrets::outsideKmsKeys).reveal()));
        m_edition = edition;
        m_sealers.clear();
        m_openers.clear();
    }
}

const mikey::Sealer& Kms::gmsSealer(Instant at, const mikey::MessageStyle& style)
{
    if (style.namesGmsByXcapRoot) {
        const std::string uri = gmsXcapIdentity(m_ledger);
        if (!m_outside || m_outside->find(uri, certificate().periodAt(at)) != nullptr) {
            return sealer({uri, style.uidForm}, at);
        }
    }
    return sealer({m_ledger.identities().gms, style.uidForm}, at);
}

const mikey::Sealer& Kms::serverSealer(Instant at, const mikey::MessageStyle& style)
{
    return sealer({m_ledger.identities().server, style.uidForm}, at);
}

const mikey::Sealer& Kms::sealer(const KeySetName& name, Instant at)
{
    const std::uint64_t period = certificate().periodAt(at);
    if (!m_sealers.contains(name) || m_sealers.at(name).periodNumber() != period) {
        m_sealers.insert_or_assign(name, mikey::Sealer(certificate(), issue(name, period)));
    }
    return m_sealers.at(name);
}

mikey::Opener Kms::gmsOpener(const mikey::KmsCertificate& other, Instant at) const
{
    const std::string& gms = m_ledger.identities().gms;
    const std::uint64_t period = certificate().periodAt(at);
    return {{certificate(), other},
            {issue({gms, mikey::UidForm::Raw}, period), issue({gms, mikey::UidForm::HexText}, period)}};
}

std::shared_ptr<const mikey::Opener> Kms::opener(const std::string& uri, mikey::UidForm form, Instant at)
{
    const std::uint64_t period = certificate().periodAt(at);
    const std::pair key(period, KeySetName(uri, form));
    if (!m_openers.contains(key)) {
        std::erase_if(m_openers, [period](const auto& held) { return held.first.first + 1 < period; });
        m_openers.emplace(key, std::make_shared<const mikey::Opener>(std::vector{certificate()},
                                                                     std::vector{issue(key.second, period)},
                                                                     crypto::SakkeUse::Often));
    }
    return m_openers.at(key);
}

// An outside KMS has one form of UID for everybody.
mikey::KeySet Kms::issue(const KeySetName& name, std::uint64_t period) const
{
    const auto& [uri, form] = name;
    if (!m_outside) {
        return mikey::issueKeySet(m_secrets, m_ownCertificate, uri, period, m_ledger.random(), form);
    }
    if (const mikey::KeySet* keySet = m_outside->find(uri, period)) {
        return *keySet;
    }
    throw Error(ErrorCode::NoKey,
                "The site has no identity keys from the KMS " + certificate().uri + " for " + uri + " at that time.",
                "Test the connection to it.");
}

const mikey::KeySet* OutsideKeys::find(const std::string& uri, std::uint64_t period) const
{
    const auto found = std::ranges::find_if(
        keySets, [&](const mikey::KeySet& set) { return set.uri == uri && set.periodNumber == period; });
    return found == keySets.end() ? nullptr : &*found;
}

crypto::SecretBytes OutsideKeys::write() const
{
    std::vector<documents::SecretJson> sets;
    std::ranges::transform(keySets, std::back_inserter(sets),
                           [](const mikey::KeySet& set) { return documents::keySetJson(set, true); });
    return documents::SecretJson()
        .setObject("kms", documents::certificateJson(certificate))
        .setObjects("key_sets", sets)
        .write();
}

OutsideKeys OutsideKeys::read(ByteView stored)
{
    const auto json = documents::SecretJson::parse(stored, "What is stored of the outside KMS");
    OutsideKeys keys{documents::certificateFrom(json.object("kms"))};
    std::ranges::transform(json.objects("key_sets"), std::back_inserter(keys.keySets), documents::keySetFrom);
    return keys;
}

} // namespace muster::site
