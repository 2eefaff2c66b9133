#include "model/membership.h"
#include "site/ledger/lookup.h"
#include "site/rules/groups/groups.h"

namespace muster::site {
namespace {

constexpr const char* usualNameOfEveryone = "Everyone";

// Null if it has yet to be made. Any other group that lacks somebody may lack them on purpose.
GroupId groupMeantForEveryone(const SiteState& state, const QList<UserId>& users)
{
    for (const Coverage& coverage : rankPreconfiguredGroups(state, {users.cbegin(), users.cend()})) {
        if (coverage.covered == users.size()) {
            return coverage.group->id;
        }
    }
    GroupId id = state.groupNamed(usualNameOfEveryone);
    if (const Group* namesake = state.group(id); !id.isNull() && (namesake == nullptr || !namesake->preconfigured)) {
        fail(ErrorCode::Conflict,
             QString("%1 is used for calls, and is not a preconfigured group.").arg(quoted(state.nameOf(id))),
             "Name the group that everybody is to be in. It is made if need be.");
    }
    return id;
}

} // namespace

void gatherEveryone(Change& change, const api::GroupOfEveryone& request)
{
    const SiteState& state = change.state();
    QList<UserId> users;
    for (const auto& [id, user] : state.users()) {
        if (!user.lockedOut) {
            users.append(id);
        }
    }
    std::ranges::sort(users, std::less{});

    const bool isNamed = !request.group.isEmpty();
    const GroupId known = isNamed ? groupCalled(change.ledger(), request.group) : groupMeantForEveryone(state, users);
    const bool isNew = known.isNull();
    Group group = isNew
                      ? addGroup(change, {.name = isNamed ? request.group : usualNameOfEveryone, .preconfigured = true})
                      : findGroup(change.ledger(), known.text());
    if (!std::exchange(group.preconfigured, true)) {
        change.put(group);
        change.warn(QString("%1 is an ordinary group, and becomes preconfigured.").arg(group.name));
    }
    const QList<UserId> added = addMembers(change, group.id, users);
    rekeyForNewcomers(change);

    QString summary = QString("%1 is a preconfigured group of everyone.").arg(group.name);
    if (isNew) {
        summary = QString("%1 is a new preconfigured group with %2.").arg(group.name, counted(added.size(), "member"));
    } else if (!added.isEmpty()) {
        summary = QString("%1 gains %2.").arg(group.name, listed(namesOf(state, added)));
    } else if (change.edits().empty()) {
        summary = QString("Everybody is in %1 already.").arg(group.name);
    }
    change.describe(group.name, summary);
}

} // namespace muster::site
