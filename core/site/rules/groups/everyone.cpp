#include "model/membership.h"
#include "site/ledger/lookup.h"
#include "site/rules/groups/groups.h"

namespace muster::site {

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

    QString name = request.group;
    if (name.isEmpty()) {
        const QList<Coverage> ranking = rankPreconfiguredGroups(state, QSet<UserId>(users.cbegin(), users.cend()));
        name = ranking.isEmpty() ? "Everyone" : ranking.first().group->id.text();
    }
    const bool isNew = groupCalled(change.ledger(), name).isNull();
    Group group = isNew ? addGroup(change, {.name = name, .preconfigured = true}) : findGroup(change.ledger(), name);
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
