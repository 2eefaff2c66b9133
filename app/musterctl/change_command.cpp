#include "app/musterctl/change_command.h"

#include "api/requests/site_requests.h"
#include "app/common/output.h"
#include "app/musterctl/lost_radio.h"
#include "app/musterctl/status_text.h"
#include "platform/files.h"

#include <QDeadlineTimer>
#include <QFileInfo>

#include <cmath>
#include <thread>

namespace muster::app {

QString answersOwed(const SiteLink& site, const QStringList& groups)
{
    const int awaited = groups.isEmpty() ? 0 : site.call(api::DeliveryProgress{groups}).awaited;
    return awaited == 0 ? QString() : counted(awaited, "answer") + " still owed by connected radios";
}

Parameter DeliveryWait::parameter()
{
    return option("--wait", "SECONDS", "Return once every connected radio concerned has answered; else exit with 3");
}

DeliveryWait::DeliveryWait(const Arguments& arguments)
{
    const auto given = arguments.valueIfGiven("--wait");
    if (!given) {
        return;
    }
    constexpr double longest = 365.0 * 24 * 60 * 60;
    bool isNumber = false;
    const double seconds = given->toDouble(&isNumber);
    if (!isNumber || std::isnan(seconds) || seconds < 0 || seconds > longest) {
        fail(ErrorCode::WrongCall, QString("--wait takes a number of seconds, not %1.").arg(quoted(*given)));
    }
    m_limit = std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
}

ExitStatus DeliveryWait::until(const std::function<QString()>& outstanding) const
{
    if (!m_limit) {
        return ExitStatus::Done;
    }
    constexpr std::chrono::milliseconds pollInterval{50};
    const QDeadlineTimer deadline(*m_limit);
    for (QString rest = outstanding(); !rest.isEmpty(); rest = outstanding()) {
        if (deadline.hasExpired()) {
            printMessage(QString("The wait ran out with %1. The site keeps trying.").arg(rest));
            return ExitStatus::WaitRanOut;
        }
        std::this_thread::sleep_for(pollInterval);
    }
    return ExitStatus::Done;
}

ExitStatus DeliveryWait::untilAnswered(const SiteLink& site, const QStringList& groups) const
{
    return until([&] { return answersOwed(site, groups); });
}

void printReport(const api::Report& report)
{
    printLine(report.dryRun ? "Dry run, nothing is changed: " + report.summary : report.summary);
    if (!report.keys.isEmpty()) {
        TextTable keys({"GROUP", "KEY", "KIND", "STATE", "MEMBERS"});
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
    // The exposure table has already listed the revoked keys.
    api::Report rest = static_cast<const api::Report&>(report);
    rest.keys.removeIf([](const api::KeyChange& key) { return key.state == KeyState::Revoked; });
    printReport(rest);
}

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
