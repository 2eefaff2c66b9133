#pragma once

#include "api/requests/key_requests.h"
#include "app/musterctl/change_command.h"

namespace muster::app {

// Groups, regroups and their members' key states, for people.

/// "43 confirmed, 2 pending", best state first.
QString describeTally(const Tally& tally);
/// "43 passed, 0 failed, 2 unchecked"
QString describeCheck(const api::CheckView& check);

void printGroups(const QList<api::GroupSummary>& groups);
void printMembers(const QList<api::MemberStatus>& members);
void printGroupStatus(const api::GroupStatus& status);
void printKeyRecords(const QList<api::KeyRecord>& keys);

// Emergencies and alerts, for people.

/// A few words that say whether the group is encrypted.
QString describeMode(EmergencyMode mode);

/// Sentences for each emergency and each alert in these groups, and an empty line after them if there are any.
void printBanners(const QList<api::GroupSummary>& groups);

/// `group check` and `regroup check`. After a wait it says who passed, failed or is unchecked.
ExitStatus checkRadios(const ChangeCommand& change, const QString& group);

} // namespace muster::app
