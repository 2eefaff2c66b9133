#include "api/requests/signalling_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/status_text.h"

namespace muster::app {
namespace {

void printSignalling(const api::SignallingView& view)
{
    TextTable table({"KEY", "ID", "REPLACED", "MEMBERS"});
    for (const api::GroupSummary& key : view.keys) {
        const std::chrono::seconds interval = key.owner().isCsk() ? view.cskInterval : view.musikInterval;
        table.add({key.name, key.key ? key.key->id : "one for each radio",
                   interval > std::chrono::seconds::zero() ? intervalText(interval) : "on demand",
                   describeTally(key.tally)});
    }
    table.print();
}

void printSignallingStatus(const api::GroupStatus& status)
{
    printLine(status.name + (status.key ? ", key " + status.key->id : "") + ": " + describeTally(status.tally));
    printLine();
    printMembers(status.members);
}

ExitStatus showSignallingKey(const Arguments& arguments)
{
    const DeliveryWait wait(arguments);
    const SiteLink site(arguments);
    const api::SignallingStatus request{*chosen<api::SignallingKind>(arguments, "KEY"), arguments.value("--group")};
    const ExitStatus status =
        wait.isWanted() ? wait.untilAnswered(site, {site.call(request).id.text()}) : ExitStatus::Done;
    printReply(arguments, site.call(request), printSignallingStatus);
    return status;
}

ExitStatus rotateSignallingKey(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::SignallingRotate{*chosen<api::SignallingKind>(arguments, "KEY"),
                                                               arguments.value("--group"), arguments.values("--users"),
                                                               arguments.has("--revoke")});
}

ExitStatus checkMusik(const Arguments& arguments)
{
    const ChangeCommand change(arguments);
    const QString group = arguments.value("--group");
    const auto untilAnswered = [&](const api::Report& report, const DeliveryWait& wait) {
        const ExitStatus status = wait.untilAnswered(change.site(), groupsOf(report));
        return std::pair(status, change.site().call(api::SignallingStatus{.group = group}));
    };
    return change.makeAndFollow(api::SignallingCheck{group}, "status", untilAnswered, printSignallingStatus);
}

ExitStatus scheduleSignallingKeys(const Arguments& arguments)
{
    const api::SignallingSchedule request{parsed(arguments, "--csk-every", parseDuration),
                                          parsed(arguments, "--musik-every", parseDuration)};
    return ChangeCommand(arguments).make(request);
}

void printBearers(const QList<api::BearerView>& bearers)
{
    TextTable table({"NAME", "TMGI", "AREAS", "ADDRESS", "PORT", "MUSIK GOES"});
    for (const api::BearerView& bearer : bearers) {
        QStringList areas;
        for (const int area : bearer.areas) {
            areas << QString::number(area);
        }
        table.add({bearer.name, bearer.tmgi, areas.join(", "), bearer.address, QString::number(bearer.port),
                   bearer.carriesKey ? "in the announcement" : "by key download"});
    }
    table.print();
}

ExitStatus setBearer(const Arguments& arguments)
{
    constexpr int largestNumber = 0xffff;
    api::BearerSet request{{.name = arguments.value("NAME"),
                            .tmgi = arguments.value("--tmgi"),
                            .address = arguments.value("--address"),
                            .port = *arguments.integer("--port", 1, largestNumber),
                            .carriesKey = arguments.has("--carry-key")}};
    for (const QString& area : arguments.values("--areas")) {
        Arguments one;
        one.add("--areas", {area});
        request.areas.append(*one.integer("--areas", 0, largestNumber));
    }
    return ChangeCommand(arguments).make(request);
}

} // namespace

Command signallingCommand()
{
    const Parameter key = argument("KEY", "csk or musik").oneOf(choicesOf<api::SignallingKind>());
    const Parameter group = option("--group", "GROUP", "A segregated group's MuSiK, and not the default one");
    return {
        .name = "signalling",
        .summary = "The keys that protect signalling: each radio's CSK, and the MuSiKs for multicast",
        .commands =
            {
                {"list",
                 "List them, with where the members stand",
                 {},
                 {"musterctl --site county signalling list"},
                 [](const Arguments& given) {
                     return printReply(given, SiteLink(given).call(api::SignallingList{}), printSignalling);
                 }},
                {"status",
                 "Show each member's state",
                 {key, group, DeliveryWait::parameter()},
                 {"musterctl --site county signalling status musik --group Detectives"},
                 showSignallingKey},
                {"rotate",
                 "Replace CSKs or a MuSiK now",
                 changeParameters({key, group,
                                   listOption("--users", "USER", "Whose CSKs; by default every connected radio's"),
                                   flag("--revoke", "Have radios drop the old MuSiK at once")}),
                 {R"(musterctl --site county signalling rotate csk --users "Engine 1" --wait 10)",
                  "musterctl --site county signalling rotate musik --revoke"},
                 rotateSignallingKey},
                {"check",
                 "Radio check: ask each connected member to decrypt under a MuSiK",
                 changeParameters({group}),
                 {"musterctl --site county signalling check --wait 10"},
                 checkMusik},
                {"schedule",
                 "Say how often they are replaced",
                 {option("--csk-every", "TIME", "Such as 12h, 1d or never"),
                  option("--musik-every", "TIME", "Such as 30d or never"), dryRunFlag()},
                 {"musterctl --site county signalling schedule --csk-every 12h"},
                 scheduleSignallingKeys},
            },
    };
}

Command bearerCommand()
{
    return {
        .name = "bearer",
        .summary = "The multicast bearers that the site announces; it does not run them",
        .commands =
            {
                {"list",
                 "List the bearers",
                 {},
                 {"musterctl --site county bearer list"},
                 [](const Arguments& given) {
                     return printReply(given, SiteLink(given).call(api::SignallingList{}).bearers, printBearers);
                 }},
                {"set",
                 "Add a bearer, or replace the one with that TMGI",
                 changeParameters({argument("NAME", "The bearer's name"),
                                   option("--tmgi", "HEX", "Its twelve hex digits").required(),
                                   listOption("--areas", "AREA", "Its MBMS service areas, as numbers").required(),
                                   option("--address", "ADDRESS", "Its multicast address").required(),
                                   option("--port", "N", "Its port").required(),
                                   flag("--carry-key", "Send the default MuSiK in its announcement")}),
                 {"musterctl --site county bearer set Harbour --tmgi 000001f11000 --areas 7 8 --address 239.1.1.1 "
                  "--port 5004"},
                 setBearer},
                {"remove",
                 "Cancel a bearer",
                 changeParameters({argument("BEARER", "Its name or TMGI")}),
                 {"musterctl --site county bearer remove Harbour"},
                 [](const Arguments& given) {
                     return ChangeCommand(given).make(api::BearerRemove{given.value("BEARER")});
                 }},
            },
    };
}

} // namespace muster::app
