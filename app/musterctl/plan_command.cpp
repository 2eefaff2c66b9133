#include "app/common/text_table.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"

namespace muster::app {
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
