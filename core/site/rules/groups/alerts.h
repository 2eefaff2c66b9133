#pragma once

#include "api/requests/emergency_requests.h"
#include "documents/common/warning.h"
#include "site/ledger/change.h"

/// A member's emergency alert. It changes no key, and does not put its group in emergency. It ends only when its
/// member or a dispatcher cancels it.
namespace muster::site {

/// Commits the change, unless the alert is there already. Returns the standard's warning if it is refused.
std::optional<documents::Warning> raiseAlert(Change& change, const User& user, const GroupId& id);
void cancelAlert(Change& change, const api::AlertCancel& request);
/// For the member's own radio, which may name where it raised the alert or where that shows now. Commits the change,
/// unless there is no such alert.
void cancelOwnAlert(Change& change, const User& user, const GroupId& id);

/// Call it once the group or regroup is gone: it records where its alerts show from now on. Throws `Conflict` if the
/// site has no group left to show an alert in.
void carryAlertsOver(Change& change, const GroupId& gone, const QString& name);
/// Throws `Conflict`.
void requireNoAlertOf(const SiteState& state, const UserId& user);
/// A sentence for each member with a live alert whom the change cuts off.
QStringList warningsOfAlerts(const Change& change);

} // namespace muster::site
