#pragma once

#include "api/requests/user_requests.h"
#include "site/ledger/change.h"

namespace muster::site {

api::ExposureView showExposure(const Ledger& ledger, const api::UserExposure& request);
api::LockOutReport lockOutUser(Change& change, const api::UserLockOut& request);
void reinstateUser(Change& change, const api::UserReinstate& request);

} // namespace muster::site
