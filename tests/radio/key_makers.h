#pragma once

#include "documents/files/enrolment.h"
#include "mikey/sealer.h"
#include "radio/keyring.h"
#include "tests/support/seeded_random.h"

namespace muster::tests {

/// A KMS and a GMS reduced to their keys, and the radio `sip:engine1@example.org` that they seal for.
class KeyMakers {
public:
    static constexpr const char* gms = "sip:gms@example.org";
    static constexpr const char* engine1 = "sip:engine1@example.org";
    static constexpr std::chrono::days keyPeriod{30};

    explicit KeyMakers(std::uint64_t seed = 1);

    const GroupId fire = GroupId::stored("sip:fire@example.org");
    const GroupId spare = GroupId::stored("sip:spare@example.org");
    const GroupId harbour = GroupId::stored("sip:harbour@example.org");

    /// A day into a key period, in 2020. What has no expiry is as good today.
    Instant now() const { return m_now; }
    const mikey::KmsCertificate& kms() const { return m_kms; }
    crypto::Random& random() { return m_random; }
    mikey::KeySet keySetOf(const std::string& uri, Instant at);

    /// Gives a keyring the certificate, a key set for now, and the groups `fire` and `spare`.
    void provision(radio::Keyring& keyring);
    radio::Keyring keyring();

    mikey::Envelope freshGmk(const GroupId& group);
    mikey::Envelope freshDraftKey(const GroupId& group, mikey::DraftPurpose purpose);
    Bytes seal(const mikey::Envelope& envelope, const std::string& signer = gms);
    Bytes revocationOf(mikey::Envelope envelope);
    /// A `create` for `harbour` with a fresh seed.
    documents::RegroupBody seededNotice(const mikey::Envelope& gmk);

    /// Writes `engine1.radio` with a new client ID, and returns its path. The site has that loopback port for both.
    QString enrol(const QString& folder, std::uint16_t port = 1, const QString& userPart = "engine1");

private:
    SeededRandom m_random;
    mikey::KmsSecrets m_secrets;
    mikey::KmsCertificate m_kms;
    Instant m_now;
    std::map<std::pair<std::string, std::uint64_t>, mikey::KeySet> m_issued;
};

inline mikey::GmkId gmkIdIn(const mikey::Envelope& envelope)
{
    return mikey::GmkId(envelope.keyId);
}

} // namespace muster::tests
