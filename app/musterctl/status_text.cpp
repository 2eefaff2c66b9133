#include "app/musterctl/status_text.h"

#include "api/requests/group_requests.h"
#include "app/common/output.h"
#include "model/name_order.h"

namespace muster::app {
namespace {

QString describeKind(const api::GroupSummary& group)
{
    if (group.regroup && group.regroup->keying == Keying::TemporaryGroup) {
        return "temporary group" + (group.regroup->primary.isEmpty() ? "" : " of " + group.regroup->primary);
    }
    if (group.regroup) {
        return nameOf(group.regroup->keying) + " regroup on " + group.regroup->preconfiguredGroup.name;
    }
    if (!group.settings) {
        return "signalling key";
    }
    const QString kind = QString(group.preconfigured ? "preconfigured " : "") +
                         (group.settings->emergencyGroup ? "emergency group" : "group");
    return group.regroupedInto ? kind + ", in " + group.regroupedInto->name : kind;
}

QString describeConstituents(const api::RegroupView& regroup)
{
    QStringList parts;
    for (const api::GroupRef& group : regroup.groups + regroup.partnerGroups) {
        parts << group.name;
    }
    if (regroup.userCount > 0) {
        parts << counted(regroup.userCount, "user");
    }
    return listed(parts, parts.size());
}

QString describeKey(const api::KeyView& key)
{
    QStringList parts{key.id,
                      key.state == KeyState::Scheduled ? "takes over at " + isoTime(key.activates) : nameOf(key.state)};
    if (key.exposed) {
        parts << "EXPOSED until the primary sends another";
    }
    if (!key.checkValue.isEmpty()) {
        parts << "check value " + key.checkValue;
    }
    if (key.expires && key.state == KeyState::Active) {
        parts << "expires " + isoTime(*key.expires);
    }
    return parts.join(", ");
}

QString describeTally(const api::GroupSummary& group)
{
    const Tally& tally = group.nextKey->tally;
    return QString("%1 of %2 ready")
        .arg(tally[HoldingState::Confirmed] + tally[HoldingState::Acknowledged])
        .arg(group.memberCount);
}

QString describeNextRotation(const api::GroupSummary& group)
{
    if (group.rotationHeldBy) {
        return "held by the emergency in " + group.rotationHeldBy->name;
    }
    if (group.regroup && !group.regroup->primary.isEmpty() && !group.rotationDue) {
        return "by " + group.regroup->primary;
    }
    if (group.regroup && group.regroup->keying != Keying::TemporaryGroup) {
        return "with " + group.regroup->preconfiguredGroup.name;
    }
    return group.rotationDue ? isoTime(*group.rotationDue) : "none planned";
}

void addSettings(TextTable& facts, const api::GroupSettingsView& settings)
{
    const bool rotates = settings.rotationInterval > std::chrono::seconds::zero();
    facts.add({"Format", nameOf(settings.format) + (settings.splitKeys ? ", with split keys" : "")});
    facts.add({"Affiliation", nameOf(settings.affiliation)});
    facts.add({"Rekey on join", settings.rekeyOnJoin ? "yes" : "no"});
    facts.add({"Own MuSiK", settings.segregated ? "yes" : "no"});
    facts.add({"Rotates", rotates ? intervalText(settings.rotationInterval) : "never"});
    const CallSettings& calls = settings.calls;
    QStringList ofCalls{calls.inviteMembers ? "members invited" : "chat", QString("priority %1").arg(calls.priority)};
    for (const auto& [name, time] : {std::pair("at most ", calls.maximumDuration), {"hang time ", calls.hangTime}}) {
        if (time.count() != 0) {
            ofCalls.append(name + durationText(time));
        }
    }
    facts.add({"Calls", ofCalls.join(", ")});
}

void addKeys(TextTable& facts, const api::GroupSummary& group)
{
    facts.add({group.floorKey ? "Media key" : "Key", group.key ? describeKey(*group.key) : "none"});
    if (group.floorKey) {
        facts.add({"Floor key", describeKey(*group.floorKey)});
    }
    if (group.nextKey) {
        facts.add({"Next key", describeKey(*group.nextKey) + "; " + describeTally(group)});
    }
    facts.add({"Next rotation", describeNextRotation(group)});
}

QString notesOn(const api::GroupSummary& group)
{
    QStringList notes;
    if (group.emergency) {
        notes << "EMERGENCY, " + describeMode(group.emergency->mode);
    }
    if (!group.alerts.isEmpty()) {
        notes << counted(group.alerts.size(), "alert").toUpper();
    }
    if (group.key && group.key->exposed) {
        notes << "KEY EXPOSED";
    }
    if (group.regroup && !group.regroup->outOfTouch.isEmpty()) {
        notes << "no link to " + listed(group.regroup->outOfTouch);
    }
    if (group.floorKey) {
        notes << "floor key " + group.floorKey->id;
    }
    if (group.nextKey) {
        notes << QString("next key %1: %2").arg(group.nextKey->id, describeTally(group));
    }
    if (group.check) {
        notes << "radio check: " + describeCheck(*group.check);
    }
    return notes.join("; ");
}

} // namespace

QString describeTally(const Tally& tally)
{
    QStringList parts;
    for (std::size_t state = 0; state < tally.counts.size(); ++state) {
        if (tally.counts[state] > 0) {
            parts.prepend(QString::number(tally.counts[state]) + u' ' + nameOf(static_cast<HoldingState>(state)));
        }
    }
    return parts.isEmpty() ? "no members" : parts.join(", ");
}

QString describeCheck(const api::CheckView& check)
{
    const QString text =
        QString("%1 passed, %2 failed, %3 unchecked").arg(check.passed).arg(check.failed).arg(check.unchecked);
    return check.waiting == 0 ? text : text + QString(", %1 yet to answer").arg(check.waiting);
}

void printGroups(const QList<api::GroupSummary>& groups)
{
    printBanners(groups);
    TextTable table({"NAME", "ID", "KIND", "KEY", "NEXT ROTATION", "MEMBERS", "NOTES"});
    for (const api::GroupSummary& group : groups) {
        table.add({group.name, group.id.text(), describeKind(group), group.key ? group.key->id : "none",
                   group.rotationHeldBy ? "held" : describeNextRotation(group), describeTally(group.tally),
                   notesOn(group)});
    }
    table.print();
}

void printMembers(const QList<api::MemberStatus>& members)
{
    const bool wereChecked = !members.isEmpty() && members.first().check;
    const auto withCheck = [wereChecked](QStringList cells, const QString& check) {
        if (wereChecked) {
            cells.insert(cells.size() - 1, check);
        }
        return cells;
    };
    TextTable table(withCheck({"MEMBER", "ID", "STATE", "AFFILIATED", "SINCE", "REASON"}, "CHECK"));
    for (const api::MemberStatus& member : members) {
        table.add(withCheck({member.name + (member.receiveOnly ? " (receive-only)" : "") +
                                 (member.priority != 0 ? QString(" (priority %1)").arg(member.priority) : ""),
                             member.id.text(), nameOf(member.state), member.affiliated ? "yes" : "no",
                             isoTime(member.since), member.reason},
                            nameOf(member.check.value_or(CheckResult::Unchecked))));
    }
    table.print();
}

void printGroupStatus(const api::GroupStatus& status)
{
    QStringList services;
    for (const Service service : status.services) {
        services << nameOf(service);
    }
    printBanners({static_cast<const api::GroupSummary&>(status)});
    TextTable facts;
    facts.add({"Name", status.name});
    facts.add({"ID", status.id.text()});
    facts.add({"Kind", describeKind(status)});
    facts.add({"Services", services.join(", ")});
    if (const auto& regroup = status.regroup) {
        const bool canListen = regroup->keying == Keying::Inherited && status.outsiderCount > 0;
        facts.add({"Made of", describeConstituents(*regroup)});
        facts.add({"Created", isoTime(regroup->created) + " by " + regroup->createdBy});
        if (regroup->keying != Keying::TemporaryGroup) {
            facts.add({"Outsiders", counted(status.outsiderCount, "other member") + " of " +
                                        regroup->preconfiguredGroup.name + (canListen ? ", who can listen" : "")});
        }
        if (!regroup->outOfTouch.isEmpty()) {
            facts.add({"No link to", listed(regroup->outOfTouch) + ", which may be using another key by now"});
        }
    }
    if (status.settings) {
        addSettings(facts, *status.settings);
    }
    addKeys(facts, status);
    facts.add({"Members", describeTally(status.tally)});
    if (status.check) {
        facts.add({"Radio check", describeCheck(*status.check) + "; asked at " + isoTime(status.check->asked)});
    }
    facts.print();
    if (!status.members.isEmpty()) {
        printLine();
        printMembers(status.members);
    }
}

namespace {

QStringList bannerOf(const QString& group, const api::EmergencyView& emergency)
{
    QStringList lines{QString("EMERGENCY in %1 since %2, declared by %3: %4.")
                          .arg(group, isoTime(emergency.since), emergency.declaredBy, describeMode(emergency.mode))};
    if (emergency.mode == EmergencyMode::Clear) {
        lines << QString("  ANYBODY CAN LISTEN to %1 until the emergency ends. %2").arg(group, emergency.cause);
    } else if (emergency.mode == EmergencyMode::Refused) {
        lines << "  " + emergency.cause + " The group stays encrypted.";
    }
    return lines;
}

} // namespace

QString describeMode(EmergencyMode mode)
{
    switch (mode) {
    case EmergencyMode::Securing: return "encrypted, waiting for members to take the key";
    case EmergencyMode::Secure: return "encrypted";
    case EmergencyMode::Refused: return "encrypted, but SOME MEMBERS CANNOT HEAR";
    case EmergencyMode::Clear: return "IN CLEAR, NOT ENCRYPTED";
    }
    return {};
}

void printBanners(const QList<api::GroupSummary>& groups)
{
    QStringList lines;
    for (const api::GroupSummary& group : groups) {
        if (group.emergency) {
            lines += bannerOf(group.name, *group.emergency);
        }
        for (const api::AlertView& alert : group.alerts) {
            lines << QString("ALERT from %1 in %2 since %3.").arg(alert.user.name, group.name, isoTime(alert.since));
        }
    }
    if (!lines.isEmpty()) {
        printLines(lines << QString());
    }
}

namespace {

void printCheck(const api::GroupStatus& status)
{
    if (!status.check) {
        printLine(QString("The key of %1 has changed meanwhile. Check again.").arg(status.name));
        return;
    }
    QList<api::MemberStatus> members = status.members;
    std::ranges::sort(members, [](const api::MemberStatus& a, const api::MemberStatus& b) {
        return a.check != b.check ? a.check < b.check : comesBefore(a.name, b.name);
    });
    TextTable table({"MEMBER", "ID", "CHECK", "REASON"});
    for (const api::MemberStatus& member : std::as_const(members)) {
        const bool stateSaysWhy = member.check == CheckResult::Failed || member.lockedOut;
        table.add({member.name, member.id.text(), nameOf(member.check.value_or(CheckResult::Unchecked)),
                   stateSaysWhy ? member.reason : member.checkReason});
    }
    printLine(describeCheck(*status.check) + u'.');
    table.print();
}

} // namespace

ExitStatus checkRadios(const ChangeCommand& change, const QString& group)
{
    const auto untilAnswered = [&](const api::Report& /*report*/, const DeliveryWait& wait) {
        const ExitStatus status = wait.untilAnswered(change.site(), {group});
        return std::pair(status, change.site().call(api::GroupStatusRequest{group}));
    };
    return change.makeAndFollow(api::GroupCheck{group}, "status", untilAnswered, printCheck);
}

} // namespace muster::app
