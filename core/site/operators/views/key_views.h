#pragma once

#include "api/requests/custody_requests.h"
#include "site/ledger/ledger.h"

/// What operators see of keys: never a secret.
namespace muster::site {

QList<api::KeyRecord> listKeys(const Ledger& ledger, const api::KeyList& request);
api::KeyDetails showKey(const Ledger& ledger, const api::KeyShow& request);
QList<api::KeyHolder> listHolders(const Ledger& ledger, const api::KeyHolders& request);
api::HeldKeys listHeldKeys(const Ledger& ledger, const api::KeyHeld& request);

} // namespace muster::site
