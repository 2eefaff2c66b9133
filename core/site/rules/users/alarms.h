#pragma once

#include "api/requests/alarm_requests.h"
#include "site/ledger/change.h"

/// Signs that somebody else may be listening as a member. Each stays on every console until an operator dismisses it.
namespace muster::site {

/// In a change of its own, with an audit row. While the member has an alarm of that kind it writes nothing, however
/// often it is called.
void raiseAlarm(Ledger& ledger, UserId user, AlarmKind kind, const QString& source);
void forgetAlarmsOf(Change& change, const UserId& user);

QList<api::AlarmView> listAlarms(const Ledger& ledger, const api::AlarmList& request);
void dismissAlarms(Change& change, const api::AlarmDismiss& request);

} // namespace muster::site
