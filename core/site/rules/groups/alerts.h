#pragma once

#include "api/requests/emergency_requests.h"
#include "documents/common/warning.h"
#include "site/ledger/change.h"

/// A member's emergency alert. It changes no key, and does not put its group in emergency.
namespace muster::site {

/// Commits the change, unless the alert is there already. Returns the standard's warning if it is refused.
std::optional<documents::Warning> raiseAlert(Change& change, const User& user, const GroupId& id);
void cancelAlert(Change& change, const api::AlertCancel& request);
void dropAlerts(Change& change, const std::function<bool(const Alert&)>& condition);

} // namespace muster::site
