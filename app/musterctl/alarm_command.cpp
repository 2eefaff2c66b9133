#include "api/requests/alarm_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/option_values.h"

namespace muster::app {
namespace {

ExitStatus listAlarms(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::AlarmList{}), [](const QList<api::AlarmView>& alarms) {
        TextTable table({"SINCE", "USER", "ID", "KIND", "SOURCE"});
        for (const api::AlarmView& alarm : alarms) {
            table.add({isoTime(alarm.since), alarm.user.name, alarm.user.id.text(), nameOf(alarm.kind), alarm.source});
        }
        table.print();
    });
}

ExitStatus dismissAlarms(const Arguments& arguments)
{
    const api::AlarmDismiss request{arguments.values("USER"), arguments.has("--all"),
                                    chosen<AlarmKind>(arguments, "--kind")};
    if (request.all != request.users.isEmpty()) {
        fail(ErrorCode::WrongCall, "Either name the users or give --all.", "See `musterctl alarm dismiss --help`.");
    }
    return ChangeCommand(arguments).make(request);
}

} // namespace

Command alarmCommand()
{
    return {
        .name = "alarm",
        .summary = "List and dismiss the signs that somebody else may be listening as a member",
        .commands =
            {
                {"list", "List the alarms, oldest first", {}, {"musterctl --site county alarm list"}, listAlarms},
                {"dismiss",
                 "Take alarms off every console",
                 {argumentList("USER", "Names or MC IDs").optional(), flag("--all", "Those of every user"),
                  option("--kind", "KIND", "Only those of this kind").oneOf(choicesOf<AlarmKind>()), dryRunFlag()},
                 {R"(musterctl --site county alarm dismiss "Engine 1")",
                  "musterctl --site county alarm dismiss --all --kind further-radio"},
                 dismissAlarms},
            },
    };
}

} // namespace muster::app
