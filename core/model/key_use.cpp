#include "model/key_use.h"

#include "model/owed.h"

namespace muster {
namespace {

// A key in the draft format never expires on a radio.
bool hasExpiredOnRadios(const SiteState& state, const Key& key, Instant now)
{
    const Group* group = state.group(key.owner.group());
    return key.expires && now >= *key.expires + clockTolerance &&
           (group == nullptr || group->format == GroupFormat::Standard);
}

// A key that was withdrawn while it waited has taken over from nothing.
bool becameActive(const Key& key)
{
    return key.state != KeyState::Scheduled && (key.state != KeyState::Revoked || key.ended >= key.activates);
}

// A radio that has been off since before a scheduled key took over changes to it by its own clock, which may be slow.
bool mayAwaitActivation(const SiteState& state, const Radio& radio, const Key& key, Instant now)
{
    return key.activates > key.created && now < key.activates + clockTolerance && radio.lastSeen < key.activates &&
           state.radioConnection(radio.number) == nullptr;
}

bool anyLaterActiveKey(const SiteState& state, const Key& key, const auto& condition)
{
    const QList<const Key*> keys = state.keysOf(key.owner);
    for (auto later = keys.crbegin(); later != keys.crend() && (*later)->ordinal > key.ordinal; ++later) {
        if (becameActive(**later) && condition((*later)->number)) {
            return true;
        }
    }
    return false;
}

// A radio that confirms drops a key that is no longer listed. Any other may keep a GMK whatever it answers, and go back
// to it: it has moved on only once it has answered the revocation and passed a radio check with a later key.
bool hasMovedOnFrom(const SiteState& state, const Radio& radio, const Key& key, Instant now)
{
    const Holding* held = state.holding(key.number, radio.number);
    const bool answeredWithdrawal = held != nullptr && held->state == HoldingState::Unproven;
    if (key.restsOnGmk() && answeredWithdrawal) {
        return true;
    }
    if (!radio.confirms && !key.restsOnGmk() && (!answeredWithdrawal || key.state != KeyState::Revoked)) {
        return false;
    }
    const HoldingState proof = key.restsOnGmk() ? HoldingState::Acknowledged : HoldingState::Confirmed;
    return anyLaterActiveKey(state, key, [&](KeyNumber later) {
        const Holding* holding = state.holding(later, radio.number);
        return holding != nullptr && (holding->state >= proof || holding->state == HoldingState::Withdrawn) &&
               !mayAwaitActivation(state, radio, *state.key(later), now);
    });
}

// This site cannot see what a partner's radios keep.
bool mayBeKeptAtPartner(const SiteState& state, const Key& key, Instant now)
{
    return !hasExpiredOnRadios(state, key, now) &&
           std::ranges::any_of(state.relaysOf(key.owner.group()),
                               [&](const Relay* relay) { return key.number >= relay->firstKey; });
}

/// Stops at the first member for whom `visit` returns true. A member may be visited more than once.
bool anyWhoMayTalkWith(const SiteState& state, const Key& key, Instant now, const auto& visit)
{
    const auto byRadio = [&](RadioNumber number) {
        const Radio& radio = *state.radio(number);
        return mayTalkWith(state, radio, key, now) && visit(radio.user);
    };
    const auto byExport = [&](const auto& made) {
        return mayTalkFromExport(state, made.first, key, now)
                   ? visit(made.first)
                   : std::ranges::any_of(state.radiosOf(made.first), byRadio);
    };
    return std::ranges::any_of(state.holdingsOf(key.number), [&](const auto& held) { return byRadio(held.first); }) ||
           std::ranges::any_of(state.exportsOf(key.number), byExport);
}

} // namespace

bool isInUse(const SiteState& state, const Key& key, Instant now)
{
    if (key.isLive() || key.state == KeyState::Expired) {
        return key.isLive();
    }
    const bool overlaps = key.state == KeyState::Superseded && now < key.ended.value_or(now) + keyOverlap &&
                          now < key.expires.value_or(Instant::max());
    return overlaps || mayBeKeptAtPartner(state, key, now) ||
           anyWhoMayTalkWith(state, key, now, [](const UserId& /*member*/) { return true; });
}

bool mayTalkWith(const SiteState& state, const Radio& radio, const Key& key, Instant now)
{
    if (radio.isVoid || !mayStillHold(state, radio, key) || hasMovedOnFrom(state, radio, key, now)) {
        return false;
    }
    if (key.kind == KeyKind::Inherited) {
        const Key* base = state.key(key.base);
        return base != nullptr && mayTalkWith(state, radio, *base, now);
    }
    // A radio that missed a change of expiry may keep the key for longer than the site knows.
    const Holding* holding = state.holding(key.number, radio.number);
    const bool knowsExpiry = key.edition == 0 || holding == nullptr || holding->edition == key.edition;
    return !knowsExpiry || !hasExpiredOnRadios(state, key, now);
}

bool mayTalkFromExport(const SiteState& state, const UserId& user, const Key& key, Instant now)
{
    return state.exported(key.number, user) != nullptr && !hasExpiredOnRadios(state, key, now) &&
           !state.user(user)->lockedOut &&
           !anyLaterActiveKey(state, key, [&](KeyNumber later) { return state.exported(later, user) != nullptr; });
}

QSet<UserId> stragglersOf(const SiteState& state, const LostKey& lost, Instant now)
{
    const Key* key = state.key(lost.number);
    return lost.how && key != nullptr && key->id == lost.id ? whoMayTalkWith(state, *key, now) : QSet<UserId>();
}

QSet<UserId> whoMayTalkWith(const SiteState& state, const Key& key, Instant now)
{
    QSet<UserId> members;
    anyWhoMayTalkWith(state, key, now, [&members](const UserId& member) {
        members.insert(member);
        return false;
    });
    return members;
}

std::map<KeyOwner, QSet<UserId>> stragglersByGroup(const SiteState& state, const LockOut& lockOut, Instant now)
{
    std::map<KeyOwner, QSet<UserId>> byGroup;
    for (const auto& [id, key] : state.lostKeys()) {
        if (key.user == lockOut.user && key.ordinal == lockOut.ordinal) {
            byGroup[key.owner].unite(stragglersOf(state, key, now));
        }
    }
    return byGroup;
}

} // namespace muster
