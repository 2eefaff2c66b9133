#pragma once

#include "api/requests/user_requests.h"
#include "site/ledger/change.h"

namespace muster::site {

// What is kept of a lock-out. Keys and holdings are forgotten in time, so it cannot be worked out from them later.

/// A lock-out can only ask for the keys that a partner makes. Call it when a new one has come.
void recordReplacementFromPartner(Change& change, const Key& replacement);

api::ExposureView showExposure(const Ledger& ledger, const api::UserExposure& request);
api::LockOutReport lockOutUser(Change& change, const api::UserLockOut& request);
void reinstateUser(Change& change, const api::UserReinstate& request);

} // namespace muster::site
