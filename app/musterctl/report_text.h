#pragma once

#include "api/requests/regroup_requests.h"
#include "api/requests/user_requests.h"

/// What a change did or would do, for people.
namespace muster::app {

void printReport(const api::Report& report);
void printReport(const api::RegroupReport& report);
void printReport(const api::LockOutReport& report);

} // namespace muster::app
