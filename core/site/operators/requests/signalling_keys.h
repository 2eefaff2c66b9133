#pragma once

#include "api/requests/signalling_requests.h"
#include "site/ledger/change.h"

/// What operators see of CSKs and MuSiKs, and do to them.
namespace muster::site {

api::SignallingView listSignalling(const Ledger& ledger, const api::SignallingList& request);
api::GroupStatus showSignallingKey(const Ledger& ledger, const api::SignallingStatus& request);

void rotateSignallingKey(Change& change, const api::SignallingRotate& request);
void checkSignallingKey(Change& change, const api::SignallingCheck& request);
void scheduleSignallingKeys(Change& change, const api::SignallingSchedule& request);

} // namespace muster::site
