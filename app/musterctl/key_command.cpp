#include "api/requests/key_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/status_text.h"

namespace muster::app {
namespace {

QString timeIfAny(std::optional<Instant> time)
{
    return time ? isoTime(*time) : QString();
}

void printKeyRecords(const QList<api::KeyRecord>& keys)
{
    TextTable table({"KEY", "GROUP", "KIND", "STATE", "CHECK VALUE", "MADE", "ACTIVE FROM", "ENDED", "EXPIRES"});
    for (const api::KeyRecord& key : keys) {
        table.add({key.id, key.group.name, nameOf(key.kind), nameOf(key.state), key.checkValue, isoTime(key.created),
                   isoTime(key.activates), timeIfAny(key.ended), timeIfAny(key.expires)});
    }
    table.print();
}

void printKeyDetails(const api::KeyDetails& key)
{
    printKeyRecords({static_cast<const api::KeyRecord&>(key)});
    printLine();
    printLine(key.firstSent
                  ? QString("First sent %1. Radios: %2.").arg(isoTime(*key.firstSent), describeTally(key.radios))
                  : "No radio is on record as having been sent it.");
    if (key.exports > 0) {
        printLine(QString("Exported for %1.").arg(counted(key.exports, "user")));
    }
}

ExitStatus listKeys(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::KeyList{arguments.value("GROUP")}), printKeyRecords);
}

ExitStatus showKey(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::KeyShow{arguments.value("KEY")}), printKeyDetails);
}

ExitStatus resendKeys(const Arguments& arguments)
{
    if (!arguments.has("--user") && !arguments.has("--group")) {
        fail(ErrorCode::WrongCall, "Neither a user nor a group is named.", "Give --user, --group or both.");
    }
    return ChangeCommand(arguments).make(api::KeyResend{arguments.value("--user"), arguments.value("--group")});
}

} // namespace

Command keyCommand()
{
    return {
        .name = "key",
        .summary = "Look up keys by group or ID, and send them again",
        .commands =
            {
                {"list",
                 "List the keys of a group or regroup, newest first",
                 {argument("GROUP", "A name or an MC ID")},
                 {"musterctl --site county key list \"Fire North\""},
                 listKeys},
                {"show",
                 "Show a key's times, and how its radios have answered",
                 {argument("KEY", "Its ID")},
                 {"musterctl --site county key show 06a12aea"},
                 showKey},
                {"resend",
                 "Send live keys again to connected radios",
                 changeParameters(
                     {option("--user", "USER", "To this user's radios, whatever they have answered"),
                      option("--group", "GROUP", "Only this group's; alone, to all who have not taken them")}),
                 {"musterctl --site county key resend --user \"Engine 1\" --wait 10"},
                 resendKeys},
            },
    };
}

} // namespace muster::app
