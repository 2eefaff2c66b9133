#include "site/delivery/holdings.h"

namespace muster::site {
namespace {

bool isBeingWithdrawn(const Holding& holding)
{
    return holding.state == HoldingState::Withdrawing || holding.state == HoldingState::Withdrawn;
}

void moveHolding(Change& change, const Holding& from, HoldingState state, int tries, const QString& reason = {})
{
    if (from.state != state || from.tries != tries || from.reason != reason) {
        change.put(Holding{from.key, from.radio, state, reason, from.firstSent,
                           from.state == state ? from.since : change.now(), tries});
    }
}

// A notice replaces whatever the radio knew of that regroup.
void forgetEarlierKeysOfRegroup(Change& change, RadioNumber radio, const Key& key)
{
    const SiteState& state = change.state();
    for (const KeyNumber earlier : state.keysSentTo(radio)) {
        if (earlier != key.number && state.key(earlier)->owner == key.owner) {
            change.erase(Holding{earlier, radio});
        }
    }
}

// An answer may come after its holding has moved on or been forgotten, and then says nothing of it.
void recordAnswer(Change& change, RadioNumber radio, const Owed& owed, HoldingState ifGiven, HoldingState ifWithdrawn,
                  const QString& reason)
{
    for (const KeyNumber key : owed.give) {
        if (const Holding* holding = change.state().holding(key, radio);
            holding != nullptr && !isBeingWithdrawn(*holding)) {
            moveHolding(change, *holding, ifGiven, 0, reason);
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
        if (holding == nullptr) {
            change.put(Holding{number, radio, HoldingState::Sent, {}, change.now(), change.now(), 1});
            if (const Key& key = *state.key(number); key.kind != KeyKind::Gmk) {
                forgetEarlierKeysOfRegroup(change, radio, key);
            }
        } else if (holding->state < HoldingState::Acknowledged) {
            moveHolding(change, *holding, HoldingState::Sent, holding->tries + 1);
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

} // namespace muster::site
