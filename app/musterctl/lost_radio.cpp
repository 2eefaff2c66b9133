#include "app/musterctl/lost_radio.h"

#include "app/common/output.h"
#include "app/musterctl/change_command.h"

namespace muster::app {

QStringList describeExposure(const api::ExposureView& exposure)
{
    if (exposure.keys.isEmpty()) {
        return {exposure.name + " can have no key that is still in use."};
    }
    TextTable table({"GROUP", "KEY", "KIND", "STATE", "HOW", "OTHER MEMBERS"});
    for (const api::ExposedKey& key : exposure.keys) {
        table.add({key.group.name, key.keyId, nameOf(key.kind), nameOf(key.state), nameOf(key.how),
                   QString::number(key.memberCount)});
    }
    const QString sentence = QString("%1 may have %2 still in use, shared with %3:")
                                 .arg(exposure.name, counted(exposure.keys.size(), "key"),
                                      counted(exposure.membersAffected, "other member"));
    return QStringList(sentence) + table.lines();
}

QStringList describeProgress(const api::Progress& progress)
{
    if (progress.memberCount == 0 && progress.stragglers.isEmpty()) {
        return {"This gives nobody a new key, so there is nothing to wait for."};
    }
    const QString sentence = progress.memberCount == 0 ? QString("This gives nobody a new key")
                                                       : QString("New keys confirmed by %1 of %2")
                                                             .arg(progress.confirmedCount)
                                                             .arg(counted(progress.memberCount, "member"));
    QStringList lines;
    for (const api::GroupRef& group : progress.exposed) {
        lines << QString("The key of %1 is still EXPOSED: its primary has yet to send another.").arg(group.name);
    }
    if (progress.stragglers.isEmpty()) {
        return lines << sentence + (progress.confirmedCount < progress.memberCount
                                        ? ". None of the others can talk with a key that the lost radio has."
                                        : ".");
    }
    TextTable table({"MEMBER", "ID", "GROUP", "STATE", "REASON"});
    for (const api::Straggler& member : progress.stragglers) {
        table.add({member.name, member.id.text(), member.group.name, nameOf(member.state), member.reason});
    }
    return lines + QStringList(sentence + ". The stragglers:") + table.lines();
}

ExitStatus showExposure(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::UserExposure{arguments.value("USER")}),
                      [](const api::ExposureView& exposure) { printLines(describeExposure(exposure)); });
}

ExitStatus lockOutUser(const Arguments& arguments)
{
    const ChangeCommand change(arguments);
    const auto untilAnswered = [&change](const api::LockOutReport& report, const DeliveryWait& wait) {
        const api::DeliveryProgress progress{
            .groups = groupsOf(report), .withStragglers = true, .lockedOut = report.exposure.id.text()};
        const ExitStatus status = wait.untilAnswered(change.site(), progress.groups);
        return std::pair(status, change.site().call(progress));
    };
    return change.makeAndFollow(api::UserLockOut{arguments.value("USER")}, "progress", untilAnswered,
                                [](const api::Progress& progress) { printLines(describeProgress(progress)); });
}

ExitStatus reinstateUser(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::UserReinstate{arguments.value("USER")});
}

} // namespace muster::app
