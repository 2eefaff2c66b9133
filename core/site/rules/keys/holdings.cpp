#include "site/rules/keys/holdings.h"

namespace muster::site {
namespace {

bool isBeingWithdrawn(const Holding& holding)
{
    return holding.state == HoldingState::Withdrawing || holding.state == HoldingState::Withdrawn;
}

void moveHolding(Change& change, Holding holding, HoldingState state, int tries, const QString& reason = {})
{
    if (holding.state != state || holding.tries != tries || holding.reason != reason) {
        holding.since = holding.state == state ? holding.since : change.now();
        holding.state = state;
        holding.tries = tries;
        holding.reason = reason;
        change.put(holding);
    }
}

// An answer may come after its holding has moved on or been forgotten, and then says nothing of it.
void recordAnswer(Change& change, RadioNumber radio, const Owed& owed, HoldingState ifGiven, HoldingState ifWithdrawn,
                  const QString& reason)
{
    for (const KeyNumber key : owed.give) {
        if (const Holding* holding = change.state().holding(key, radio);
            holding != nullptr && !isBeingWithdrawn(*holding)) {
            // What a radio check has proved is not undone by a mere 200.
            const bool staysConfirmed =
                holding->state == HoldingState::Confirmed && ifGiven == HoldingState::Acknowledged;
            moveHolding(change, *holding, staysConfirmed ? holding->state : ifGiven, 0, reason);
        }
    }
    for (const KeyNumber key : owed.withdraw) {
        const Holding* holding = change.state().holding(key, radio);
        if (holding != nullptr && holding->state == HoldingState::Withdrawing) {
            moveHolding(change, *holding, ifWithdrawn, 0, reason);
        }
    }
}

} // namespace

void markSent(Change& change, RadioNumber radio, const Owed& owed)
{
    const SiteState& state = change.state();
    for (const KeyNumber number : owed.give) {
        const Holding* holding = state.holding(number, radio);
        const int edition = state.key(number)->edition;
        if (holding == nullptr || holding->state < HoldingState::Acknowledged || holding->edition != edition) {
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
            moveHolding(change, *holding, HoldingState::Withdrawing, holding->tries + 1);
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

void markAccepted(Change& change, RadioNumber radio, const Owed& owed)
{
    const bool confirms = change.state().radio(radio)->confirms;
    recordAnswer(change, radio, owed, confirms ? HoldingState::Confirmed : HoldingState::Acknowledged,
                 HoldingState::Withdrawn, {});
}

void markRefused(Change& change, RadioNumber radio, const Owed& owed, const QString& reason)
{
    recordAnswer(change, radio, owed, HoldingState::Rejected, HoldingState::Withdrawing, reason);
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
    const QString failure = "could not decrypt the radio check";
    if (checked.state == HoldingState::Rejected && checked.reason != failure) {
        return;
    }
    moveHolding(change, checked, passed ? HoldingState::Confirmed : HoldingState::Rejected, 0, passed ? "" : failure);
    // A regroup's key cannot be had without the GMK under it.
    const Holding* base = state.holding(key->base, radio);
    if (passed && base != nullptr && base->state == HoldingState::Acknowledged) {
        moveHolding(change, *base, HoldingState::Confirmed, 0);
    }
}

} // namespace muster::site
