#include "api/requests/custody_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/status_text.h"

namespace muster::app {
namespace {

constexpr const char* holdersNotOnRecord =
    "Some or all of its holders are not on record: it was out of use before the custody record began.";

QString timeIfAny(std::optional<Instant> time)
{
    return time ? isoTime(*time) : QString();
}

void printKeyDetails(const api::KeyDetails& key)
{
    printKeyRecords({static_cast<const api::KeyRecord&>(key)});
    printLine();
    if (key.firstSent) {
        printLine(QString("First sent %1. Radios: %2.").arg(isoTime(*key.firstSent), describeTally(key.radios)));
    }
    if (key.hasGaps) {
        printLine(holdersNotOnRecord);
    } else if (!key.firstSent) {
        printLine("It has been sent to no radio.");
    }
    if (key.exports > 0) {
        printLine(QString("Exported for %1.").arg(counted(key.exports, "user")));
    }
}

const QStringList holderHeadings{"RADIO", "HOW", "SENT", "CONFIRMED", "DROPPED", "LAST KNOWN"};

QStringList holderCells(const api::KeyHolder& holder)
{
    return {holder.radio ? QString::number(*holder.radio) : "",
            nameOf(holder.how),
            timeIfAny(holder.sent),
            timeIfAny(holder.confirmed),
            timeIfAny(holder.dropped),
            holder.state ? nameOf(*holder.state) : ""};
}

void printHolders(const QList<api::KeyHolder>& holders)
{
    TextTable table(QStringList{"USER", "ID"} + holderHeadings);
    for (const api::KeyHolder& holder : holders) {
        if (holder.user) {
            table.add(QStringList{holder.user->name, holder.user->id.text()} + holderCells(holder));
        }
    }
    if (holders.isEmpty()) {
        printLine("It has been given to nobody.");
        return;
    }
    table.print();
    if (holders.last().how == api::HeldBy::NotOnRecord) {
        printLine(holdersNotOnRecord);
    }
}

void printHeldKeys(const api::HeldKeys& held)
{
    TextTable table(QStringList{"KEY", "GROUP", "STATE"} + holderHeadings);
    for (const api::HeldKey& each : held.keys) {
        table.add(QStringList{each.key.id, each.key.group.name, nameOf(each.key.state)} + holderCells(each));
    }
    table.print();
    if (held.onRecordSince) {
        printLine(QString("Keys that were out of use by %1 are not on record.").arg(timeText(*held.onRecordSince)));
    }
}

ExitStatus listHolders(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::KeyHolders{arguments.value("KEY")}), printHolders);
}

ExitStatus listHeldKeys(const Arguments& arguments)
{
    SiteLink site(arguments);
    api::HeldKeys held = site.call(api::KeyHeld{arguments.value("USER")});
    while (held.next != 0) {
        const api::HeldKeys part = site.call(api::KeyHeld{arguments.value("USER"), held.next});
        held.keys += part.keys;
        held.next = part.next;
    }
    return printReply(arguments, held, printHeldKeys);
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

void printKeyRecords(const QList<api::KeyRecord>& keys)
{
    TextTable table({"KEY", "GROUP", "KIND", "STATE", "CHECK VALUE", "MADE", "ACTIVE FROM", "ENDED", "EXPIRES"});
    for (const api::KeyRecord& key : keys) {
        table.add({key.id, key.group.name, nameOf(key.kind), nameOf(key.state), key.checkValue, isoTime(key.created),
                   isoTime(key.activates), timeIfAny(key.ended), timeIfAny(key.expires)});
    }
    table.print();
}

Command keyCommand()
{
    return {
        .name = "key",
        .summary = "Look up keys and who held them, and send them again",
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
                {"holders",
                 "List everybody who was ever given a key, and what each radio answered",
                 {argument("KEY", "Its ID")},
                 {"musterctl --site county key holders 06a12aea"},
                 listHolders},
                {"held",
                 "List every key that a user was ever given, newest first",
                 {argument("USER", "A name or an MC ID")},
                 {"musterctl --site county key held \"Engine 1\""},
                 listHeldKeys},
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
