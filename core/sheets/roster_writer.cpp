#include "sheets/roster_writer.h"

#include "sheets/roster_cells.h"

#include <QHash>
#include <QSet>

namespace muster::sheets {
namespace {

QString cellForMark(std::optional<bool> mark)
{
    if (!mark) {
        return {};
    }
    return *mark ? "yes" : "no";
}

QStringList rowOf(const Roster::Entry& user, const Roster::GroupEntry& group, std::optional<bool> receiveOnly)
{
    return {
        user.id.text(),           cellForName(user.name),           cellForName(group.name),      group.id.text(),
        cellForMark(receiveOnly), cellForMark(group.preconfigured), cellForMark(user.mayRegroup), user.mcvideoId.text(),
        user.mcdataId.text()};
}

} // namespace

CellTable tableOf(const Roster& roster)
{
    CellTable table{"Roster",
                    {"MC ID", "Name", "Group", "Group ID", "Receive only", "Preconfigured", "May regroup", "MCVideo ID",
                     "MCData ID"}};
    QHash<QString, Roster::GroupEntry> groups;
    for (const Roster::GroupEntry& group : roster.groups) {
        groups.insert(group.id.text(), group);
    }

    QSet<QString> withMembers;
    for (const Roster::Entry& user : roster.users) {
        if (user.groups.isEmpty()) {
            table.rows.append(rowOf(user, {}, std::nullopt));
        }
        for (const QString& id : user.groups) {
            table.rows.append(rowOf(user, groups.value(id), user.receiveOnly && user.receiveOnly->contains(id)));
            withMembers.insert(id);
        }
    }
    for (const Roster::GroupEntry& group : roster.groups) {
        if (!withMembers.contains(group.id.text())) {
            table.rows.append(rowOf({}, group, std::nullopt));
        }
    }
    return table;
}

} // namespace muster::sheets
