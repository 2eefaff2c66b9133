#include "site/regroups/regroups.h"

#include "model/membership.h"
#include "model/roster.h"
#include "site/emergencies/emergencies.h"
#include "site/keys/key_rules.h"
#include "site/ledger/lookup.h"
#include "site/regroups/outlook.h"
#include "site/regroups/plans.h"

namespace muster::site {
namespace {

void requireNotRegrouped(const SiteState& state, const GroupId& group)
{
    if (const Regroup* other = state.regroupHolding(group)) {
        fail(ErrorCode::AlreadyRegrouped,
             QString("%1 is already regrouped in %2.").arg(state.nameOf(group), other->name),
             QString("Add to %1, or take the group out of it first.").arg(other->name));
    }
}

QString unusedName(const SiteState& state, const QString& stem)
{
    QString name = stem;
    for (int copy = 2; !state.groupNamed(name).isNull(); ++copy) {
        name = stem + u' ' + QString::number(copy);
    }
    return name;
}

QString proposedName(const SiteState& state, const Regroup& regroup)
{
    constexpr qsizetype longestProposal = 40;
    const QString joined = namesOf(state, regroup.groups).join(" + ");
    return unusedName(state, regroup.groups.isEmpty()                                        ? "Team"
                             : regroup.groups.size() > 1 && joined.size() <= longestProposal ? joined
                                                                                             : "Incident");
}

GroupId bestPreconfiguredGroup(const SiteState& state, const Regroup& regroup)
{
    const QList<Coverage> ranking = rankPreconfiguredGroups(state, membersOf(state, regroup));
    if (ranking.isEmpty()) {
        fail(ErrorCode::NoKey, "A regroup takes its key from a preconfigured group, and this site has none.",
             "Create a preconfigured group of everybody who may be regrouped, or mark a group as one.");
    }
    return ranking.first().group->id;
}

} // namespace

QString Parties::text(const SiteState& state) const
{
    return listed(namesOf(state, groups) + namesOf(state, users));
}

Parties findParties(const Ledger& ledger, QStringList groups, QStringList users, const QStringList& either)
{
    for (const QString& text : either) {
        const bool isGroup = !groupCalled(ledger, text).isNull();
        if (isGroup == (userCalled(ledger, text) != nullptr)) {
            fail(
                isGroup ? ErrorCode::Conflict : ErrorCode::NotFound,
                QString(isGroup ? "%1 is both a group and a user." : "There is no group or user %1.").arg(quoted(text)),
                isGroup ? "Give the MC ID." : "Check the spelling.");
        }
        (isGroup ? groups : users).append(text);
    }
    Parties parties{.users = findUsers(ledger, users)};
    for (const QString& text : std::as_const(groups)) {
        if (const GroupId& id = findGroup(ledger, text).id; !parties.groups.contains(id)) {
            parties.groups.append(id);
        }
    }
    if (parties.groups.isEmpty() && parties.users.isEmpty()) {
        fail(ErrorCode::InvalidValue, "No group or user was named.", "Name at least one.");
    }
    return parties;
}

const Regroup& startRegroup(Change& change, Regroup regroup, const std::optional<mikey::RgkSeed>& seed)
{
    const SiteState& state = change.state();
    if (regroup.id.isNull()) {
        regroup.name = regroup.name.trimmed().isEmpty() ? proposedName(state, regroup) : checkedName(regroup.name);
        requireFreeGroupName(state, regroup.name);
        // The random part keeps a radio from taking this for an earlier regroup of the same name.
        regroup.id = groupIdFor(change.ledger(),
                                regroup.name.left(32) + u' ' + QString::fromStdString(toHex(change.random().bytes(3))));
    } else {
        requireFreeId(change.ledger(), regroup.id.text());
        regroup.name = unusedName(state, checkedName(regroup.name.isEmpty() ? regroup.id.userPart() : regroup.name));
    }
    for (const GroupId& group : std::as_const(regroup.groups)) {
        requireNotRegrouped(state, group);
    }
    regroup.service = state.group(regroup.preconfigured)->services.first();
    regroup.created = change.now();
    regroup.createdBy = change.operatorName();
    change.put(regroup);

    const Regroup& started = *state.regroup(regroup.id);
    rekeyRegroup(change, started, seed);
    QList<UserId> users = started.users.values();
    std::ranges::sort(users, std::less{});
    change.describe(started.name, QString("%1 joins %2, with %3 keying on %4.")
                                      .arg(started.name, Parties{started.groups, users}.text(state),
                                           nameOf(started.keying), state.nameOf(started.preconfigured)));
    return started;
}

void stopRegroup(Change& change, const Regroup& regroup)
{
    if (const Emergency* emergency = emergencyWithin(change.state(), regroup)) {
        requireNoEmergencyIn(change.state(), emergency->group);
    }
    dropAlerts(change, [&regroup](const Alert& alert) { return alert.group == regroup.id; });
    change.describe(
        regroup.name,
        QString("%1 ends for its %2.").arg(regroup.name, counted(membersOf(change.state(), regroup).size(), "member")));
    revokeRegroupKeys(change, regroup.id);
    Regroup ended = regroup;
    ended.ended = true;
    ended.groups.clear();
    ended.users.clear();
    change.put(ended);
}

api::RegroupReport createRegroup(Change& change, const api::RegroupCreate& asked)
{
    api::RegroupCreate request = asked.plan.isEmpty() ? asked : regroupPlanned(change, asked);
    if (!asked.plan.isEmpty() && asked.name.isEmpty()) {
        request.name = unusedName(change.state(), request.name);
    }
    const Parties parties = findParties(change.ledger(), request.groups, request.users);
    Regroup regroup{.name = request.name,
                    .groups = parties.groups,
                    .users = {parties.users.begin(), parties.users.end()},
                    .keying = request.keying};
    regroup.preconfigured = request.preconfigured.isEmpty() ? bestPreconfiguredGroup(change.state(), regroup)
                                                            : findGroup(change.ledger(), request.preconfigured).id;
    return outlookOf(change, startRegroup(change, regroup));
}

// Late entry: the newcomers get the seed that the others have.
api::RegroupReport addToRegroup(Change& change, const api::RegroupAdd& request)
{
    const Regroup& regroup = findRegroup(change.ledger(), request.regroup);
    Parties added = findParties(change.ledger(), request.groups, request.users, request.names);
    added.groups.removeIf([&](const GroupId& group) { return regroup.groups.contains(group); });
    added.users.removeIf([&](const UserId& user) { return regroup.users.contains(user); });
    if (added.groups.isEmpty() && added.users.isEmpty()) {
        change.describe(regroup.name, QString("Everybody named is in %1 already.").arg(regroup.name));
        return outlookOf(change, regroup);
    }

    for (const GroupId& group : std::as_const(added.groups)) {
        requireNotRegrouped(change.state(), group);
    }
    Regroup grown = regroup;
    grown.groups += added.groups;
    grown.users.unite({added.users.begin(), added.users.end()});
    change.put(grown);
    change.describe(regroup.name, QString("%1 gains %2.").arg(regroup.name, added.text(change.state())));
    return outlookOf(change, regroup);
}

void removeFromRegroup(Change& change, const api::RegroupRemove& request)
{
    const SiteState& state = change.state();
    Regroup regroup = findRegroup(change.ledger(), request.regroup);
    const Parties removed = findParties(change.ledger(), request.groups, request.users, request.names);
    const auto refuseOutsider = [&](const QString& name) {
        fail(ErrorCode::NotFound, QString("%1 is not in %2.").arg(name, regroup.name), "Check the regroup's members.");
    };
    for (const UserId& user : removed.users) {
        if (!isMember(state, regroup, user)) {
            refuseOutsider(state.user(user)->name);
        }
        regroup.users.remove(user);
    }
    for (const GroupId& group : removed.groups) {
        if (!regroup.groups.removeOne(group)) {
            refuseOutsider(state.nameOf(group));
        }
    }
    for (const UserId& user : removed.users) {
        if (isMember(state, regroup, user)) {
            fail(ErrorCode::Conflict, QString("%1 is in %2 through a group.").arg(state.user(user)->name, regroup.name),
                 "Remove that group from the regroup, or the user from that group.");
        }
    }
    if (regroup.groups.isEmpty() && regroup.users.isEmpty()) {
        fail(ErrorCode::Conflict, QString("That would leave nobody in %1.").arg(regroup.name),
             "End the regroup instead.");
    }
    change.put(regroup);
    replaceKeys(change, {.regroups = {regroup.id}});
    change.describe(regroup.name, QString("%1 loses %2.").arg(regroup.name, removed.text(state)));
}

void reseedRegroup(Change& change, const api::RegroupReseed& request)
{
    const Regroup& regroup = findRegroup(change.ledger(), request.regroup);
    const QString preconfigured = change.state().nameOf(regroup.preconfigured);
    if (regroup.keying != Keying::Seeded) {
        fail(ErrorCode::Conflict, QString("%1 has no seed: it uses the GMK of %2.").arg(regroup.name, preconfigured),
             QString("Rotate %1 to change its key.").arg(preconfigured));
    }
    if (change.state().activeKey(regroup.preconfigured) == nullptr) {
        fail(ErrorCode::NoKey, QString("%1 has no GMK for a seed to rest on.").arg(preconfigured),
             QString("Rotate %1, and the regroup gets a seed with it.").arg(preconfigured));
    }
    rekeyRegroup(change, regroup);
    change.describe(regroup.name, QString("%1 gets a new seed.").arg(regroup.name));
}

void endRegroup(Change& change, const api::RegroupEnd& request)
{
    stopRegroup(change, findRegroup(change.ledger(), request.regroup));
}

} // namespace muster::site
