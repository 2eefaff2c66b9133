#pragma once

#include "mikey/opener.h"
#include "mikey/sealer.h"
#include "site/ledger/change.h"
#include "site/rules/kms/keys_edition.h"

namespace muster::site {

/// The GMS's name for those who take it from its XCAP root.
std::string gmsXcapIdentity(const Ledger& ledger);
/// Every name under which the site signs or is sent keys.
std::array<std::string, 4> siteIdentities(const Ledger& ledger);

/// What the site has from an outside KMS.
struct OutsideKeys {
    mikey::KmsCertificate certificate;
    /// Of the GMS and the MC service server, and of the other `siteIdentities` if it gives those.
    std::vector<mikey::KeySet> keySets;

    /// Null if there is none.
    const mikey::KeySet* find(const std::string& uri, std::uint64_t period) const;
    crypto::SecretBytes write() const;
    static OutsideKeys read(ByteView stored);
};

/// The KMS's keys, and the identity keys that it gives the site's own functions. They roll over with the key period.
/// With an outside KMS, the certificate and those keys are its. What needs a key that it has not given throws `NoKey`.
class Kms : public QObject {
public:
    /// In place of any that the site has.
    static void createSecrets(Change& change);
    /// When the last identity keys that can have been issued by then run out.
    static Instant endOfKeysIssuedBy(Instant time);
    /// By the key periods of the KMS that the site uses.
    static bool areInOnePeriod(const Ledger& ledger, Instant one, Instant other);

    explicit Kms(Ledger& ledger);

    const mikey::KmsSecrets& secrets() const { return m_secrets; }
    const mikey::KmsCertificate& certificate() const { return m_outside ? m_outside->certificate : m_ownCertificate; }
    bool isOutside() const { return m_outside.has_value(); }
    const std::optional<OutsideKeys>& outsideKeys() const { return m_outside; }

    /// Signs as the GMS at that moment, with the key set that a receiver of that style expects. An outside KMS may not
    /// have given that one, and then it is the GMS's usual key set.
    const mikey::Sealer& gmsSealer(Instant at, const mikey::MessageStyle& style = {});
    /// And as the MC service server.
    const mikey::Sealer& serverSealer(Instant at, const mikey::MessageStyle& style = {});
    /// Opens what a user of that other KMS sent to the GMS at that moment.
    mikey::Opener gmsOpener(const mikey::KmsCertificate& other, Instant at) const;
    /// Opens what was sent to `uri`, one of the `siteIdentities`, at that moment.
    std::shared_ptr<const mikey::Opener> opener(const std::string& uri, mikey::UidForm form, Instant at);

private:
    using KeySetName = std::pair<std::string, mikey::UidForm>;

    void followRoll();
    void followSettings();
    const mikey::Sealer& sealer(const KeySetName& name, Instant at);
    mikey::KeySet issue(const KeySetName& name, std::uint64_t period) const;

    const Ledger& m_ledger;
    KeysEdition m_keysEdition;
    mikey::KmsSecrets m_secrets;
    mikey::KmsCertificate m_ownCertificate;
    QString m_edition;
    std::optional<OutsideKeys> m_outside;
    std::map<KeySetName, mikey::Sealer> m_sealers;
    std::map<std::pair<std::uint64_t, KeySetName>, std::shared_ptr<const mikey::Opener>> m_openers;
};

} // namespace muster::site
