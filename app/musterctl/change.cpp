#include "app/musterctl/change.h"

#include "app/common/table.h"
#include "app/musterctl/lost_radio.h"
#include "app/musterctl/status_text.h"

namespace muster::app {

Parameter dryRunFlag()
{
    return flag("--dry-run", "Say what would happen, and change nothing");
}

std::vector<Parameter> changeParameters(std::vector<Parameter> parameters)
{
    parameters.push_back(dryRunFlag());
    parameters.push_back(DeliveryWait::parameter());
    return parameters;
}

Parameter yesOrNoOption(const QString& name, const QString& help)
{
    return option(name, "yes or no", help).oneOf({"yes", "no"});
}

std::optional<bool> yesOrNo(const Arguments& arguments, const QString& name)
{
    return arguments.has(name) ? std::optional(arguments.value(name) == "yes") : std::nullopt;
}

QStringList groupsOf(const api::Report& report)
{
    QStringList ids;
    for (const GroupId& id : report.groups) {
        ids << id.text();
    }
    return ids;
}

void printReport(const api::Report& report)
{
    printLine(report.dryRun ? "Dry run, nothing is changed: " + report.summary : report.summary);
    if (!report.keys.isEmpty()) {
        Table keys({"GROUP", "KEY", "KIND", "STATE", "MEMBERS"});
        for (const api::KeyChange& key : report.keys) {
            keys.add({key.group.name, key.keyId.isEmpty() ? "(new)" : key.keyId, nameOf(key.kind), nameOf(key.state),
                      QString::number(key.memberCount)});
        }
        printLine();
        keys.print();
    }
    for (const QString& warning : report.warnings) {
        printMessage("Warning: " + warning);
    }
}

void printReport(const api::RegroupReport& report)
{
    printReport(static_cast<const api::Report&>(report));
    if (!report.withoutKey.isEmpty()) {
        printLines({{}, "Without the key for now:"});
        printMembers(report.withoutKey);
    }
}

void printReport(const api::LockOutReport& report)
{
    if (!report.exposure.keys.isEmpty()) {
        printLines(describeExposure(report.exposure));
        printLine();
    }
    // The exposure has named the keys that are revoked.
    api::Report rest = static_cast<const api::Report&>(report);
    rest.keys.removeIf([](const api::KeyChange& key) { return key.state == KeyState::Revoked; });
    printReport(rest);
}

ExitStatus Change::awaitRadios(const api::Report& report) const
{
    if (report.dryRun || !m_wait.isWanted()) {
        return ExitStatus::Done;
    }
    const ExitStatus status = m_wait.untilAnswered(m_site, groupsOf(report));

    // The wait says nothing of radios that are off or have refused, so people get to see where the members stand.
    if (!m_arguments.has("--json")) {
        QList<api::GroupSummary> concerned = m_site.board();
        concerned.removeIf([&](const api::GroupSummary& group) { return !report.groups.contains(group.id); });
        if (!concerned.isEmpty()) {
            printLine();
            printGroups(concerned);
        }
    }
    return status;
}

} // namespace muster::app
