#include "model/exposure.h"

#include "model/membership.h"

namespace muster {

void Exposure::unite(const Exposure& other)
{
    groups.unite(other.groups);
    regroups.unite(other.regroups);
}

Exposure exposureThrough(const SiteState& state, const GroupId& group)
{
    Exposure exposure{.groups = {group}};
    if (const Regroup* regroup = state.regroupHolding(group)) {
        exposure.regroups.insert(regroup->id);
    }
    return exposure;
}

Exposure exposureByMembership(const SiteState& state, const UserId& user)
{
    Exposure exposure{.groups = state.groupsOf(user)};
    for (const Regroup* regroup : regroupsOf(state, user)) {
        exposure.regroups.insert(regroup->id);
    }
    return exposure;
}

} // namespace muster
