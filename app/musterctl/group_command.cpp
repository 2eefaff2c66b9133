#include "api/requests/group_requests.h"
#include "api/requests/settings_requests.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/status_text.h"
#include "platform/files.h"

#include <QFileInfo>

namespace muster::app {
namespace {

QList<Service> servicesOf(const Arguments& arguments)
{
    QList<Service> services;
    for (const QString& name : arguments.values("--service")) {
        services << named<Service>(name);
    }
    return services;
}

std::vector<Parameter> withSettings(std::vector<Parameter> parameters)
{
    parameters.insert(
        parameters.end(),
        {option("--affiliation", "KIND", "Whether a member's radio takes the key by itself, or once its user asks")
             .oneOf(choicesOf<Affiliation>()),
         yesOrNoOption("--rekey-on-join", "Whether the group gets a new key when somebody joins"),
         option("--rotate-every", "TIME", "How long a key serves, such as 30d, 12h or never"),
         yesOrNoOption("--emergency-group", "Whether the site's policy may let it go clear in an emergency"),
         yesOrNoOption("--segregated", "Whether its multicast signalling has a MuSiK of its own"),
         yesOrNoOption("--invite-members", "Whether a call rings the members; otherwise it is a chat group"),
         option("--maximum-duration", "TIME",
                "How long a call may last, such as 1h; never leaves it to the call server"),
         option("--hang-time", "TIME", "How long a call outlasts the last talker, such as 30s"),
         option("--priority", "N", "The rank of its calls, from 0 to 255")});
    return changeParameters(std::move(parameters));
}

api::GroupSettings settingsOf(const Arguments& arguments)
{
    return {.affiliation = chosen<Affiliation>(arguments, "--affiliation"),
            .rekeyOnJoin = yesOrNo(arguments, "--rekey-on-join"),
            .rotationInterval = parsed(arguments, "--rotate-every", parseDuration),
            .emergencyGroup = yesOrNo(arguments, "--emergency-group"),
            .segregated = yesOrNo(arguments, "--segregated"),
            .inviteMembers = yesOrNo(arguments, "--invite-members"),
            .maximumDuration = parsed(arguments, "--maximum-duration", parseDuration),
            .hangTime = parsed(arguments, "--hang-time", parseDuration),
            .priority = arguments.integer("--priority", 0, highestPriority)};
}

ExitStatus listGroups(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::GroupList{}), printGroups);
}

ExitStatus showGroup(const Arguments& arguments)
{
    const DeliveryWait wait(arguments);
    const SiteLink site(arguments);
    const QString group = arguments.value("GROUP");
    const ExitStatus status = wait.untilAnswered(site, {group});
    printReply(arguments, site.call(api::GroupStatusRequest{group}), printGroupStatus);
    return status;
}

ExitStatus createGroup(const Arguments& arguments)
{
    const api::GroupCreate request{.name = arguments.value("NAME"),
                                   .id = arguments.value("--id"),
                                   .preconfigured = arguments.has("--preconfigured"),
                                   .services = servicesOf(arguments),
                                   .users = arguments.values("--users"),
                                   .settings = settingsOf(arguments),
                                   .format = chosen<GroupFormat>(arguments, "--format").value_or(GroupFormat::Standard),
                                   .splitKeys = arguments.has("--split-keys")};
    if (request.splitKeys && request.format != GroupFormat::Draft) {
        fail(ErrorCode::WrongCall, "Only the draft format has separate media and floor keys.",
             "Give --format draft, or leave out --split-keys.");
    }
    return ChangeCommand(arguments).make(request);
}

ExitStatus changeGroup(const Arguments& arguments)
{
    api::GroupChange request{.group = arguments.value("GROUP"),
                             .name = arguments.valueIfGiven("--name"),
                             .preconfigured = yesOrNo(arguments, "--preconfigured"),
                             .settings = settingsOf(arguments)};
    if (arguments.has("--service")) {
        request.services = servicesOf(arguments);
    }
    if (api::toJson(request) == api::toJson(api::GroupChange{request.group})) {
        fail(ErrorCode::WrongCall, "There is nothing to change.", "See `musterctl group change --help`.");
    }
    return ChangeCommand(arguments).make(request);
}

ExitStatus deleteGroup(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::GroupDelete{arguments.value("GROUP")});
}

ExitStatus addToGroup(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::GroupAdd{arguments.value("GROUP"), arguments.values("USER"),
                                                       yesOrNo(arguments, "--receive-only"),
                                                       arguments.integer("--priority", 0, highestPriority)});
}

ExitStatus removeFromGroup(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::GroupRemove{arguments.value("GROUP"), arguments.values("USER")});
}

ExitStatus rotateGroup(const Arguments& arguments)
{
    const api::GroupRotate request{arguments.value("GROUP"), parsed(arguments, "--at", parseIsoTime)};
    return ChangeCommand(arguments).make(request);
}

ExitStatus revokeGroup(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::GroupRevoke{arguments.value("GROUP"), arguments.has("--no-replacement")});
}

ExitStatus checkGroup(const Arguments& arguments)
{
    return checkRadios(ChangeCommand(arguments), arguments.value("GROUP"));
}

ExitStatus exportKeys(const Arguments& arguments)
{
    // The site records exported keys as given out, so check that the file can be written before asking for them.
    const QFileInfo out(arguments.value("--out"));
    if (out.fileName().isEmpty() || (out.exists() && !out.isFile())) {
        fail(ErrorCode::File, QString("Cannot export to %1, which is not a file.").arg(quoted(out.filePath())),
             "Give --out the name of one.");
    }
    platform::requireWritableFolder(out.absolutePath());
    const api::FileReport report =
        SiteLink(arguments).call(api::GroupExportKeys{arguments.value("GROUP")}, arguments.has("--dry-run"));
    if (!report.dryRun) {
        platform::replacePrivateFile(out.filePath(), report.files.at(0).reveal());
    }
    return printReply(arguments, report, [](const api::Report& shown) { printReport(shown); });
}

ExitStatus gatherEveryone(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::GroupOfEveryone{arguments.value("GROUP")});
}

} // namespace

Command groupCommand()
{
    const Parameter group = argument("GROUP", "A name or an MC ID");
    const Parameter users = argumentList("USER", "Names or MC IDs");
    const Parameter services = repeatedOption("--service", "SERVICE", "Once for each service that the group serves")
                                   .oneOf(choicesOf<Service>());
    return {
        .name = "group",
        .summary = "Manage groups, their members and their keys",
        .commands =
            {
                {"status",
                 "Show the group's key and each member's key state",
                 {group, DeliveryWait::parameter()},
                 {"musterctl --site county group status \"Fire North\""},
                 showGroup},
                {"list", "List the groups", {}, {"musterctl --site county group list"}, listGroups},
                {"create",
                 "Create a group with an active GMK, for MCPTT unless told otherwise",
                 withSettings(
                     {argument("NAME", "The group's name"), flag("--preconfigured", "Regroups may be built on its GMK"),
                      services, option("--id", "ID", "Its MC ID; by default made from the name"),
                      listOption("--users", "USER", "Its first members"),
                      option("--format", "FORMAT", "Of its keys, for good; standard unless given")
                          .oneOf(choicesOf<GroupFormat>()),
                      flag("--split-keys", "With the draft format: one key for media and one for floor control")}),
                 {"musterctl --site county group create \"Mutual Aid\" --preconfigured",
                  "musterctl --site county group create Drones --service mcvideo --service mcdata",
                  "musterctl --site county group create Rail --format draft --split-keys --rotate-every 7d"},
                 createGroup},
                {"everyone",
                 "Put every user in one preconfigured group, so that anybody can be regrouped",
                 changeParameters({argument("GROUP", "Made if need be; by default Everyone, unless a preconfigured "
                                                     "group has everybody already")
                                       .optional()}),
                 {"musterctl --site county group everyone"},
                 gatherEveryone},
                {"change",
                 "Change what is given of a group",
                 withSettings({group, option("--name", "NAME", "A new name"),
                               yesOrNoOption("--preconfigured", "Whether regroups may be built on its GMK"), services}),
                 {"musterctl --site county group change \"Mutual Aid\" --preconfigured yes",
                  "musterctl --site county group change Detectives --affiliation explicit --rekey-on-join yes"},
                 changeGroup},
                {"delete",
                 "Delete a group",
                 changeParameters({group}),
                 {"musterctl --site county group delete Drones"},
                 deleteGroup},
                {"add",
                 "Add members, or set whether members may talk, and their priority",
                 changeParameters(
                     {group, users,
                      yesOrNoOption("--receive-only",
                                    "Whether they may only listen; with split keys they then get no floor key"),
                      option("--priority", "N", "Their rank for the floor, from 0 to 255")}),
                 {R"(musterctl --site county group add "Fire North" "Engine 5" sip:ladder2@example.org)",
                  R"(musterctl --site county group add Rail "Press Office" --receive-only yes)"},
                 addToGroup},
                {"remove",
                 "Remove members, and replace the keys that they could use",
                 changeParameters({group, users}),
                 {R"(musterctl --site county group remove "Fire North" "Engine 5" --wait 10)"},
                 removeFromGroup},
                {"rotate",
                 "Give the group a new GMK, at once or from a given time",
                 changeParameters(
                     {group,
                      option("--at", "TIME",
                             "The key goes out now and takes over then; ISO 8601, in UTC unless it has a zone")}),
                 {"musterctl --site county group rotate \"Fire North\" --wait 10",
                  "musterctl --site county group rotate \"Fire North\" --at 2030-01-31T06:00Z"},
                 rotateGroup},
                {"revoke",
                 "Tell radios to wipe the group's keys, and give it a new GMK",
                 changeParameters({group, flag("--no-replacement", "Leave the group without a key")}),
                 {"musterctl --site county group revoke \"Fire North\" --wait 10"},
                 revokeGroup},
                {"check",
                 "Radio check: ask each connected member to decrypt under the current key",
                 changeParameters({group}),
                 {"musterctl --site county group check \"Fire North\" --wait 10"},
                 checkGroup},
                {"export-keys",
                 "Write each member's sealed key, for loading where there is no network; it counts as sent",
                 {group, option("--out", "FILE", "The file of JSON Lines to write").required(), dryRunFlag()},
                 {"musterctl --site county group export-keys \"Fire North\" --out fire-north.jsonl"},
                 exportKeys},
            },
    };
}

} // namespace muster::app
