#pragma once

#include "api/views.h"

/// Emergencies and alerts, for people.
namespace muster::app {

/// A few words that say whether the group is encrypted.
QString describeMode(EmergencyMode mode);

/// Sentences for each emergency and each alert in these groups, and an empty line after them if there are any.
void printBanners(const QList<api::GroupSummary>& groups);

} // namespace muster::app
