#include "site/rules/users/lock_out_record.h"

#include "model/exposure.h"
#include "model/membership.h"
#include "model/radio_use.h"

namespace muster::site {
namespace {

QSet<UserId> whoIsOwed(const SiteState& state, const KeyOwner& owner, KeyKind kind)
{
    const bool isGone = !keySettingsOf(state, owner) && state.liveRegroup(owner.group()) == nullptr;
    QSet<UserId> members = isGone ? QSet<UserId>() : membersOfEither(state, owner);
    members.removeIf([&](const UserId& member) {
        return state.user(member)->lockedOut || (kind == KeyKind::Floor && state.isReceiveOnly(owner.group(), member));
    });
    return members;
}

const Key* replacementOf(const SiteState& state, const Key& key)
{
    const bool floor = key.kind == KeyKind::Floor;
    const Key* active = state.keyIn(KeyState::Active, key.owner, floor);
    return active != nullptr ? active : state.keyIn(KeyState::Scheduled, key.owner, floor);
}

void setReplacement(const SiteState& state, LostKey& lost, const Key& replacement)
{
    lost.replacement = replacement.number;
    lost.replacementId = replacement.id;
    lost.replaced = replacement.activates;
    lost.awaited = whoIsOwed(state, lost.owner, lost.kind);
    lost.memberCount = static_cast<int>(lost.awaited.size());
}

// To have dropped a later key on request, a radio must have heard of all that came before it.
bool hasAnsweredFor(const SiteState& state, KeyNumber key, RadioNumber radio)
{
    const Holding* holding = state.holding(key, radio);
    return holding != nullptr && (holding->state == HoldingState::Confirmed ||
                                  (holding->state == HoldingState::Withdrawn && state.radio(radio)->confirms));
}

bool hasMovedOn(const SiteState& state, const LostKey& lost, RadioNumber radio)
{
    return std::ranges::any_of(state.keysOf(lost.owner), [&](const Key* key) {
        return key->number >= lost.replacement && key->kind == lost.kind && hasAnsweredFor(state, key->number, radio) &&
               (key->kind != KeyKind::Inherited || hasAnsweredFor(state, key->base, radio));
    });
}

// A radio that was enrolled afterwards counts only for a member who has no other, or it would reopen a closed case.
bool hasConfirmedSince(const SiteState& state, const LostKey& lost, Instant lockedOut, const UserId& member)
{
    bool anyMovedOn = false;
    for (const RadioNumber number : state.radiosOf(member)) {
        const Radio& radio = *state.radio(number);
        if (hasMovedOn(state, lost, number)) {
            anyMovedOn = true;
        } else if (isInUse(state, radio) && radio.enrolled <= lockedOut) {
            return false;
        }
    }
    return anyMovedOn;
}

QSet<UserId> unconfirmedOf(const SiteState& state, const LostKey& key)
{
    const Instant lockedOut = state.lockOut(key.user, key.ordinal)->time;
    QSet<UserId> awaited = key.awaited;
    awaited.removeIf([&](const UserId& member) { return hasConfirmedSince(state, key, lockedOut, member); });
    return awaited;
}

} // namespace

KeysAtStake keysAtStake(const SiteState& state, const UserId& user)
{
    const std::map<KeyNumber, ExposedBy> exposed = keysExposedTo(state, user);
    KeysAtStake keys;
    for (const auto& [number, key] : state.keys()) {
        if (key.isInUse()) {
            const auto found = exposed.find(number);
            keys.append({key, found != exposed.end() ? std::optional(found->second) : std::nullopt});
        }
    }
    return keys;
}

void recordLockOut(Change& change, const User& user, int radios, const KeysAtStake& before)
{
    const SiteState& state = change.state();
    const LockOut* last = state.lastLockOut(user.id);
    const int ordinal = last != nullptr ? last->ordinal + 1 : 1;
    change.put(LockOut{user.id, ordinal, user.name, change.now(), change.operatorName(), radios});

    for (const auto& [key, how] : before) {
        const bool isRevoked = state.key(key.number)->state == KeyState::Revoked;
        const bool isLeftToPartner = how && isKeyedByPartner(state, key.owner.group());
        if (!isRevoked && !isLeftToPartner) {
            continue;
        }
        LostKey lost{user.id,  ordinal, key.number, key.owner, state.nameOf(key.owner),
                     key.kind, key.id,  key.state,  how};
        if (const Key* replacement = isLeftToPartner ? nullptr : replacementOf(state, key)) {
            setReplacement(state, lost, *replacement);
        }
        change.put(std::move(lost));
    }
}

void recordReplacementFromPartner(Change& change, const Key& replacement)
{
    for (const auto& [id, key] : change.state().lostKeys()) {
        if (key.owner == replacement.owner && !key.replaced) {
            LostKey replaced = key;
            setReplacement(change.state(), replaced, replacement);
            change.put(std::move(replaced));
        }
    }
}

void recordReinstatement(Change& change, const UserId& user)
{
    if (const LockOut* last = change.state().lastLockOut(user)) {
        LockOut ended = *last;
        ended.reinstated = change.now();
        ended.reinstatedBy = change.operatorName();
        change.put(std::move(ended));
    }
}

QSet<UserId> stillToConfirm(const SiteState& state, const LostKey& key)
{
    return unconfirmedOf(state, key) & whoIsOwed(state, key.owner, key.kind);
}

void recordConfirmations(Change& change, const KeyOwner& owner)
{
    for (const auto& [number, key] : change.state().lostKeys()) {
        if (key.awaited.isEmpty() || key.owner != owner) {
            continue;
        }
        LostKey revised = key;
        revised.awaited = unconfirmedOf(change.state(), key);
        if (revised.awaited.size() != key.awaited.size()) {
            change.put(std::move(revised));
        }
    }
}

} // namespace muster::site
