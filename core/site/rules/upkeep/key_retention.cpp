#include "model/membership.h"
#include "model/owed.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/upkeep/housekeeping.h"

// What becomes of a key that has been replaced, and how long it stays in memory.
namespace muster::site {
namespace {

/// How long a key that is out of use stays in memory, and how long a radio's answer that it has dropped one. The
/// custody record has both for good.
constexpr std::chrono::days keyHistory{90};
constexpr std::chrono::days withdrawalHistory{1};

bool isSettled(const SiteState& state, const Key& key, const Holding& holding)
{
    if (const Radio& radio = *state.radio(holding.radio); radio.isVoid || !isYetToBeTold(state, radio, key)) {
        return true;
    }
    // A radio drops an expired GMK by itself. It must be told when a regroup ends, but its holding of any later key of
    // that regroup is enough to bring that about.
    const auto isLaterAndSent = [&](const Key* other) {
        return other->number > key.number && state.holding(other->number, holding.radio) != nullptr;
    };
    return key.state == KeyState::Expired &&
           (!key.restsOnGmk() || std::ranges::any_of(state.keysOf(key.owner), isLaterAndSent));
}

// A user without a radio may yet be given one that has loaded the export, and that must then be sent the revocation.
bool exportsAreSettled(const SiteState& state, const Key& key)
{
    return std::ranges::all_of(state.exportsOf(key.number), [&](const auto& made) {
        const QList<RadioNumber> radios = state.radiosOf(made.first);
        return !radios.isEmpty() && std::ranges::all_of(radios, [&](RadioNumber number) {
            return state.radio(number)->isVoid || !isYetToBeTold(state, *state.radio(number), key);
        });
    });
}

bool relaysAreSettled(const SiteState& state, const Key& key)
{
    return std::ranges::all_of(state.relaysOf(key.owner.group()), [&](const Relay* relay) {
        return relay->withdrawn.contains(key.number) || !owedToPartner(state, *relay).withdraw.contains(key.number);
    });
}

// A radio that confirms drops a superseded key by itself. Any other, and one that has loaded an export, must be told.
bool needsRetiring(const SiteState& state, const Key& key, Instant now)
{
    const auto mayKeepIt = [&](const auto& held) {
        const Radio& radio = *state.radio(held.first);
        return !radio.confirms && mayTalkWith(state, radio, key, now);
    };
    return !key.restsOnGmk() &&
           (!state.exportsOf(key.number).empty() || std::ranges::any_of(state.holdingsOf(key.number), mayKeepIt));
}

// An upstream server has only a regroup's first seed, so revoking the GMK under that would silence the regroup.
bool carriesUpstreamRegroup(const SiteState& state, const Key& key)
{
    return std::ranges::any_of(regroupsOn(state, key.owner), [&](const Regroup* regroup) {
        const Key* first = state.keysOf(regroup->id).value(0);
        return regroup->isUpstream() && first != nullptr && first->kind == KeyKind::Seed && first->base == key.number;
    });
}

// The holding is what shows that the radio no longer has an exported key, and that it has moved on from earlier keys.
// While the owner has no key, it is also the member's state.
bool showsNothingAnyMore(const SiteState& state, const Key& key, const Holding& holding, Instant now)
{
    if (holding.state != HoldingState::Withdrawn || now < holding.since + withdrawalHistory ||
        state.activeKey(key.owner) == nullptr) {
        return false;
    }
    const Radio& radio = *state.radio(holding.radio);
    return state.exported(key.number, radio.user) == nullptr &&
           std::ranges::none_of(state.keysOf(key.owner), [&](const Key* earlier) {
               return earlier->number < key.number && mayStillHold(state, radio, *earlier);
           });
}

void tidyEndedKey(Change& change, const Key& key)
{
    const SiteState& state = change.state();
    if (key.state == KeyState::Expired) {
        forgetExportsOf(change, key);
    }
    QList<Holding> settled;
    for (const auto& [radio, holding] : state.holdingsOf(key.number)) {
        if (isSettled(state, key, holding)) {
            settled.append(holding);
        }
    }
    const bool allSettled = std::cmp_equal(settled.size(), state.holdingsOf(key.number).size()) &&
                            exportsAreSettled(state, key) && relaysAreSettled(state, key);
    if (allSettled) {
        eraseSecretOf(change, key);
    }

    const Regroup* regroup = state.regroup(key.owner.group());
    const bool hasEnded = regroup != nullptr && regroup->ended;
    const bool isOld = change.settledTime() >= *key.ended + keyHistory;
    const bool isNewest = state.keysOf(key.owner).last() == &key;
    const bool isSpare = hasEnded ? allSettled : isOld && !isNewest && (allSettled || !key.restsOnGmk());
    if (key.state != KeyState::Expired && !hasEnded) {
        settled.removeIf(
            [&](const Holding& held) { return !showsNothingAnyMore(state, key, held, change.settledTime()); });
    }
    // While somebody may talk with a key, a lock-out must know everybody who ever had it.
    const bool isOutOfUse = (isSpare || !settled.isEmpty()) && !isInUse(state, key, change.settledTime());
    if ((hasEnded && isOld) || (isSpare && isOutOfUse)) {
        forgetKey(change, key);
    } else if (isOutOfUse) {
        for (const Holding& holding : std::as_const(settled)) {
            change.erase(holding);
        }
    }
}

/// Retires a superseded key whose overlap is over, or lets it expire if no radio can use it any more. Returns when to
/// look at it again.
Instant tidySupersededKey(Change& change, const Key& key)
{
    const SiteState& state = change.state();
    const Instant now = change.settledTime();
    const Instant expiry = key.expires.value_or(Instant::max());
    if (const Instant spent = std::min(*key.ended + keyOverlap, expiry); now < spent) {
        return spent;
    }
    if (!isInUse(state, key, now)) {
        Key expired = key;
        expired.state = KeyState::Expired;
        change.put(expired);
    } else if (!key.retired && needsRetiring(state, key, now) && !carriesUpstreamRegroup(state, key)) {
        retireKey(change, key);
    }
    return key.expires && now < expiry + clockTolerance ? expiry + clockTolerance : Instant::max();
}

} // namespace

Instant tidyKeys(Change& change, const std::optional<QSet<KeyOwner>>& owners)
{
    const SiteState& state = change.state();
    Instant due = change.settledTime() + std::chrono::hours(1);
    QList<const Key*> ended;
    for (const auto& [number, key] : state.keys()) {
        if (!key.isLive() && key.kind != KeyKind::Csk && (!owners || owners->contains(key.owner))) {
            ended.append(&key);
        }
    }
    for (const Key* key : std::as_const(ended)) {
        if (key->ended > change.now() + clockTolerance && change.ledger().clockWatch().error().count() >= 0) {
            endKey(change, *key, key->state, change.now()); // It was ended by a clock that ran ahead.
        }
        if (key->state == KeyState::Superseded) {
            due = std::min(due, tidySupersededKey(change, *key));
        }
        if (key->state != KeyState::Superseded) {
            tidyEndedKey(change, *key);
        }
    }

    QList<Regroup> forgotten;
    for (const auto& [id, regroup] : state.regroups()) {
        if (regroup.ended && state.keysOf(id).isEmpty()) {
            forgotten.append(regroup);
        }
    }
    for (const Regroup& regroup : std::as_const(forgotten)) {
        change.erase(regroup);
    }
    return due + (change.now() - change.settledTime());
}

} // namespace muster::site
