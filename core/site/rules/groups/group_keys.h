#pragma once

#include "api/requests/group_requests.h"
#include "site/ledger/change.h"

/// What an operator can order for a group's keys.
namespace muster::site {

void rotateGroup(Change& change, const api::GroupRotate& request);
void revokeGroup(Change& change, const api::GroupRevoke& request);
void checkGroup(Change& change, const api::GroupCheck& request);
/// Also for the owner of a MuSiK.
void askRadioCheck(Change& change, const KeyOwner& id);

} // namespace muster::site
