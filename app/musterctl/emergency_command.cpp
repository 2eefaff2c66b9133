#include "api/requests/emergency_requests.h"
#include "api/requests/group_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/status_text.h"

namespace muster::app {
namespace {

struct GroupAlert : api::AlertView {
    api::GroupRef group;

    void fields(auto& field)
    {
        AlertView::fields(field);
        field("group", group);
    }
};

void printEmergencies(const QList<api::GroupSummary>& groups)
{
    TextTable table({"GROUP", "SINCE", "DECLARED BY", "SECURITY", "CAUSE"});
    for (const api::GroupSummary& group : groups) {
        const api::EmergencyView& emergency = *group.emergency;
        table.add({group.name, isoTime(emergency.since), emergency.declaredBy, describeMode(emergency.mode),
                   emergency.cause});
    }
    table.print();
}

ExitStatus listEmergencies(const Arguments& arguments)
{
    QList<api::GroupSummary> groups = SiteLink(arguments).board();
    groups.removeIf([](const api::GroupSummary& group) { return !group.emergency; });
    return printReply(arguments, groups, printEmergencies);
}

ExitStatus declareEmergency(const Arguments& arguments)
{
    const ChangeCommand change(arguments);
    const QString group = arguments.value("GROUP");
    const auto untilDecided = [&](const api::Report& report, const DeliveryWait& wait) {
        api::GroupStatus latest;
        const ExitStatus status = wait.until([&] {
            const QString owed = answersOwed(change.site(), groupsOf(report));
            latest = change.site().call(api::GroupStatusRequest{group});
            const EmergencyMode mode = latest.emergency ? latest.emergency->mode : EmergencyMode::Secure;
            // If the group could not be secured, say so at once, without waiting for the radio that lacks the key.
            return mode == EmergencyMode::Securing ? latest.name + " not yet secured"
                   : mode == EmergencyMode::Secure ? owed
                                                   : QString();
        });
        return std::pair(status, latest);
    };
    return change.makeAndFollow(api::EmergencyDeclare{group}, "status", untilDecided,
                                [](const api::GroupSummary& summary) { printGroups({summary}); });
}

ExitStatus endEmergency(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::EmergencyEnd{arguments.value("GROUP")});
}

void printAlerts(const QList<GroupAlert>& alerts)
{
    TextTable table({"SINCE", "USER", "ID", "GROUP"});
    for (const GroupAlert& alert : alerts) {
        table.add({isoTime(alert.since), alert.user.name, alert.user.id.text(), alert.group.name});
    }
    table.print();
}

ExitStatus listAlerts(const Arguments& arguments)
{
    QList<GroupAlert> alerts;
    for (const api::GroupSummary& group : SiteLink(arguments).board()) {
        for (const api::AlertView& alert : group.alerts) {
            alerts.append({alert, {group.id, group.name}});
        }
    }
    std::ranges::sort(alerts, {}, &GroupAlert::since);
    return printReply(arguments, alerts, printAlerts);
}

ExitStatus cancelAlert(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::AlertCancel{arguments.value("GROUP"), arguments.value("USER")});
}

Parameter groupOrRegroup()
{
    return argument("GROUP", "A group or a regroup, by name or MC ID");
}

} // namespace

Command emergencyCommand()
{
    return {
        .name = "emergency",
        .summary = "Declare, end and list emergencies",
        .commands =
            {
                {"declare",
                 "Raise a group to emergency: it keeps its key, and scheduled rotation is held",
                 changeParameters({groupOrRegroup()}),
                 {"musterctl --site county emergency declare \"Fire North\" --wait 15"},
                 declareEmergency},
                {"end",
                 "End an emergency; a group in clear is encrypted again",
                 changeParameters({groupOrRegroup()}),
                 {"musterctl --site county emergency end \"Fire North\""},
                 endEmergency},
                {"list",
                 "List the groups and regroups in emergency, and whether each is encrypted",
                 {},
                 {"musterctl --site county emergency list"},
                 listEmergencies},
            },
    };
}

Command alertCommand()
{
    return {
        .name = "alert",
        .summary = "List and cancel the emergency alerts of radios",
        .commands =
            {
                {"list", "List the alerts, oldest first", {}, {"musterctl --site county alert list"}, listAlerts},
                {"cancel",
                 "Take an alert off every console",
                 {groupOrRegroup(), argument("USER", "Who raised it, by name or MC ID"), dryRunFlag()},
                 {R"(musterctl --site county alert cancel "Fire North" "Engine 1")"},
                 cancelAlert},
            },
    };
}

} // namespace muster::app
