#include "app/musterctl/change_command.h"

#include "app/musterctl/status_text.h"
#include "platform/files.h"

#include <QFileInfo>

namespace muster::app {

Parameter dryRunFlag()
{
    return flag("--dry-run", "Say what would happen, and change nothing");
}

Parameter leaveOutFlag()
{
    return flag("--leave-out", "Go on without the groups of a partner that refuses or stays silent");
}

std::vector<Parameter> changeParameters(std::vector<Parameter> parameters)
{
    parameters.push_back(dryRunFlag());
    parameters.push_back(
        option("--basis", "TEXT", "From a dry run's JSON: refuse if the change would no longer do what that showed"));
    parameters.push_back(DeliveryWait::parameter());
    return parameters;
}

QStringList groupsOf(const api::Report& report)
{
    QStringList ids;
    for (const GroupId& id : report.groups) {
        ids << id.text();
    }
    return ids;
}

void ChangeCommand::requireRoomFor(const QString& path)
{
    if (QFileInfo(path).isDir()) {
        fail(ErrorCode::File, QString("%1 is a folder.").arg(path), "Name a file.");
    }
    platform::requireWritableFolder(QFileInfo(path).absolutePath());
}

void ChangeCommand::printWithFile(const api::FileReport& report, QJsonObject json) const
{
    const QString path = m_arguments.value("--out");
    if (!report.files.empty()) {
        platform::replacePrivateFile(path, report.files.front().reveal());
        json.insert("file", path);
    }
    if (m_arguments.has("--json")) {
        printJson(json);
        return;
    }
    printReport(report);
    if (!report.files.empty()) {
        printLine("Saved as " + path);
    }
}

ExitStatus ChangeCommand::awaitRadios(const api::Report& report) const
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
