#pragma once

#include "api/views.h"

/// Groups, regroups and their members' key states, for people.
namespace muster::app {

/// "43 confirmed, 2 pending", best state first.
QString describeTally(const Tally& tally);
/// "43 passed, 0 failed, 2 unchecked"
QString describeCheck(const api::CheckView& check);

void printGroups(const QList<api::GroupSummary>& groups);
void printMembers(const QList<api::MemberStatus>& members);
void printGroupStatus(const api::GroupStatus& status);

} // namespace muster::app
