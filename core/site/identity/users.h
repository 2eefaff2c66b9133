#pragma once

#include "api/user_requests.h"
#include "site/ledger/change.h"

namespace muster::site {

void createUser(Change& change, const api::UserCreate& request);
void changeUser(Change& change, const api::UserChange& request);
void deleteUsers(Change& change, const api::UserDelete& request);
void importRoster(Change& change, const api::RosterImport& request);

} // namespace muster::site
