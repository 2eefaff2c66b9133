#pragma once

#include "api/requests/signalling_requests.h"
#include "site/ledger/change.h"

/// Multicast bearers, and the MuSiKs that there must be for them.
namespace muster::site {

/// Gives the owner a MuSiK if it is wanted and has none, and revokes its MuSiKs if it is not.
void fitMusik(Change& change, const KeyOwner& owner, bool isWanted);

void setBearer(Change& change, const api::BearerSet& request);
void removeBearer(Change& change, const api::BearerRemove& request);

} // namespace muster::site
