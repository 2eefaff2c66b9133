#include "site/operators/user_views.h"

#include "model/membership.h"
#include "model/name_order.h"
#include "site/ledger/lookup.h"
#include "site/operators/group_views.h"

namespace muster::site {
namespace {

QList<GroupId> groupsByName(const SiteState& state, const UserId& user)
{
    QList<GroupId> groups = state.groupsOf(user).values();
    std::ranges::sort(groups, comesBefore, [&](const GroupId& id) { return state.nameOf(id); });
    return groups;
}

api::UserSummary userSummary(const Ledger& ledger, const User& user)
{
    const SiteState& state = ledger.state();
    api::UserSummary summary{.id = user.id,
                             .name = user.name,
                             .groups = namesOf(state, groupsByName(state, user.id)),
                             .mcvideoId = user.mcvideoId,
                             .mcdataId = user.mcdataId,
                             .mayRegroup = user.mayRegroup,
                             .lockedOut = user.lockedOut};
    for (const RadioNumber radio : state.radiosOf(user.id)) {
        summary.radiosEnrolled += state.radio(radio)->isVoid ? 0 : 1;
        summary.radiosOnline += ledger.presence().contains(radio) ? 1 : 0;
    }
    return summary;
}

api::UserKey userKey(const Ledger& ledger, const UserId& user, const GroupId& group)
{
    const SiteState& state = ledger.state();
    const Standing standing = Readiness(state, ledger.presence(), group).of(user);
    const Key* key = state.activeKey(group);
    return {groupRef(state, group),
            state.regroup(group) != nullptr,
            key != nullptr ? keyIdText(key->id) : QString(),
            standing.state,
            standing.reason,
            standing.since,
            state.isReceiveOnly(group, user)};
}

} // namespace

QList<api::UserSummary> listUsers(const Ledger& ledger, const api::UserList& /*request*/)
{
    QList<api::UserSummary> users;
    for (const auto& [id, user] : ledger.state().users()) {
        users.append(userSummary(ledger, user));
    }
    std::ranges::sort(users, [](const api::UserSummary& a, const api::UserSummary& b) {
        return a.name != b.name ? comesBefore(a.name, b.name) : a.id < b.id;
    });
    return users;
}

api::UserDetails showUser(const Ledger& ledger, const api::UserShow& request)
{
    const SiteState& state = ledger.state();
    const User& user = findUser(ledger, request.user);
    api::UserDetails details{userSummary(ledger, user)};
    for (const RadioNumber number : state.radiosOf(user.id)) {
        if (const Radio& radio = *state.radio(number); !radio.isVoid) {
            details.radios.append({static_cast<int>(number.value), radio.clientId, radio.enrolled,
                                   ledger.presence().contains(number), radio.lastSeen});
        }
    }
    for (const Regroup* regroup : regroupsOf(state, user.id)) {
        details.keys.append(userKey(ledger, user.id, regroup->id));
    }
    for (const GroupId& group : groupsByName(state, user.id)) {
        details.keys.append(userKey(ledger, user.id, group));
    }
    return details;
}

} // namespace muster::site
