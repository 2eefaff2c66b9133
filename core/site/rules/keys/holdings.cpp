#include "site/rules/keys/holdings.h"

#include "model/group_key_status.h"
#include "model/membership.h"

namespace muster::site {
namespace {

// A radio that follows the drafts answers an error to a key that it has already, and a key in their format is the same
// in every edition. A radio that confirms refuses only what it cannot use.
bool refusesRepeats(const SiteState& state, RadioNumber radio, KeyNumber key)
{
    const Group* group = state.group(state.key(key)->owner.group());
    return group != nullptr && group->format == GroupFormat::Draft && !state.radio(radio)->confirms;
}

void moveHolding(Change& change, Holding holding, HoldingState state, int tries, const Reason& reason = {})
{
    if (holding.state != state || holding.tries != tries || holding.reason != reason) {
        holding.since = holding.state == state ? holding.since : change.now();
        holding.state = state;
        holding.tries = tries;
        holding.reason = reason;
        change.put(holding);
    }
}

// An answer may come after its holding has moved on or been forgotten, and then says nothing of it. So these two give
// only the holdings that an answer is still about.
QList<Holding> holdingsGiven(const SiteState& state, RadioNumber radio, const Owed& owed)
{
    QList<Holding> holdings;
    for (const KeyNumber key : owed.give) {
        if (const Holding* holding = state.holding(key, radio); holding != nullptr && !holding->isBeingWithdrawn()) {
            holdings.append(*holding);
        }
    }
    return holdings;
}

QList<Holding> holdingsWithdrawn(const SiteState& state, RadioNumber radio, const Owed& owed)
{
    QList<Holding> holdings;
    for (const KeyNumber key : owed.withdraw) {
        if (const Holding* holding = state.holding(key, radio);
            holding != nullptr && holding->state == HoldingState::Withdrawing) {
            holdings.append(*holding);
        }
    }
    return holdings;
}

} // namespace

void markSent(Change& change, RadioNumber radio, const Owed& owed)
{
    const SiteState& state = change.state();
    for (const KeyNumber number : owed.give) {
        const Holding* holding = state.holding(number, radio);
        const int edition = state.key(number)->edition;
        const bool hasAnswered = holding != nullptr && holding->state >= HoldingState::Acknowledged;
        if (hasAnswered && holding->edition != edition && refusesRepeats(state, radio, number)) {
            Holding repeated = *holding;
            repeated.edition = edition;
            change.put(repeated);
        } else if (!hasAnswered || holding->edition != edition) {
            // An earlier radio check is forgotten with the earlier answer.
            const bool isRetry = holding != nullptr && holding->state == HoldingState::Sent;
            change.put(Holding{.key = number,
                               .radio = radio,
                               .firstSent = holding != nullptr ? holding->firstSent : change.now(),
                               .since = isRetry ? holding->since : change.now(),
                               .tries = isRetry ? holding->tries + 1 : 1,
                               .edition = edition});
        }
    }
    for (const KeyNumber number : owed.withdraw) {
        if (const Holding* holding = state.holding(number, radio)) {
            Holding told = *holding;
            told.edition = std::max(told.edition, 0);
            moveHolding(change, told, HoldingState::Withdrawing, told.tries + 1);
        } else { // It may have had the key from an export.
            change.put(Holding{number, radio, HoldingState::Withdrawing, {}, change.now(), change.now(), 1});
        }
    }
}

void markOutdated(Change& change, Holding holding)
{
    holding.edition = Holding::outdated;
    change.put(std::move(holding));
}

void markUnasked(Change& change, const Radio& radio, const QSet<GroupId>& asked)
{
    const SiteState& state = change.state();
    QList<Holding> unasked;
    for (const KeyNumber number : state.keysSentTo(radio.number)) {
        const Key& key = *state.key(number);
        const Key* fetched = key.kind == KeyKind::Seed ? state.key(key.base) : &key;
        if (const Holding* holding = holdingInForce(state, key, radio.number);
            holding != nullptr && key.isLive() && fetched != nullptr && !fetched->restsOnGmk() &&
            waitsForItsUser(state, radio, asked, fetched->owner.servedGroup())) {
            unasked.append(*holding);
        }
    }
    for (Holding& holding : unasked) {
        holding.reason = {ReasonCode::NotAffiliated};
        markOutdated(change, std::move(holding));
    }
}

void markWiped(Change& change, const Radio& radio)
{
    markUnasked(change, radio, {});
    const SiteState& state = change.state();
    QList<Holding> lost;
    for (const KeyNumber number : state.keysSentTo(radio.number)) {
        const Key& key = *state.key(number);
        if (const Holding* holding = holdingInForce(state, key, radio.number);
            holding != nullptr && key.isLive() && key.kind != KeyKind::Csk && key.kind != KeyKind::Musik) {
            lost.append(*holding);
        }
    }
    for (Holding& holding : lost) {
        holding.reason = {ReasonCode::SentOnReturn};
        markOutdated(change, std::move(holding));
    }
}

void markAccepted(Change& change, RadioNumber radio, const Owed& owed)
{
    const SiteState& state = change.state();
    const bool confirms = state.radio(radio)->confirms;
    for (const Holding& holding : holdingsGiven(state, radio, owed)) {
        // What a radio check has proved is not undone by a mere 200.
        const bool isProved = confirms || holding.state == HoldingState::Confirmed;
        moveHolding(change, holding, isProved ? HoldingState::Confirmed : HoldingState::Acknowledged, 0);
    }
    for (Holding& holding : holdingsWithdrawn(state, radio, owed)) {
        // A former member has been told only by its profile. Should it return, it is owed the revocation itself.
        if (const Key& key = *state.key(holding.key);
            !confirms && !key.restsOnGmk() && !isMemberOfEither(state, key.owner, state.radio(radio)->user)) {
            holding.edition = Holding::outdated;
        }
        moveHolding(change, holding, confirms ? HoldingState::Withdrawn : HoldingState::Unproven, 0);
    }
}

void markRefused(Change& change, RadioNumber radio, const Owed& owed, const Reason& reason)
{
    const SiteState& state = change.state();
    const QList<Holding> withdrawn = holdingsWithdrawn(state, radio, owed);
    // A radio that will not have an old key retired still has the key that came again beside it.
    const bool refusesRetirement =
        !state.radio(radio)->confirms &&
        std::ranges::any_of(withdrawn, [&](const Holding& holding) { return state.key(holding.key)->retired; });
    for (const Holding& holding : holdingsGiven(state, radio, owed)) {
        if (holding.state < HoldingState::Acknowledged ||
            !(refusesRetirement || refusesRepeats(state, radio, holding.key))) {
            moveHolding(change, holding, HoldingState::Rejected, 0, reason);
        }
    }
    for (const Holding& holding : withdrawn) {
        moveHolding(change, holding, HoldingState::Withdrawing, 0, reason);
    }
}

void markChecked(Change& change, RadioNumber radio, KeyNumber number, int round, bool passed)
{
    const SiteState& state = change.state();
    const Key* key = state.key(number);
    const Holding* holding = key != nullptr ? holdingInForce(state, *key, radio) : nullptr;
    if (holding == nullptr || holding->state == HoldingState::Sent) {
        return;
    }
    Holding checked = *holding;
    checked.checkRound = round;
    checked.passedCheck = passed;
    change.put(checked);
    // A radio that refused the key may pass with an older copy, whose times no longer hold.
    if (checked.state == HoldingState::Rejected && checked.reason.code != ReasonCode::CheckFailed) {
        return;
    }
    moveHolding(change, checked, passed ? HoldingState::Confirmed : HoldingState::Rejected, 0,
                {passed ? ReasonCode::None : ReasonCode::CheckFailed});
    // A regroup's key cannot be had without the GMK under it.
    const Holding* base = state.holding(key->base, radio);
    if (passed && base != nullptr && base->state == HoldingState::Acknowledged) {
        moveHolding(change, *base, HoldingState::Confirmed, 0);
    }
}

} // namespace muster::site
