#pragma once

#include "mikey/key_parameters.h"
#include "mikey/key_set.h"

#include <map>

namespace muster::mikey {

/// The choices on which receivers differ. The defaults are what most of them read.
struct MessageStyle {
    KeyFormat format = KeyFormat::Standard;
    crypto::SakkePadding padding = crypto::SakkePadding::Padded;
    /// Sends both parties' UIDs in place of their URIs.
    bool hideIdentities = false;
    /// Adds the key encapsulated to the initiator too.
    bool sakkeToSelf = false;

    /// The next two choose the `Sealer`, which uses the form of its own key set for the responder too.
    UidForm uidForm = UidForm::Raw;
    /// The GMS signs under the address of its key documents, and not under its SIP URI.
    bool namesGmsByXcapRoot = false;
};

/// One key on its way to one responder.
///
/// It is a group key, and goes under the responder's GUK-ID, if its tag is 0 or the format is `Draft` and names a
/// group.
///
/// To revoke, send the key again with `parameters.revoked`. That message carries the real key, so it is only for those
/// who had it. The `Draft` format puts an all-zero key in its place.
struct Envelope {
    std::string responder;
    SymmetricKey key;
    KeyId keyId;
    Rand rand{};
    /// The time of sending. It selects the key period of both parties.
    Instant time;
    KeyParameters parameters;
    MessageStyle style;
};

/// Makes signed I_MESSAGEs as one initiator, in one key period. Keep it for that period. It is cheap to copy, and may
/// be used from several threads at once.
class Sealer {
public:
    /// Throws `InvalidKey` unless the key set can sign under that KMS.
    Sealer(const KmsCertificate& kms, const KeySet& initiator);

    std::uint64_t periodNumber() const { return m_periodNumber; }

    /// Throws `Expired` if the time is outside the key set's period, `InvalidKey` for an all-zero key that is not
    /// revoked or a tag that the format does not define, and `InvalidValue` for parameters that it cannot carry.
    Bytes seal(const Envelope& envelope, const KmsCertificate& responderKms, crypto::Random& random) const;
    /// One message for each envelope, in order, from one batch of encapsulations. One bad envelope fails them all.
    std::vector<Bytes> seal(std::span<const Envelope> envelopes, const KmsCertificate& responderKms,
                            crypto::Random& random) const;

private:
    void check(const Envelope& envelope) const;

    KmsCertificate m_kms;
    std::string m_uri;
    Uid m_uid;
    UidForm m_uidForm;
    std::uint64_t m_periodNumber;
    crypto::EccsiSigner m_signer;
};

/// One function's sealers, for a batch whose receivers do not all know it by the same key set.
class SealerSet {
public:
    /// `sealer` is to sign the envelopes of that style.
    void add(const MessageStyle& style, const Sealer& sealer) { m_sealers.try_emplace(choiceIn(style), sealer); }

    /// As `Sealer::seal`. Every envelope's style must have been added.
    std::vector<Bytes> seal(std::span<const Envelope> envelopes, const KmsCertificate& responderKms,
                            crypto::Random& random) const;

private:
    using Choice = std::pair<UidForm, bool>;
    static Choice choiceIn(const MessageStyle& style) { return {style.uidForm, style.namesGmsByXcapRoot}; }

    std::map<Choice, Sealer> m_sealers;
};

} // namespace muster::mikey
