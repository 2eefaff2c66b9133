#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/status_text.h"

namespace muster::app {
namespace {

ExitStatus listRegroups(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::RegroupList{}), printGroups);
}

ExitStatus showRegroup(const Arguments& arguments)
{
    const DeliveryWait wait(arguments);
    const SiteLink site(arguments);
    const QString regroup = arguments.value("NAME");
    const ExitStatus status = wait.untilAnswered(site, {regroup});
    printReply(arguments, site.call(api::RegroupStatusRequest{regroup}), printGroupStatus);
    return status;
}

void requireSomebody(const Arguments& arguments)
{
    if (!arguments.has("--groups") && !arguments.has("--users") && !arguments.has("MEMBER")) {
        fail(ErrorCode::WrongCall, "No group or user is named.", "Give --groups GROUP... or --users USER...");
    }
}

ExitStatus createRegroup(const Arguments& arguments)
{
    requireSomebody(arguments);
    const api::RegroupCreate request{.name = arguments.value("NAME"),
                                     .groups = arguments.values("--groups"),
                                     .users = arguments.values("--users"),
                                     .preconfigured = arguments.value("--preconfigured"),
                                     .keying = chosen<Keying>(arguments, "--keying"),
                                     .leaveOut = arguments.has("--leave-out")};
    return ChangeCommand(arguments).make(request);
}

template <typename Request>
ExitStatus changeRegroupMembers(const Arguments& arguments)
{
    requireSomebody(arguments);
    Request request{.regroup = arguments.value("NAME"),
                    .groups = arguments.values("--groups"),
                    .users = arguments.values("--users"),
                    .names = arguments.values("MEMBER")};
    if constexpr (requires { request.leaveOut; }) {
        request.leaveOut = arguments.has("--leave-out");
    }
    return ChangeCommand(arguments).make(request);
}

ExitStatus reseedRegroup(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::RegroupReseed{arguments.value("NAME")});
}

ExitStatus checkRegroup(const Arguments& arguments)
{
    const ChangeCommand change(arguments);
    return checkRadios(change, change.site().call(api::RegroupStatusRequest{arguments.value("NAME")}).id.text());
}

ExitStatus endRegroup(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::RegroupEnd{arguments.value("NAME"), arguments.has("--here-only")});
}

} // namespace

Command regroupCommand()
{
    const Parameter regroup = argument("NAME", "The regroup's name or MC ID");
    const Parameter groups =
        listOption("--groups", "GROUP", "Whole groups, by name or MC ID; also those that partners share");
    const Parameter users = listOption("--users", "USER", "Single users, by name or MC ID");
    const Parameter members = argumentList("MEMBER", "Groups or users, whichever each names").optional();
    return {
        .name = "regroup",
        .summary = "Put groups or users together under a key of their own",
        .commands =
            {
                {"create",
                 "Create a regroup",
                 changeParameters(
                     {argument("NAME", "The regroup's name"), groups, users,
                      option("--preconfigured", "GROUP", "By default the one that covers most of the members"),
                      option("--keying", "KEYING",
                             "seeded, or own with a partner's group; inherited lets all who hold the GMK listen")
                          .oneOf(choicesOf<Keying>()),
                      leaveOutFlag()}),
                 {R"(musterctl --site county regroup create "Harbour Fire" --groups "Fire North" Marine --wait 10)",
                  R"(musterctl --site county regroup create Search --users "Engine 1" "Medic 4" --dry-run)"},
                 createRegroup},
                {"status",
                 "Show the regroup's key and each member's key state",
                 {regroup, DeliveryWait::parameter()},
                 {"musterctl --site county regroup status \"Harbour Fire\" --wait 10"},
                 showRegroup},
                {"list", "List the live regroups", {}, {"musterctl --site county regroup list"}, listRegroups},
                {"add",
                 "Add groups or users",
                 changeParameters({regroup, members, groups, users, leaveOutFlag()}),
                 {R"(musterctl --site county regroup add "Harbour Fire" "Patrol 9")"},
                 changeRegroupMembers<api::RegroupAdd>},
                {"remove",
                 "Remove groups or users; the rest get a new key",
                 changeParameters({regroup, members, groups, users}),
                 {R"(musterctl --site county regroup remove "Harbour Fire" --groups Marine)"},
                 changeRegroupMembers<api::RegroupRemove>},
                {"reseed",
                 "Give the regroup a new seed, or with own keying a new GMK",
                 changeParameters({regroup}),
                 {"musterctl --site county regroup reseed \"Harbour Fire\" --wait 10"},
                 reseedRegroup},
                {"check",
                 "Radio check: ask each connected member to decrypt under the current key",
                 changeParameters({regroup}),
                 {"musterctl --site county regroup check \"Harbour Fire\" --wait 10"},
                 checkRegroup},
                {"end",
                 "End the regroup and erase its key",
                 changeParameters({regroup, flag("--here-only", "Do not ask the upstream server that has it")}),
                 {"musterctl --site county regroup end \"Harbour Fire\""},
                 endRegroup},
            },
    };
}

namespace {

void printPlans(const QList<api::PlanView>& plans)
{
    TextTable table({"PLAN", "JOINS", "PRECONFIGURED", "KEYING", "MISSING"});
    for (const api::PlanView& plan : plans) {
        QStringList names;
        std::ranges::transform(plan.groups, std::back_inserter(names), &api::GroupRef::name);
        std::ranges::transform(plan.users, std::back_inserter(names), &api::UserRef::name);
        table.add({plan.name, listed(names), plan.preconfiguredGroup ? plan.preconfiguredGroup->name : "the best",
                   nameOf(plan.keying), plan.missing.join(", ")});
    }
    table.print();
}

ExitStatus listPlans(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::PlanList{}), printPlans);
}

ExitStatus savePlan(const Arguments& arguments)
{
    const api::PlanSave request{arguments.value("NAME"), arguments.values("--groups"), arguments.values("--users"),
                                arguments.value("--preconfigured"), chosen<Keying>(arguments, "--keying")};
    return ChangeCommand(arguments).make(request);
}

ExitStatus startPlan(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::RegroupCreate{
        .name = arguments.value("--as"), .plan = arguments.value("NAME"), .leaveOut = arguments.has("--leave-out")});
}

ExitStatus deletePlan(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::PlanDelete{arguments.value("NAME")});
}

} // namespace

Command planCommand()
{
    const Parameter plan = argument("NAME", "The plan's name");
    return {
        .name = "plan",
        .summary = "Keep regroups ready, and start one in a single step",
        .commands =
            {
                {"start",
                 "Create the planned regroup",
                 changeParameters(
                     {plan, option("--as", "NAME", "The regroup's name, in place of the plan's"), leaveOutFlag()}),
                 {"musterctl --site county plan start \"Harbour incident\" --wait 10"},
                 startPlan},
                {"save",
                 "Save a plan, in place of any of that name",
                 {plan, listOption("--groups", "GROUP", "Whole groups"), listOption("--users", "USER", "Single users"),
                  option("--preconfigured", "GROUP", "By default the best when it is started"),
                  option("--keying", "KEYING", "seeded unless given").oneOf(choicesOf<Keying>()), dryRunFlag()},
                 {R"(musterctl --site county plan save "Harbour incident" --groups "Fire North" Marine)"},
                 savePlan},
                {"list", "List the plans", {}, {"musterctl --site county plan list"}, listPlans},
                {"delete",
                 "Delete a plan; a regroup that was started from it goes on",
                 {plan, dryRunFlag()},
                 {"musterctl --site county plan delete \"Harbour incident\""},
                 deletePlan},
            },
    };
}

} // namespace muster::app
