#pragma once

#include "mikey/key_parameters.h"
#include "mikey/key_set.h"

namespace muster::mikey {

/// What the reader knows about a message from elsewhere.
struct Expectations {
    /// Any other signer is `WrongSigner`. Without this, anybody with keys from a known KMS may have signed.
    std::optional<std::string> initiator;
    /// URIs that a hidden identity may stand for, besides the reader's own and the expected initiator.
    std::vector<std::string> candidates;
    /// Also opens a message that the reader sent, by its SAKKE-to-self extension.
    bool acceptOwnMessage = false;
    /// The sender is known to leave Status at 0 on a live key. It can then revoke only with an all-zero key.
    bool zeroStatusIsLive = false;
};

struct OpenedMessage {
    /// None if hidden and not among the URIs that the reader knows.
    std::optional<std::string> initiator;
    /// The same. Only in the reader's own message can it be somebody else, or unknown.
    std::optional<std::string> responder;
    /// Any KMS can issue keys for any URI, so a reader that knows several must check that this is the initiator's.
    std::string initiatorKms;
    Instant time;
    CsbId csbId;
    /// For a group key, the GMK-ID.
    KeyId keyId;
    /// The tag is 0, or the format is `Draft` and names a group.
    bool isGroupKey = false;
    SymmetricKey key;
    Rand rand{};
    /// The defaults, if the message has none.
    KeyParameters parameters;
    KeyFormat format = KeyFormat::Standard;
    /// By Status or by an all-zero key. Never encrypt with such a key.
    bool revoked = false;
    /// That of the signature.
    UidForm uidForm = UidForm::Raw;
};

/// Verifies and opens I_MESSAGEs for one reader. Keep it for as long as its certificates and key sets hold. It may be
/// used from several threads at once.
class Opener {
public:
    /// Each KMS has one certificate. The key sets may be of several URIs and periods. Throws `InvalidKey` for one that
    /// is damaged or belongs to none of the certificates; `checkKeySet` is the full check.
    Opener(std::vector<KmsCertificate> certificates, const std::vector<KeySet>& keySets,
           crypto::SakkeUse use = crypto::SakkeUse::Seldom);

    /// The message's age, and replays, are the caller's to judge. Throws, in the order of the checks:
    /// - `Malformed` or `Unsupported`: it cannot be read
    /// - `UnknownKms`: no certificate for either party's KMS
    /// - `BadSignature`
    /// - `WrongSigner`: not from the expected initiator
    /// - `NotForThisKey`: for somebody else; `Expired`: for the reader, in a period for which it has no key set
    /// - `CannotDecrypt`: the key or its parameters do not open
    OpenedMessage open(ByteView message, const Expectations& expectations = {}) const;

private:
    struct HeldKeySet {
        std::string uri;
        std::string kmsUri;
        Uid uid;
        UidForm uidForm;
        std::uint64_t periodNumber;
        crypto::SakkeReceiver receiver;
    };
    struct Party;

    const KmsCertificate& certificateOf(ByteView kmsUri, std::string_view whose) const;
    const HeldKeySet* keySetOf(const Party& party, UidForm preferred) const;
    void name(Party& party, const Expectations& expectations, const HeldKeySet* held) const;
    [[noreturn]] void refuseResponder(const Party& responder) const;

    std::vector<KmsCertificate> m_certificates;
    std::vector<HeldKeySet> m_keySets;
};

} // namespace muster::mikey
