#pragma once

#include "api/requests/regroup_requests.h"
#include "site/ledger/change.h"

namespace muster::site {

QList<api::PlanView> listPlans(const Ledger& ledger, const api::PlanList& request);
void savePlan(Change& change, const api::PlanSave& request);
void deletePlan(Change& change, const api::PlanDelete& request);

/// The request that a plan stands for now. Warns of what it names that has been deleted.
api::RegroupCreate regroupPlanned(Change& change, const api::RegroupCreate& request);

} // namespace muster::site
