#pragma once

#include "api/group_requests.h"
#include "site/ledger/change.h"

/// What an operator can order for a group's keys.
namespace muster::site {

void rotateGroup(Change& change, const api::GroupRotate& request);
void revokeGroup(Change& change, const api::GroupRevoke& request);
void checkGroup(Change& change, const api::GroupCheck& request);

} // namespace muster::site
