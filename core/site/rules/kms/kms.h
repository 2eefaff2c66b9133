#pragma once

#include "mikey/opener.h"
#include "mikey/sealer.h"
#include "site/ledger/change.h"

namespace muster::site {

/// What the site has from an outside KMS.
struct OutsideKeys {
    mikey::KmsCertificate certificate;
    /// Of the GMS and the MC service server.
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
    static void createSecrets(Change& change);
    /// When the last identity keys that can have been issued by then run out.
    static Instant endOfKeysIssuedBy(Instant time);

    explicit Kms(Ledger& ledger);

    const mikey::KmsSecrets& secrets() const { return m_secrets; }
    const mikey::KmsCertificate& certificate() const { return m_outside ? m_outside->certificate : m_ownCertificate; }
    bool isOutside() const { return m_outside.has_value(); }
    const std::optional<OutsideKeys>& outsideKeys() const { return m_outside; }

    /// Signs as the GMS at that moment.
    const mikey::Sealer& gmsSealer(Instant at) { return sealer(m_ledger.identities().gms, at); }
    /// And as the MC service server.
    const mikey::Sealer& serverSealer(Instant at) { return sealer(m_ledger.identities().server, at); }
    /// Opens what a user of that other KMS sent to the GMS at that moment.
    mikey::Opener gmsOpener(const mikey::KmsCertificate& other, Instant at) const;
    /// Opens what was sent to the MC service server or the GMS at that moment.
    std::shared_ptr<const mikey::Opener> opener(Instant at);

private:
    void followSettings();
    const mikey::Sealer& sealer(const std::string& uri, Instant at);
    mikey::KeySet issue(const std::string& uri, std::uint64_t period) const;

    const Ledger& m_ledger;
    mikey::KmsSecrets m_secrets;
    mikey::KmsCertificate m_ownCertificate;
    QString m_edition;
    std::optional<OutsideKeys> m_outside;
    std::map<std::string, mikey::Sealer> m_sealers;
    std::map<std::uint64_t, std::shared_ptr<const mikey::Opener>> m_openers;
};

} // namespace muster::site
