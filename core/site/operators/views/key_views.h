#pragma once

#include "api/requests/key_requests.h"
#include "site/ledger/ledger.h"

/// What operators see of keys: never a secret.
namespace muster::site {

QList<api::KeyRecord> listKeys(const Ledger& ledger, const api::KeyList& request);
api::KeyDetails showKey(const Ledger& ledger, const api::KeyShow& request);

} // namespace muster::site
