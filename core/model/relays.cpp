#include "model/relays.h"

namespace muster {

Owed owedToPartner(const SiteState& state, const Relay& relay)
{
    Owed owed{.isIndivisible = true};
    for (const Key* key : state.keysOf(relay.regroup)) {
        if (key->isLive()) {
            owed.give.append(key->number);
            owed.editions += key->edition;
        } else if (key->state == KeyState::Revoked && !key->secretErased && key->number >= relay.firstKey) {
            owed.withdraw.append(key->number);
        }
    }
    return owed;
}

bool isRelayed(const SiteState& state, const Relay& relay)
{
    const Owed owed = owedToPartner(state, relay);
    return relay.state == HoldingState::Relayed && owed.give == relay.given && owed.editions == relay.editions &&
           std::ranges::all_of(owed.withdraw, [&relay](KeyNumber key) { return relay.withdrawn.contains(key); });
}

MemberKeyState keyStateOf(const SiteState& state, const Relay& relay)
{
    const Reason trouble = state.contact(relay.partner).trouble;
    const Reason noLink{ReasonCode::NoLink, {relay.partner}, {trouble}};
    if (relay.state == HoldingState::Rejected) {
        return {HoldingState::Rejected, relay.reason, relay.since};
    }
    if (isRelayed(state, relay) && !state.policy().restoredFrom) {
        if (state.activeKey(relay.regroup) == nullptr) {
            return {HoldingState::Pending, {ReasonCode::NoGroupKey}, relay.since};
        }
        return {HoldingState::Relayed,
                trouble.isEmpty() ? Reason{ReasonCode::PartnerDelivers, {relay.partner}} : noLink, relay.since};
    }
    if (!trouble.isEmpty()) {
        return {HoldingState::Pending, noLink, state.contact(relay.partner).since};
    }
    return relay.state == HoldingState::Sent
               ? MemberKeyState{HoldingState::Sent, {}, relay.since}
               : MemberKeyState{HoldingState::Pending, {ReasonCode::AboutToBeSent}, relay.since};
}

bool isKeyedByPartner(const SiteState& state, const GroupId& id)
{
    const Regroup* regroup = state.liveRegroup(id);
    return regroup != nullptr && regroup->isKeyedByPartner();
}

QList<const Key*> exposedKeysOf(const SiteState& state, const GroupId& regroup)
{
    QList<const Key*> keys = state.keysOf(regroup);
    keys.removeIf([](const Key* key) {
        return !(key->exposed == Remedy::Revoke ? key->isLiveOrSuperseded() : key->exposed && key->isLive());
    });
    return keys;
}

int awaitedFromPartners(const SiteState& state, const GroupId& regroup)
{
    const auto isReached = [&](const QString& domain) {
        const auto* contact = state.find<PartnerContact>(domain);
        return contact != nullptr && contact->isUp();
    };
    if (isKeyedByPartner(state, regroup)) {
        const bool needsKey = std::ranges::any_of(exposedKeysOf(state, regroup), &Key::isLive);
        return needsKey && isReached(state.regroup(regroup)->primary()) ? 1 : 0;
    }
    return static_cast<int>(std::ranges::count_if(state.relaysOf(regroup), [&](const Relay* relay) {
        return isReached(relay->partner) && relay->state != HoldingState::Rejected && !isRelayed(state, *relay);
    }));
}

} // namespace muster
