#pragma once

#include "api/requests/key_requests.h"
#include "site/ledger/change.h"

namespace muster::site {

void resendKeys(Change& change, const api::KeyResend& request);

} // namespace muster::site
