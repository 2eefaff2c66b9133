#include "site/rules/regroups/plans.h"

#include "model/text.h"
#include "site/ledger/lookup.h"
#include "site/rules/regroups/parties.h"

namespace muster::site {
namespace {

const Plan& findPlan(const SiteState& state, const QString& name)
{
    const Plan* plan = state.plan(nameIn(name));
    if (plan == nullptr) {
        fail(ErrorCode::NotFound, QString("There is no plan %1.").arg(quoted(name)), "Check the list of plans.");
    }
    return *plan;
}

api::PlanView planView(const SiteState& state, const Plan& plan)
{
    api::PlanView view{.name = plan.name, .keying = plan.keying};
    for (const GroupId& id : plan.groups) {
        if (const Group* group = state.group(id)) {
            view.groups.append({id, group->name});
        } else if (const std::optional<PartnerGroup> abroad = partnerGroupCalled(state, id.text())) {
            view.groups.append({id, abroad->title()});
        } else {
            view.missing.append(id.text());
        }
    }
    for (const UserId& id : plan.users) {
        if (const User* user = state.user(id)) {
            view.users.append({id, user->name});
        } else {
            view.missing.append(id.text());
        }
    }
    if (const Group* preconfigured = state.group(plan.preconfigured)) {
        view.preconfiguredGroup = {preconfigured->id, preconfigured->name};
    } else if (!plan.preconfigured.isNull()) {
        view.missing.append(plan.preconfigured.text());
    }
    return view;
}

} // namespace

QList<api::PlanView> listPlans(const Ledger& ledger, const api::PlanList& /*request*/)
{
    QList<api::PlanView> views;
    for (const auto& [name, plan] : ledger.state().plans()) {
        views.append(planView(ledger.state(), plan));
    }
    return views;
}

void savePlan(Change& change, const api::PlanSave& request)
{
    const Parties parties = findParties(change.ledger(), request.groups, request.users);
    Plan plan{checkedName(request.name), parties.groups, parties.users, {}, parties.keying(request.keying)};
    std::ranges::transform(parties.partnerGroups, std::back_inserter(plan.groups), &PartnerGroup::id);
    if (!request.preconfigured.isEmpty() && plan.keying != Keying::TemporaryGroup) {
        plan.preconfigured = findGroup(change.ledger(), request.preconfigured).id;
    }
    if (const Plan* earlier = change.state().plan(plan.name)) {
        change.warn(QString("It replaces the plan %1.").arg(earlier->name));
        change.erase(*earlier);
    }
    change.put(plan);
    change.describe(plan.name, QString("The plan %1 will join %2.").arg(plan.name, parties.text(change.state())));
}

void deletePlan(Change& change, const api::PlanDelete& request)
{
    const Plan plan = findPlan(change.state(), request.plan);
    change.erase(plan);
    change.describe(plan.name, QString("The plan %1 is deleted.").arg(plan.name));
}

api::RegroupCreate regroupPlanned(Change& change, const api::RegroupCreate& request)
{
    if (!request.groups.isEmpty() || !request.users.isEmpty() || !request.preconfigured.isEmpty()) {
        fail(ErrorCode::InvalidValue, "A plan says itself what the regroup is made of.",
             "Start it as it is, and add to the regroup afterwards.");
    }
    const api::PlanView plan = planView(change.state(), findPlan(change.state(), request.plan));
    if (!plan.missing.isEmpty()) {
        change.warn(QString("The plan also names %1, which no longer exists.").arg(listed(plan.missing)));
    }
    api::RegroupCreate planned{.name = request.name.isEmpty() ? plan.name : request.name,
                               .preconfigured =
                                   plan.preconfiguredGroup ? plan.preconfiguredGroup->id.text() : QString(),
                               .keying = plan.keying};
    for (const api::GroupRef& group : plan.groups) {
        planned.groups.append(group.id.text());
    }
    for (const api::UserRef& user : plan.users) {
        planned.users.append(user.id.text());
    }
    return planned;
}

} // namespace muster::site
