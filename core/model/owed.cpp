#include "model/owed.h"

#include "model/membership.h"

namespace muster {

bool mayStillHold(const SiteState& state, const Radio& radio, const Key& key)
{
    const Holding* holding = state.holding(key.number, radio.number);
    return holding != nullptr ? holding->state != HoldingState::Withdrawn
                              : state.exported(key.number, radio.user) != nullptr;
}

bool isYetToBeTold(const SiteState& state, const Radio& radio, const Key& key)
{
    const Holding* holding = state.holding(key.number, radio.number);
    if (holding != nullptr && holding->state == HoldingState::Unproven) {
        return holding->edition == Holding::outdated && isMemberOfEither(state, key.owner, radio.user);
    }
    return mayStillHold(state, radio, key);
}

const Holding* holdingInForce(const SiteState& state, const Key& key, RadioNumber radio)
{
    const Holding* holding = state.holding(key.number, radio);
    const bool isInForce = holding != nullptr && holding->edition == key.edition && !holding->isBeingWithdrawn();
    return isInForce ? holding : nullptr;
}

bool isOutdated(const SiteState& state, const Holding& holding)
{
    const Key& key = *state.key(holding.key);
    return key.isLive() && (holding.edition != key.edition || state.policy().restoredFrom);
}

Owed owedInGroup(const SiteState& state, const Radio& radio, const KeyOwner& owner)
{
    Owed owed;
    if (radio.isVoid || !isMemberOfEither(state, owner, radio.user)) {
        return owed;
    }
    owed.isIndivisible = radio.confirms;
    for (const Key* key : state.keysOf(owner)) {
        if (key->isLive() && (key->kind != KeyKind::Floor || !state.isReceiveOnly(owner.group(), radio.user))) {
            owed.give.append(key->number);
            owed.editions += key->edition;
        } else if ((radio.confirms ? key->state == KeyState::Revoked : key->isRevokedOrRetired()) &&
                   !key->secretErased && isYetToBeTold(state, radio, *key)) {
            owed.withdraw.append(key->number);
        }
    }
    return owed;
}

Owed owedInRegroup(const SiteState& state, const Radio& radio, const Regroup& regroup)
{
    Owed owed;
    if (radio.isVoid || regroup.isTemporaryGroup() || regroup.isUpstream()) {
        return owed;
    }
    const Key* active = state.activeKey(regroup.id);
    if (active != nullptr && isMember(state, regroup, radio.user) &&
        state.isMember(regroup.preconfigured(), radio.user) && !lacksSeeds(radio, regroup)) {
        const Holding* base = holdingInForce(state, *state.key(active->base), radio.number);
        if (active->kind != KeyKind::Seed || (base != nullptr && base->state >= HoldingState::Acknowledged)) {
            return {.give = {active->number}};
        }
        // One that cannot follow to the new seed must not go on talking under the old, which somebody else may have.
        if (base == nullptr || base->state != HoldingState::Rejected || isYetToBeTold(state, radio, *active)) {
            return owed;
        }
    }
    for (const Key* key : state.keysOf(regroup.id)) {
        if (isYetToBeTold(state, radio, *key)) {
            owed.withdraw.append(key->number);
        }
    }
    return owed;
}

Owed owedByProfile(const SiteState& state, const Radio& radio)
{
    Owed owed;
    for (const KeyNumber number : state.keysSentTo(radio.number)) {
        const Key& key = *state.key(number);
        if (!key.restsOnGmk() && key.kind != KeyKind::Csk && !isMemberOfEither(state, key.owner, radio.user) &&
            isYetToBeTold(state, radio, key)) {
            owed.withdraw.append(number);
        }
    }
    std::ranges::sort(owed.withdraw);
    return owed;
}

bool mustBeSentAgain(const SiteState& state, RadioNumber radio, const Owed& owed)
{
    return std::ranges::any_of(owed.give, [&](KeyNumber key) {
        const Holding* holding = state.holding(key, radio);
        return holding != nullptr && holding->edition == Holding::outdated;
    });
}

bool owesCheck(const SiteState& state, const Radio& radio, const Key& key)
{
    if (key.checkRound == 0 || key.state != KeyState::Active || !radio.answersChecks || radio.isVoid) {
        return false;
    }
    const Holding* holding = holdingInForce(state, key, radio.number);
    return holding != nullptr && holding->state != HoldingState::Sent && holding->checkRound < key.checkRound;
}

bool lacksSeeds(const Radio& radio, const Regroup& regroup)
{
    return regroup.keying() == Keying::Seeded && radio.lastSeen && !radio.knowsSeeds;
}

} // namespace muster
