#pragma once

#include "client/protected_body.h"
#include "documents/files/partner_file.h"
#include "documents/xcap/xcap_diff.h"
#include "media/signalling.h"
#include "site/rules/kms/kms.h"

namespace muster::site {

documents::PartnerCard cardOf(const Partner& partner);
/// Puts the partner's present KMS certificate and TLS authorities in its card. The partnership's fingerprint stays.
/// Throws `Malformed` if they are of no use.
void takeCardUpdate(Ledger& ledger, Partner partner, const documents::CardUpdate& update);
/// Throws `Unauthenticated` unless there is a partner whose GMS has that identity.
const Partner& partnerWithGms(const SiteState& state, const std::string& identity);

media::SignallingKey spkOf(const Ledger& ledger, const Partner& partner, quint32 id);
/// For what this site sends under that SPK.
documents::ProtectionKeys ownKeysFor(const Ledger& ledger, const Partner& partner, quint32 spkId);
/// Those that the partner has signed the parts under. Throws `Unauthenticated`, and says no more than for a stranger.
documents::ProtectionKeys verifiedKeysOf(const Ledger& ledger, const Partner& partner, const client::BodyParts& parts);

/// MIKEY between this site's GMS and a partner's, each under its own KMS.
class PartnerSealing {
public:
    PartnerSealing(const Ledger& ledger, Kms& kms) : m_ledger(ledger), m_kms(kms) {}

    documents::CardUpdate ownCardUpdate() const;
    /// What the partner is owed of the temporary group, revocations first.
    std::vector<documents::Gktp> gktpsFor(const Partner& partner, const Owed& owed);
    Bytes sealSpk(const Partner& partner, const media::SignallingKey& spk);

    /// Throws as `mikey::Opener` does; or `OnHold` for what may be sealed to a KMS that this site has replaced.
    mikey::OpenedMessage open(const Partner& partner, ByteView message);
    /// Also throws `InvalidKey`, or `WrongSigner` if it was made for another pair of sites.
    media::SignallingKey openSpk(const Partner& partner, ByteView message);

private:
    const mikey::KmsCertificate& kmsOf(const Partner& partner);

    const Ledger& m_ledger;
    Kms& m_kms;
    /// By domain, with the card that each is from. A certificate keeps the tables of its keys.
    std::map<QString, std::pair<QString, mikey::KmsCertificate>> m_certificates;
};

} // namespace muster::site
