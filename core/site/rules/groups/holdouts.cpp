#include "site/rules/groups/holdouts.h"

namespace muster::site {

Holdouts::Holdouts(const Change& change, const Emergency& emergency)
    : m_ledger(change.ledger()), m_now(change.now()), m_emergency(emergency)
{
    const SiteState& state = change.state();
    const Presence& presence = m_ledger.presence();
    const GroupKeyStatus inGroup(state, presence, emergency.group);
    const Regroup* regroup = state.regroupHolding(emergency.group);
    const auto inRegroup =
        regroup != nullptr ? std::make_optional<GroupKeyStatus>(state, presence, regroup->id) : std::nullopt;
    const bool isDesignated = state.group(emergency.group)->emergencyGroup;
    for (const UserId& member : inGroup.members()) {
        for (const RadioNumber number : state.radiosOf(member)) {
            // A radio that is off counts for nothing: it could not hear in clear either.
            const Radio& radio = *state.radio(number);
            if (!presence.contains(number) || inGroup.hasYetToAffiliate(radio, emergency.group)) {
                continue;
            }
            if (isDesignated) {
                noteInGroup(radio, inGroup.of(radio));
            }
            if (inRegroup) {
                noteInRegroup(radio, *regroup, inRegroup->of(radio));
            }
        }
    }
}

void Holdouts::noteInGroup(const Radio& radio, const MemberKeyState& key)
{
    if (!m_ledger.presence().value(radio.number).contains(m_emergency.group)) {
        if (hasFailed(key.state, m_emergency.since + timeToSecure)) {
            m_beyondClear.insert(radio.user);
        }
        return;
    }
    const bool hasLeft = key.state == HoldingState::Sent && key.reason.code != ReasonCode::Exported;
    const Instant start = std::max({m_emergency.since, key.since, radio.lastSeen.value_or(Instant())});
    if (hasFailed(key.state, hasLeft ? start + timeToSecure : Instant::max())) {
        m_failed.insert(radio.user);
    }
}

void Holdouts::noteInRegroup(const Radio& radio, const Regroup& regroup, const MemberKeyState& key)
{
    const SiteState& state = m_ledger.state();
    const bool getsGmk = regroup.isTemporaryGroup() || state.isMember(regroup.preconfigured(), radio.user);
    // A radio that has not asked for the GMK is more than slow, so it counts in a group that has been secured too.
    const bool lacksKey =
        !getsGmk || (key.reason.code == ReasonCode::NotAffiliatedTo
                         ? isOverdue(std::max(m_emergency.since, radio.lastSeen.value_or(Instant())) + timeToSecure)
                         : hasFailed(key.state, m_emergency.since + timeToSecure));
    if (lacksKey) {
        m_beyondClear.insert(radio.user);
    }
}

bool Holdouts::hasFailed(HoldingState state, Instant deadline)
{
    // Once the group has been secured, a member who is only slow, as after a rotation, does not undo that.
    return state == HoldingState::Rejected ||
           (state < HoldingState::Relayed && m_emergency.mode != EmergencyMode::Secure && isOverdue(deadline));
}

bool Holdouts::isOverdue(Instant deadline)
{
    if (m_now < deadline) {
        m_isAnyAwaited = true;
        m_due = std::min(m_due, deadline);
    }
    return m_now >= deadline;
}

} // namespace muster::site
