#pragma once

#include "api/requests/user_requests.h"
#include "site/ledger/change.h"

namespace muster::site {

// What is kept of a lock-out. Keys and holdings are forgotten in time, so it cannot be worked out from them later.

/// The keys that are in use before a lock-out, each with its state and whether the user may have it.
using KeysAtStake = QList<std::pair<Key, std::optional<ExposedBy>>>;

KeysAtStake keysAtStake(const SiteState& state, const UserId& user);
/// Call it once the keys have been revoked and replaced.
void recordLockOut(Change& change, const User& user, int radios, const KeysAtStake& before);
/// A lock-out can only ask for the keys that a partner makes. Call it when a new one has come.
void recordReplacementFromPartner(Change& change, const Key& replacement);
void recordReinstatement(Change& change, const UserId& user);

/// Those who were owed the replacement, are members still, and have confirmed neither it nor a later key.
QSet<UserId> stillToConfirm(const SiteState& state, const LostKey& key);
/// Call it before holdings of the owner's keys are forgotten, since they are the proof of who has confirmed.
void recordConfirmations(Change& change, const KeyOwner& owner);

api::ExposureView showExposure(const Ledger& ledger, const api::UserExposure& request);
api::LockOutReport lockOutUser(Change& change, const api::UserLockOut& request);
void reinstateUser(Change& change, const api::UserReinstate& request);

} // namespace muster::site
