#pragma once

#include "crypto/eccsi.h"
#include "crypto/sakke.h"
#include "mikey/uid.h"

namespace muster::mikey {

/// What the cryptography needs of a KMS certificate (TS 33.180 D.3.2). Copies share the checked public keys.
struct KmsCertificate {
    std::string uri;
    std::uint64_t keyPeriod = 0; ///< UserKeyPeriod, in seconds
    std::uint64_t keyOffset = 0; ///< UserKeyOffset, in seconds
    crypto::SakkePublicKey pubEncKey;
    crypto::EccsiPublicKey pubAuthKey;

    KeyPeriods periods() const { return {keyPeriod, keyOffset}; }
    std::uint64_t periodAt(Instant instant) const { return periods().numberAt(instant); }
    Uid uidOf(std::string_view userUri, std::uint64_t periodNumber) const
    {
        return mikey::uidOf(userUri, uri, periods(), periodNumber);
    }

    bool operator==(const KmsCertificate&) const = default;
};

/// One identity's private keys for one key period (TS 33.180 D.3.3).
struct KeySet {
    std::string uri;
    Uid uid{};
    std::uint64_t periodNumber = 0;
    crypto::Rsk rsk;
    crypto::Ssk ssk;
    Bytes pvt;

    bool operator==(const KeySet&) const = default;
};

/// The two master keys of a KMS.
struct KmsSecrets {
    crypto::SakkeKmsKey sakke;
    crypto::EccsiKmsKey eccsi;

    static KmsSecrets generate(crypto::Random& random);
    /// Throws `InvalidValue` unless there is a URI and the offset is less than the period.
    KmsCertificate certificate(std::string uri, std::uint64_t keyPeriod, std::uint64_t keyOffset = 0) const;
};

/// Throws `InvalidKey` if the certificate is not that of these secrets.
KeySet issueKeySet(const KmsSecrets& secrets, const KmsCertificate& kms, std::string_view uri,
                   std::uint64_t periodNumber, crypto::Random& random, UidForm form = UidForm::Raw);

/// No KMS says for which form it has issued a key set, but its signing key shows it. A damaged one counts as `Raw`.
UidForm uidFormOf(const KeySet& keySet, const KmsCertificate& kms);

/// Throws `InvalidKey` unless the UID is that of the URI and period under this KMS.
void checkUid(const KeySet& keySet, const KmsCertificate& kms);

/// Throws `InvalidKey`, naming the part, unless the UID, RSK, SSK and PVT are what this KMS gives that URI for that
/// period. It costs a pairing.
void checkKeySet(const KeySet& keySet, const KmsCertificate& kms);

} // namespace muster::mikey
