#include "api/requests/custody_requests.h"
#include "app/common/output.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/option_values.h"
#include "app/musterctl/status_text.h"

namespace muster::app {
namespace {

void printPastGroup(const api::PastGroup& group)
{
    printLine(QString("%1 (%2) at %3").arg(group.name, group.id.text(), timeText(group.at)));
    printLine((group.made ? "Made " + timeText(*group.made) + u'.' : "It is older than the custody record.") +
              (group.ended ? " Ended " + timeText(*group.ended) + u'.' : ""));
    if (!group.existed) {
        printLine("It did not exist then.");
        return;
    }
    QStringList constituents;
    std::ranges::transform(group.groups, std::back_inserter(constituents), &api::GroupRef::name);
    if (!constituents.isEmpty()) {
        printLine("Groups: " + constituents.join(", ") + u'.');
    }
    TextTable members({"MEMBER", "ID", "STATE", "ON AIR"});
    Tally tally;
    for (const api::PastMember& member : group.members) {
        members.add({member.name, member.id.text(), nameOf(member.state), member.onAir ? "yes" : "no"});
        ++tally[member.state];
    }
    if (group.members.isEmpty()) {
        printLine("It had no members.");
    } else {
        printLine(QString("%1: %2; %3 on the air.")
                      .arg(counted(group.members.size(), "member"), describeTally(tally))
                      .arg(std::ranges::count_if(group.members, &api::PastMember::onAir)));
        printLine();
        members.print();
    }
    printLine();
    printKeyRecords(group.keys);
}

ExitStatus showHistory(const Arguments& arguments)
{
    const api::GroupHistory request{arguments.value("GROUP"), parsed(arguments, "--at", parseIsoTime)};
    return printReply(arguments, SiteLink(arguments).call(request), printPastGroup);
}

} // namespace

Command historyCommand()
{
    return {"history",
            "Show who could hear a group or regroup at some moment of the past",
            {argument("GROUP", "A name or an MC ID, also of one that has ended or been deleted"),
             option("--at", "TIME", "By default now, or the last moment of one that is gone")},
            {"musterctl --site county history \"Harbour Fire\" --at 2030-01-31T14:05:00Z"},
            showHistory};
}

} // namespace muster::app
