#pragma once

#include "api/requests/emergency_requests.h"
#include "api/requests/site_requests.h"
#include "site/ledger/change.h"

namespace muster::site {

void declareEmergency(Change& change, const api::EmergencyDeclare& request);
void endEmergency(Change& change, const api::EmergencyEnd& request);
void setPolicy(Change& change, const api::SitePolicy& request);

/// Of a group or regroup. Throws `Conflict`.
void requireNoEmergencyIn(const SiteState& state, const GroupId& group);

/// The mode of a designated or regrouped group in emergency may yet change with its radios' answers.
bool isAnyEmergencyUndecided(const SiteState& state);
/// Decides those modes, once radios have had time to return after the site was opened. Returns when time alone may
/// change one.
Instant watchEmergencies(Change& change, Instant opened);

} // namespace muster::site
