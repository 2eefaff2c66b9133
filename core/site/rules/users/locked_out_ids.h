#pragma once

#include "site/ledger/change.h"

/// A lost radio has the identity keys of its user's IDs, whoever is given them later. So a lock-out stays with each ID,
/// in its `LockOut` record, until a user who has that ID is reinstated.
namespace muster::site {

/// Call it before a locked-out user is deleted, or gives up an ID.
void keepIdsLockedOut(Change& change, const User& user);
/// Locks out a user who is about to be added, if one of its IDs is locked out.
void inheritLockOut(Change& change, User& user);
/// Throws `Forbidden` if the ID is locked out.
void requireNotLockedOut(const SiteState& state, const UserId& id);
void recordReinstatement(Change& change, const User& user);

} // namespace muster::site
