#pragma once

#include "model/group_key_status.h"
#include "site/ledger/change.h"

namespace muster::site {

/// How long a group in emergency waits for a radio's answer, from when its key left.
inline constexpr std::chrono::seconds timeToSecure{10};

/// The connected radios that keep a group in emergency from being secure: those that lack the key of its regroup, and
/// in a designated emergency group also those that lack its own.
class Holdouts {
public:
    /// The emergency must be that of a group, and must outlive this object.
    Holdouts(const Change& change, const Emergency& emergency);

    /// They have refused the group's key, or left it unanswered, and would hear in clear.
    const QSet<UserId>& failed() const { return m_failed; }
    /// They have not asked for the group's key, or lack that of its regroup. Going clear would not mend either.
    const QSet<UserId>& beyondClear() const { return m_beyondClear; }
    bool isAnyAwaited() const { return m_isAnyAwaited; }
    /// When the time of the next awaited radio is up.
    Instant due() const { return m_due; }

private:
    void noteInGroup(const Radio& radio, const MemberKeyState& key);
    void noteInRegroup(const Radio& radio, const Regroup& regroup, const MemberKeyState& key);
    bool hasFailed(HoldingState state, Instant deadline);
    bool isOverdue(Instant deadline);

    const Ledger& m_ledger;
    Instant m_now;
    const Emergency& m_emergency;
    QSet<UserId> m_failed;
    QSet<UserId> m_beyondClear;
    bool m_isAnyAwaited = false;
    Instant m_due = Instant::max();
};

} // namespace muster::site
