#pragma once

#include "api/requests/user_requests.h"
#include "site/ledger/ledger.h"

/// What operators see of users.
namespace muster::site {

api::UserSummary userSummary(const Ledger& ledger, const User& user);
QList<api::UserSummary> listUsers(const Ledger& ledger, const api::UserList& request);
api::UserDetails showUser(const Ledger& ledger, const api::UserShow& request);
QList<api::UserKeys> showUserStates(const Ledger& ledger, const api::UserStates& request);

} // namespace muster::site
