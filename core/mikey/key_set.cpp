#include "mikey/key_set.h"

namespace muster::mikey {

KmsSecrets KmsSecrets::generate(crypto::Random& random)
{
    return {crypto::SakkeKmsKey::generate(random), crypto::EccsiKmsKey::generate(random)};
}

KmsCertificate KmsSecrets::certificate(std::string uri, std::uint64_t keyPeriod, std::uint64_t keyOffset) const
{
    if (uri.empty()) {
        throw Error(ErrorCode::InvalidValue, "A KMS needs a URI.");
    }
    if (keyOffset >= keyPeriod) {
        throw Error(ErrorCode::InvalidValue, "A KMS's key period must be longer than its offset.");
    }
    return {std::move(uri), keyPeriod, keyOffset, sakke.publicKey(), eccsi.publicKey()};
}

KeySet issueKeySet(const KmsSecrets& secrets, const KmsCertificate& kms, std::string_view uri,
                   std::uint64_t periodNumber, crypto::Random& random, UidForm form)
{
    if (kms.pubEncKey != secrets.sakke.publicKey() || kms.pubAuthKey != secrets.eccsi.publicKey()) {
        throw Error(ErrorCode::InvalidKey, "The KMS certificate does not belong to the KMS's secret keys.");
    }
    const Uid uid = kms.uidOf(uri, periodNumber);
    const Bytes identifier = identifierOf(uid, form);
    crypto::EccsiKeyPair pair = secrets.eccsi.issue(identifier, random);
    return {std::string(uri), uid, periodNumber, secrets.sakke.issue(identifier), pair.ssk, std::move(pair.pvt)};
}

UidForm uidFormOf(const KeySet& keySet, const KmsCertificate& kms)
{
    try {
        kms.pubAuthKey.check(identifierOf(keySet.uid, UidForm::HexText), keySet.ssk, keySet.pvt);
        return UidForm::HexText;
    } catch (const Error&) {
        return UidForm::Raw;
    }
}

void checkUid(const KeySet& keySet, const KmsCertificate& kms)
{
    if (keySet.uid != kms.uidOf(keySet.uri, keySet.periodNumber)) {
        throw Error(ErrorCode::InvalidKey, "The key set's UID is not that of its URI and key period under this KMS.",
                    "Fetch the KMS certificate and the key set again.");
    }
}

void checkKeySet(const KeySet& keySet, const KmsCertificate& kms)
{
    checkUid(keySet, kms);
    const Bytes identifier = identifierOf(keySet.uid, uidFormOf(keySet, kms));
    kms.pubAuthKey.check(identifier, keySet.ssk, keySet.pvt);
    crypto::SakkeReceiver(kms.pubEncKey, identifier, keySet.rsk).check();
}

} // namespace muster::mikey
