#pragma once

#include "documents/sip/regroup_body.h"
#include "mikey/opener.h"
#include "radio/radio_state.h"

#include <QStringList>

#include <memory>

namespace muster::radio {

/// A radio's rules for taking, keeping and wiping keys: TS 33.180 clause 5.7, the regroup draft and docs/protocol.md.
/// It does no I/O and has no clock. The cause of a refusal speaks of the radio as "it", since dispatchers read it.
class Keyring {
public:
    /// Only `gmsIdentity` may sign a group key.
    Keyring(RadioState state, std::string gmsIdentity, crypto::SakkeUse use = crypto::SakkeUse::Often);

    const RadioState& state() const { return m_state; }

    /// Key sets from another KMS, or from this one's earlier keys, are wiped.
    void setCertificate(const mikey::KmsCertificate& certificate);
    /// It must have passed `mikey::checkKeySet` under the certificate.
    void addKeySet(const mikey::KeySet& keySet);

    void setEvidence(std::string evidence) { m_state.evidence = std::move(evidence); }

    /// Takes the groups as the profiles have them. Wipes the keys of each that has been left, and the regroups that
    /// rest on it, unless a call is in progress there.
    void setGroups(std::vector<JoinedGroup> groups);
    /// Throws `NotFound`.
    void affiliate(const GroupId& group);
    /// From the next `setGroups` on, it affiliates to each group that `isCalled` one of these. It is not stored.
    void alwaysAffiliateTo(QStringList groups) { m_alwaysAffiliated = std::move(groups); }
    /// Throws `NotFound`.
    void setTerms(const GroupId& group, bool receiveOnly, bool inClear);

    /// In a group or a regroup. The call is not stored. Throws `NotFound`, or `Conflict` during a call in another.
    void beginCall(const GroupId& group);
    /// Wipes what was kept only for a call, and says whether there was any.
    bool endCall();
    /// Whether the call in progress is in that group, or in a regroup that rests on it.
    bool isCallingIn(const GroupId& group) const;

    /// `messages` are the whole truth about the group: a key that they leave out is superseded. If one of them is
    /// refused, the valid revocations still take effect and nothing else does.
    ///
    /// Throws as `mikey::Opener` does, and `NoKey` without KMS keys, `NotFound` for a group that is not in the profile,
    /// `InvalidKey` for what is no key of this group, `DuplicateKey`, `RevokedKey` or `Expired`. Keys are kept
    /// in spite of `Expired` if the radio's clock has merely run past the change from one of them to the next.
    void receiveGroupKeys(const GroupId& group, const std::vector<Bytes>& messages, Instant now);

    /// Throws, changing nothing: `NoKey` without the GMK that a seed is for, `RevokedKey`, `DuplicateKey` or
    /// `Malformed`.
    void receiveRegroup(const documents::RegroupBody& notice, Instant now);

    /// Opens a CSK that `server` has downloaded. It is not kept here, since it ends with its connection. Throws as
    /// `mikey::Opener` does, and `NoKey`, `InvalidKey` or `Replayed`.
    media::SignallingKey openCsk(ByteView message, const std::string& server, Instant now);
    /// Keeps or revokes the MuSiK of a group, or with a null ID the default. Throws as `receiveGroupKeys` does.
    void receiveMusik(const GroupId& group, ByteView message, const std::string& server, Instant now);
    /// One with no area is forgotten.
    void receiveBearer(const documents::Announcement& bearer);
    void forgetBearers() { m_state.bearers.clear(); }
    void setInterKmRec(const std::optional<documents::InterKmRec>& record) { m_state.interKmRec = record; }
    void receiveInterSd(const Bytes& payload);
    void setNodes(const std::vector<documents::Enrolment::Node>& nodes) { m_state.nodes = nodes; }
    void setAuthority(const std::string& pem) { m_state.authority = pem; }

    /// Records that each key whose activation time has come has taken over. Then wipes keys that are spent, and key
    /// sets from before the previous period. Says whether anything changed.
    ///
    /// The radio's clock decides which key is used, but may be wrong. So an activation or an expiry becomes final only
    /// once a key message shows that the site's clock has reached it too.
    bool wipeSpent(Instant now);

    /// Makes only the changes that lead from this to `later` and take something away, for when `later` cannot be kept.
    void takeLossesOf(const Keyring& later);

private:
    JoinedGroup& joined(const GroupId& group);
    void wipeKeysOf(const GroupId& group);
    mikey::OpenedMessage openFrom(const std::string& signer, ByteView message);
    mikey::OpenedMessage open(ByteView message, const GroupId& group);
    Instant timeAgreedWithSite(Instant now) const { return std::min(now, m_siteTime); }
    bool activateDue(Instant now);
    /// The RGKs of the regroups that the revocation has `named` are kept.
    void revoke(const GroupId& group, mikey::GmkId id, const std::vector<std::string>& named);
    void checkIsNew(const GroupKey& key, const std::vector<GroupKey>& sameNotification, Instant now) const;
    void checkIsNoStepBack(const GroupKey& key, Instant now) const;
    void keep(GroupKey key, bool isListedWithActiveKey);
    void checkIsHeard(mikey::GmkId id, Instant now) const;
    RegroupKey deriveFrom(const documents::RegroupBody& notice, Instant now) const;

    RadioState m_state;
    std::string m_gmsIdentity;
    crypto::SakkeUse m_use;
    QStringList m_alwaysAffiliated;
    /// The time in the last key message that was opened. It is not stored.
    Instant m_siteTime;
    /// Null between calls.
    GroupId m_call;
    /// Made when first needed, for the key sets in the state.
    std::shared_ptr<const mikey::Opener> m_opener;
};

} // namespace muster::radio
