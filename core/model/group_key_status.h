#pragma once

#include "model/site_state.h"

namespace muster {

struct MemberKeyState {
    HoldingState state = HoldingState::Pending;
    /// Empty where the state says it all.
    Reason reason;
    Instant since;
    /// The radio that it is about; zero if it is about the member as a whole.
    RadioNumber radio;
    /// That radio has rejected a MuSiK.
    bool isUnicastOnly = false;
};

struct MemberCheck {
    CheckResult result = CheckResult::Unchecked;
    /// For `Unchecked`.
    Reason reason;
};

/// A radio that subscribes to the keys of just those groups gets none of this one until its user selects it.
bool waitsForItsUser(const SiteState& state, const Radio& radio, const QSet<GroupId>& subscribed, const GroupId& id);

/// Answers "who can hear me?" for one group or live regroup, from holdings alone; and the same for the owner of a
/// MuSiK, or all CSKs. Good until the state changes.
class GroupKeyStatus {
public:
    /// With `Scheduled` it is about the next key, and not the active one.
    GroupKeyStatus(const SiteState& state, const Presence& presence, const KeyOwner& owner,
                   KeyState about = KeyState::Active);

    const KeyOwner& owner() const { return m_owner; }
    const QSet<UserId>& members() const { return m_members; }
    /// The member's worst radio. In a regroup, the worse of the regroup's key and the GMK that it rests on;
    /// with split keys, the worse of the two.
    MemberKeyState of(const UserId& member) const;
    MemberKeyState of(const Radio& radio) const;
    Tally tally() const;
    /// One of the member's radios is connected, and has confirmed or acknowledged the key.
    bool isOnAir(const UserId& member) const;
    /// The member's worst radio in the last radio check under this key. Nothing if there has been none.
    std::optional<MemberCheck> checkOf(const UserId& member) const;

    /// How many connected radios have yet to answer for a key, a withdrawal or a radio check that they are owed.
    qsizetype awaited() const;
    /// The radio is connected, and has not asked for the keys of this group, which leaves that to its user.
    bool hasYetToAffiliate(const Radio& radio, const KeyOwner& owner) const;

private:
    MemberKeyState withKey(const Radio& radio, const Key& key) const;
    MemberKeyState inGroup(const Radio& radio) const;
    MemberKeyState withoutKey(const Radio& radio) const;
    MemberKeyState inRegroup(const Radio& radio) const;
    MemberKeyState withCsks(const Radio& radio) const;
    MemberCheck checkOf(const Radio& radio) const;
    bool isAwaited(const Radio& radio) const;

    const SiteState& m_state;
    const Presence& m_presence;
    KeyOwner m_owner;
    /// Null for a temporary group, whose keys go as those of a group do.
    const Regroup* m_regroup;
    const Key* m_key;
    const Key* m_floorKey;
    const Key* m_newestKey = nullptr;
    QSet<UserId> m_members;
};

} // namespace muster
