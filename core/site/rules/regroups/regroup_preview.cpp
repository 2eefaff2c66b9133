#include "site/rules/regroups/regroup_preview.h"

#include "model/membership.h"
#include "model/owed.h"
#include "site/rules/groups/group_views.h"

namespace muster::site {
namespace {

// Every radio of the member holds the key, or is connected and has nothing in its way.
bool getsKeyNow(const Ledger& ledger, const GroupKeyStatus& keyStatus, const UserId& member)
{
    const SiteState& state = ledger.state();
    const MemberKeyState worst = keyStatus.of(member);
    if (worst.state == HoldingState::Relayed) {
        return true;
    }
    return worst.state != HoldingState::Rejected && worst.radio != RadioNumber() &&
           std::ranges::all_of(state.radiosOf(member), [&](RadioNumber number) {
               const Radio& radio = *state.radio(number);
               return radio.isVoid || ledger.presence().contains(number) ||
                      keyStatus.of(radio).state >= HoldingState::Acknowledged;
           });
}

void warnOf(Change& change, const Regroup& regroup, const api::RegroupReport& report)
{
    const SiteState& state = change.state();
    const QString& preconfigured = report.preconfiguredGroup.name;
    if (state.activeKey(regroup.id) == nullptr) {
        change.warn(QString("%1 has no key, so the regroup has none until %1 is rotated.").arg(preconfigured));
    }
    if (regroup.keying() == Keying::Inherited && report.outsiderCount > 0) {
        change.warn(QString("With inherited keying everybody in %1 can listen, and that is %2 outside the regroup.")
                        .arg(preconfigured, counted(report.outsiderCount, "member")));
    }

    for (const GroupId& group : regroup.groups) {
        if (std::ranges::any_of(state.membersOf(group), [&](const UserId& member) {
                return state.isReceiveOnly(group, member) && !state.isReceiveOnly(regroup.preconfigured(), member);
            })) {
            change.warn(
                QString("The receive-only members of %1 can talk in the regroup, which goes by the rights in %2.")
                    .arg(state.nameOf(group), preconfigured));
        }
    }

    QStringList uncovered;
    QStringList withoutSeeds;
    for (const api::MemberStatus& member : report.withoutKey) {
        if (!state.isMember(regroup.preconfigured(), member.id)) {
            uncovered.append(member.name);
        } else if (std::ranges::any_of(state.radiosOf(member.id), [&](RadioNumber number) {
                       return !state.radio(number)->isVoid && lacksSeeds(*state.radio(number), regroup);
                   })) {
            withoutSeeds.append(member.name);
        }
    }
    if (!uncovered.isEmpty()) {
        change.warn(QString("%1 cannot get the key without being in %2.").arg(listed(uncovered), preconfigured));
    }
    if (!withoutSeeds.isEmpty()) {
        change.warn(QString("%1 cannot use a seed, but could use inherited or own keying.").arg(listed(withoutSeeds)));
    }
}

} // namespace

api::RegroupReport previewOfRegroup(Change& change, const Regroup& regroup, const QList<api::LeftOut>& leftOut)
{
    const SiteState& state = change.state();
    const GroupKeyStatus keyStatus(state, change.ledger().presence(), regroup.id);

    api::RegroupReport report;
    report.id = regroup.id;
    report.name = regroup.name;
    report.keying = regroup.keying();
    report.leftOut = leftOut;
    report.upstream = regroup.upstream();
    report.memberCount = static_cast<int>(keyStatus.members().size());
    report.preconfiguredGroup = groupRef(state, regroup.preconfigured());
    report.outsiderCount = outsiderCount(state, regroup, keyStatus.members());
    for (const auto& [group, covered] : rankPreconfiguredGroups(state, keyStatus.members())) {
        report.choices.append(
            {group->id, group->name, static_cast<int>(covered), state.activeKey(group->id) != nullptr});
    }
    const bool hasKey = state.activeKey(regroup.id) != nullptr;
    for (const UserId& member : keyStatus.members()) {
        if (!hasKey || !getsKeyNow(change.ledger(), keyStatus, member)) {
            report.withoutKey.append(memberStatus(change.ledger(), keyStatus, &regroup, member));
        }
    }
    sortWorstFirst(report.withoutKey);
    if (!regroup.isTemporaryGroup()) {
        warnOf(change, regroup, report);
    }
    return report;
}

} // namespace muster::site
