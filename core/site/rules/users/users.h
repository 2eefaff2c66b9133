#pragma once

#include "api/requests/user_requests.h"
#include "site/ledger/change.h"

namespace muster::site {

/// Checks its IDs and name. It joins no group.
const User& addUser(Change& change, const api::UserCreate& request);
/// Returns what it changed, each as the rest of a sentence about the user.
QStringList reviseUser(Change& change, const UserId& id, const api::UserChange& request);

/// What deleted users leave to be done: see `shutOut`.
struct ExposureOfDeleted {
    Exposure had;
    Exposure byMembership;
};

/// With their radios and memberships.
[[nodiscard]] ExposureOfDeleted eraseUsers(Change& change, const QList<UserId>& users);

void createUser(Change& change, const api::UserCreate& request);
void changeUser(Change& change, const api::UserChange& request);
void deleteUsers(Change& change, const api::UserDelete& request);

} // namespace muster::site
