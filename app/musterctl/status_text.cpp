#include "app/musterctl/status_text.h"

#include "app/common/output.h"
#include "app/common/table.h"

namespace muster::app {
namespace {

QString describeKind(const api::GroupSummary& group)
{
    if (group.regroup) {
        return nameOf(group.regroup->keying) + " regroup on " + group.regroup->preconfiguredGroup.name;
    }
    if (group.regroupedInto) {
        return "group, in " + group.regroupedInto->name;
    }
    return group.preconfigured ? "preconfigured group" : "group";
}

QString describeConstituents(const api::RegroupView& regroup)
{
    QStringList parts;
    for (const api::GroupRef& group : regroup.groups) {
        parts << group.name;
    }
    if (regroup.userCount > 0) {
        parts << counted(regroup.userCount, "user");
    }
    return listed(parts, parts.size());
}

} // namespace

QString describeTally(const Tally& tally)
{
    QStringList parts;
    for (std::size_t state = 0; state < tally.counts.size(); ++state) {
        if (tally.counts[state] > 0) {
            parts.prepend(QString::number(tally.counts[state]) + u' ' + nameOf(static_cast<HoldingState>(state)));
        }
    }
    return parts.isEmpty() ? "no members" : parts.join(", ");
}

QString describeKey(const std::optional<api::KeyView>& key)
{
    if (!key) {
        return "none";
    }
    const QString text = key->id + ", " + nameOf(key->state);
    return key->checkValue.isEmpty() ? text : text + ", check value " + key->checkValue;
}

void printGroups(const QList<api::GroupSummary>& groups)
{
    Table table({"NAME", "ID", "KIND", "KEY", "MEMBERS"});
    for (const api::GroupSummary& group : groups) {
        table.add({group.name, group.id.text(), describeKind(group), group.key ? group.key->id : "none",
                   describeTally(group.tally)});
    }
    table.print();
}

void printMembers(const QList<api::MemberStatus>& members)
{
    Table table({"MEMBER", "ID", "STATE", "SINCE", "REASON"});
    for (const api::MemberStatus& member : members) {
        table.add({member.name, member.id.text(), nameOf(member.state), isoTime(member.since), member.reason});
    }
    table.print();
}

void printGroupStatus(const api::GroupStatus& status)
{
    QStringList services;
    for (const Service service : status.services) {
        services << nameOf(service);
    }
    Table facts;
    facts.add({"Name", status.name});
    facts.add({"ID", status.id.text()});
    facts.add({"Kind", describeKind(status)});
    facts.add({"Services", services.join(", ")});
    if (const auto& regroup = status.regroup) {
        const bool canListen = regroup->keying == Keying::Inherited && status.outsiderCount > 0;
        facts.add({"Made of", describeConstituents(*regroup)});
        facts.add({"Created", isoTime(regroup->created) + " by " + regroup->createdBy});
        facts.add({"Outsiders", counted(status.outsiderCount, "other member") + " of " +
                                    regroup->preconfiguredGroup.name + (canListen ? ", who can listen" : "")});
    }
    facts.add({"Key", describeKey(status.key)});
    facts.add({"Members", describeTally(status.tally)});
    facts.print();
    if (!status.members.isEmpty()) {
        printLine();
        printMembers(status.members);
    }
}

} // namespace muster::app
