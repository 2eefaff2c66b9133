#pragma once

#include "model/site_state.h"

namespace muster {

/// The radios that are connected and authorised now.
using Presence = QSet<RadioNumber>;

struct Standing {
    HoldingState state = HoldingState::Pending;
    /// A lower-case phrase; empty where the state says it all.
    QString reason;
    Instant since;
    /// The radio that it is about; zero if it is about the member as a whole.
    RadioNumber radio;
};

/// Answers "who can hear me?" for one group or live regroup, from holdings alone. Good until the state changes.
class Readiness {
public:
    Readiness(const SiteState& state, const Presence& presence, const GroupId& id);

    const QSet<UserId>& members() const { return m_members; }
    /// The member's worst radio. In a regroup, the worse of the regroup's key and the GMK that it rests on.
    Standing of(const UserId& member) const;
    Standing of(const Radio& radio) const;
    Tally tally() const;

    /// How many connected radios have yet to answer for a key, or a withdrawal, that they are owed.
    qsizetype awaited() const;

private:
    Standing withKey(const Radio& radio, const Key& key) const;
    Standing withoutKey(const Radio& radio) const;
    Standing inRegroup(const Radio& radio) const;
    bool isAwaited(const Radio& radio) const;

    const SiteState& m_state;
    const Presence& m_presence;
    GroupId m_id;
    const Regroup* m_regroup;
    const Key* m_key;
    const Key* m_newestKey = nullptr;
    QSet<UserId> m_members;
};

} // namespace muster
