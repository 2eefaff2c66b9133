#include "model/membership.h"

#include "model/name_order.h"

#include <algorithm>

namespace muster {
namespace {

QList<const Regroup*> liveRegroupsWhere(const SiteState& state, const std::function<bool(const Regroup&)>& condition)
{
    QList<const Regroup*> found;
    for (const auto& [id, regroup] : state.regroups()) {
        if (!regroup.ended && condition(regroup)) {
            found.append(&regroup);
        }
    }
    std::ranges::sort(found, [](const Regroup* a, const Regroup* b) { return a->name < b->name; });
    return found;
}

} // namespace

QSet<UserId> membersOf(const SiteState& state, const Regroup& regroup)
{
    QSet<UserId> members = regroup.users;
    for (const GroupId& group : regroup.groups) {
        members.unite(state.membersOf(group));
    }
    return members;
}

bool isMember(const SiteState& state, const Regroup& regroup, const UserId& user)
{
    return regroup.users.contains(user) ||
           std::ranges::any_of(regroup.groups, [&](const GroupId& group) { return state.isMember(group, user); });
}

QSet<UserId> membersOfEither(const SiteState& state, const KeyOwner& owner)
{
    if (const Regroup* regroup = state.regroup(owner.group())) {
        return membersOf(state, *regroup);
    }
    if (!owner.hasEveryUser()) {
        return state.membersOf(owner.servedGroup());
    }
    QSet<UserId> everyone;
    for (const auto& [user, record] : state.users()) {
        everyone.insert(user);
    }
    return everyone;
}

bool isMemberOfEither(const SiteState& state, const KeyOwner& owner, const UserId& user)
{
    if (owner.hasEveryUser() || state.isMember(owner.servedGroup(), user)) {
        return true;
    }
    const Regroup* regroup = state.regroup(owner.group());
    return regroup != nullptr && isMember(state, *regroup, user);
}

bool isReceiveOnlyInEither(const SiteState& state, const GroupId& id, const UserId& user)
{
    const Regroup* regroup = state.regroup(id);
    if (regroup == nullptr || !regroup->isTemporaryGroup()) {
        return state.isReceiveOnly(regroup != nullptr ? regroup->preconfigured() : id, user);
    }
    return !regroup->users.contains(user) && std::ranges::none_of(regroup->groups, [&](const GroupId& group) {
        return state.isMember(group, user) && !state.isReceiveOnly(group, user);
    });
}

int priorityInEither(const SiteState& state, const GroupId& id, const UserId& user)
{
    const Regroup* regroup = state.regroup(id);
    if (regroup == nullptr) {
        return state.membership(id, user).priority;
    }
    int priority = 0;
    for (const GroupId& group : regroup->groups) {
        priority = std::max(priority, state.membership(group, user).priority);
    }
    return priority;
}

std::optional<Group> groupWithKeys(const SiteState& state, const GroupId& id)
{
    if (const Group* group = state.group(id)) {
        return *group;
    }
    if (const Regroup* regroup = state.liveRegroup(id); regroup != nullptr && regroup->isTemporaryGroup()) {
        return Group{.id = id,
                     .name = regroup->name,
                     .services = {regroup->service},
                     .rotationInterval = regroup->isKeyedByPartner() ? std::chrono::seconds() : usualRotationInterval};
    }
    return std::nullopt;
}

std::optional<KeySettings> keySettingsOf(const SiteState& state, const KeyOwner& owner)
{
    if (owner.isMusik()) {
        return KeySettings(owner, state.policy().musikInterval);
    }
    return groupWithKeys(state, owner.group());
}

QList<KeyOwner> musikOwnersOf(const SiteState& state)
{
    QList<KeyOwner> owners;
    for (const auto& [id, group] : state.groups()) {
        if (group.segregated) {
            owners.append(KeyOwner::musikOf(id));
        }
    }
    std::ranges::sort(owners, comesBefore, [&state](const KeyOwner& owner) { return state.nameOf(owner); });
    if (!state.bearers().empty()) {
        owners.prepend(KeyOwner::defaultMusik());
    }
    return owners;
}

QList<KeyOwner> otherOwnersOfKeys(const SiteState& state)
{
    QList<KeyOwner> owners = musikOwnersOf(state);
    std::ranges::transform(temporaryGroupsOf(state), std::back_inserter(owners), &Regroup::id);
    return owners;
}

QList<const Regroup*> temporaryGroupsOf(const SiteState& state)
{
    return liveRegroupsWhere(state, &Regroup::isTemporaryGroup);
}

QList<const Regroup*> regroupsOf(const SiteState& state, const UserId& user)
{
    return liveRegroupsWhere(state, [&](const Regroup& regroup) { return isMember(state, regroup, user); });
}

QList<const Regroup*> regroupsOn(const SiteState& state, const KeyOwner& preconfigured)
{
    return liveRegroupsWhere(state, [&](const Regroup& regroup) { return preconfigured == regroup.preconfigured(); });
}

const Emergency* emergencyWithin(const SiteState& state, const Regroup& regroup)
{
    for (const GroupId& id : QList{regroup.id} + regroup.groups) {
        if (const Emergency* emergency = state.emergency(id)) {
            return emergency;
        }
    }
    return nullptr;
}

const Emergency* emergencyHolding(const SiteState& state, const GroupId& group)
{
    for (const auto& [id, emergency] : state.emergencies()) {
        if (groupsKeying(state, id).contains(group)) {
            return &emergency;
        }
    }
    return nullptr;
}

QList<GroupId> groupsKeying(const SiteState& state, const GroupId& id)
{
    if (const Regroup* regroup = state.regroup(id)) {
        return {regroup->keyGroup()};
    }
    const Regroup* holding = state.regroupHolding(id);
    return holding != nullptr && holding->keyGroup() != id ? QList{id, holding->keyGroup()} : QList{id};
}

bool hasOutlivedItsGroup(const SiteState& state, const Alert& alert)
{
    return state.group(alert.group) == nullptr && state.liveRegroup(alert.group) == nullptr;
}

GroupId groupShowing(const SiteState& state, const Alert& alert)
{
    if (!hasOutlivedItsGroup(state, alert)) {
        return alert.group;
    }
    const QList<GroupId> own = state.groupsOf(alert.user);
    if (own.isEmpty()) {
        const auto first = std::ranges::min_element(state.groups(), std::less{},
                                                    [](const auto& entry) { return entry.second.id.text(); });
        return first != state.groups().end() ? first->second.id : GroupId();
    }
    return std::ranges::min(own, std::less{}, [&state](const GroupId& id) {
        const Group& group = *state.group(id);
        return std::tuple(group.preconfigured, !group.emergencyGroup, group.name);
    });
}

QList<Coverage> rankPreconfiguredGroups(const SiteState& state, const QSet<UserId>& users)
{
    QList<Coverage> ranking;
    for (const auto& [id, group] : state.groups()) {
        if (group.preconfigured) {
            const QSet<UserId> members = state.membersOf(id);
            ranking.append(
                {&group, std::ranges::count_if(users, [&](const UserId& u) { return members.contains(u); })});
        }
    }
    const auto rank = [&state](const Coverage& c) {
        return std::tuple(state.activeKey(c.group->id) == nullptr, -c.covered, state.membersOf(c.group->id).size(),
                          c.group->name);
    };
    std::ranges::sort(ranking, [&](const Coverage& a, const Coverage& b) { return rank(a) < rank(b); });
    return ranking;
}

} // namespace muster
