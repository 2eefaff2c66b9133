#include "site/rules/regroups/regroups.h"

#include "model/membership.h"
#include "model/text.h"
#include "site/ledger/lookup.h"
#include "site/rules/groups/alerts.h"
#include "site/rules/groups/emergencies.h"
#include "site/rules/groups/groups.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/keys/relaying.h"
#include "site/rules/regroups/parties.h"
#include "site/rules/regroups/plans.h"
#include "site/rules/regroups/regroup_preview.h"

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

QString proposedName(const SiteState& state, const Regroup& regroup)
{
    constexpr qsizetype longestProposal = 40;
    const QString joined = namesOf(state, regroup.groups).join(" + ");
    return unusedGroupName(state, regroup.groups.isEmpty()                                        ? "Team"
                                  : regroup.groups.size() > 1 && joined.size() <= longestProposal ? joined
                                                                                                  : "Incident");
}

GroupId bestPreconfiguredGroup(const SiteState& state, const Regroup& regroup)
{
    const QList<Coverage> ranking = rankPreconfiguredGroups(state, membersOf(state, regroup));
    if (ranking.isEmpty()) {
        fail(ErrorCode::NoKey, "A regroup takes its key from a preconfigured group, and this site has none.",
             "Create a preconfigured group of everybody who may be regrouped, or give the regroup its own key.");
    }
    return ranking.first().group->id;
}

void requireMadeHere(const Regroup& regroup)
{
    if (regroup.isKeyedByPartner()) {
        fail(ErrorCode::Conflict, QString("%1 is a regroup of %2.").arg(regroup.name, regroup.primary()),
             QString("Ask its dispatchers. To take a group out of it, stop sharing that group with %1.")
                 .arg(regroup.primary()));
    }
}

// TS 24.379 has requests to create and to remove a regroup, and none to change one.
void requireNotUpstream(const Regroup& regroup)
{
    if (regroup.isUpstream()) {
        fail(ErrorCode::Conflict,
             QString("%1 was requested at %2, which cannot be told of a change to it.")
                 .arg(regroup.name, regroup.upstream()),
             "End it, and create it again.");
    }
}

void requireMayEnd(const SiteState& state, const Regroup& regroup)
{
    requireMadeHere(regroup);
    if (const Emergency* emergency = emergencyWithin(state, regroup)) {
        requireNoEmergencyIn(state, emergency->group);
    }
}

void fitToUpstream(Change& change, Regroup& regroup, const UpstreamTerms& upstream)
{
    const SiteState& state = change.state();
    if (!regroup.groups.isEmpty() && !regroup.users.isEmpty()) {
        fail(ErrorCode::InvalidValue, QString("%1 regroups either groups or users, not both.").arg(upstream.server),
             "Name only one kind, or give the regroup its own key.");
    }
    if (const QString name = state.nameOf(regroup.preconfigured());
        state.activeKey(regroup.preconfigured()) == nullptr) {
        fail(ErrorCode::NoKey, QString("%1 has no key for the regroup to rest on.").arg(name), "Rotate it first.");
    }
    const bool wantsSeed = regroup.keying() == Keying::Seeded;
    regroup.kind = UpstreamRegroup{{regroup.preconfigured(), wantsSeed && upstream.seed}, upstream.server};
    if (wantsSeed && !upstream.seed) {
        change.warn(QString("%1 has not declared that it passes seeds on, so the keying is inherited, not seeded.")
                        .arg(upstream.server));
    }
    QList<UserId> lockedOut = membersOf(state, regroup).values();
    lockedOut.removeIf([&state](const UserId& member) { return !state.user(member)->lockedOut; });
    std::ranges::sort(lockedOut, std::less{});
    if (!lockedOut.isEmpty() && !regroup.groups.isEmpty()) {
        change.warn(QString("%1 goes by its own lists of members, which may still have %2, locked out here.")
                        .arg(upstream.server, listed(namesOf(state, lockedOut))));
    }
}

QList<api::LeftOut> leaveOutRefused(Change& change, Parties& parties, const PartnerAnswers& answers)
{
    QList<api::LeftOut> leftOut;
    parties.partnerGroups.removeIf([&](const PartnerGroup& group) {
        const Reason reason = answers.refusals.value(group.id);
        if (!reason.isEmpty()) {
            leftOut.append({api::GroupRef{group.id, group.name}, group.partner, inEnglish(reason), reason});
            change.warn(QString("%1 is left out: %2.").arg(group.title(), inEnglish(reason)));
        }
        return !reason.isEmpty();
    });
    if (parties.isEmpty() && !leftOut.isEmpty()) {
        fail(ErrorCode::Refused, change.warnings().join(u' '), "That leaves nobody, so nothing has changed.");
    }
    return leftOut;
}

void describeStart(Change& change, const Regroup& regroup, const QList<PartnerGroup>& partnerGroups)
{
    const SiteState& state = change.state();
    QList<UserId> users = regroup.users.values();
    std::ranges::sort(users, std::less{});
    const QString keying = regroup.isTemporaryGroup()
                               ? "a key of its own"
                               : nameOf(regroup.keying()) + " keying on " + state.nameOf(regroup.preconfigured());
    change.describe(regroup.name,
                    QString("%1 joins %2, with %3.")
                        .arg(regroup.name, Parties{regroup.groups, users, partnerGroups}.text(state), keying));
}

} // namespace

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
        regroup.name =
            unusedGroupName(state, checkedName(regroup.name.isEmpty() ? regroup.id.userPart() : regroup.name));
    }
    for (const GroupId& group : std::as_const(regroup.groups)) {
        requireNotRegrouped(state, group);
    }
    const Group* model = state.group(regroup.isTemporaryGroup() ? regroup.groups.value(0) : regroup.preconfigured());
    regroup.service = model != nullptr ? model->services.first() : Service::Mcptt;
    regroup.created = change.now();
    regroup.createdBy = change.operatorName();
    change.put(regroup);

    const Regroup& started = *state.regroup(regroup.id);
    if (started.isTemporaryGroup()) {
        rotateGmk(change, started.id);
    } else {
        rekeyRegroup(change, started, seed);
    }
    describeStart(change, started, {});
    return started;
}

void stopRegroup(Change& change, const Regroup& regroup)
{
    if (regroup.isUpstream()) {
        fail(ErrorCode::Forbidden, QString("%1 was requested at %2.").arg(regroup.name, regroup.upstream()),
             "Ask a dispatcher to end it.");
    }
    requireMayEnd(change.state(), regroup);
    dissolveRegroup(change, regroup);
}

void dissolveRegroup(Change& change, const Regroup& regroup)
{
    const SiteState& state = change.state();
    if (const Emergency* emergency = state.emergency(regroup.id)) {
        change.note("emergency.end", regroup.id, QString("The emergency in %1 ends with it.").arg(regroup.name));
        change.erase(*emergency);
    }
    change.describe(
        regroup.name,
        QString("%1 ends for its %2.").arg(regroup.name, counted(membersOf(state, regroup).size(), "member")));
    for (const Relay* relay : state.relaysOf(regroup.id)) {
        change.warn(QString("It also ends for %1.").arg(relay->title()));
        change.erase(*relay);
    }
    revokeKeysInUse(change, regroup.id);
    // With no member left, nobody is sent a revocation, so no GMK need be kept for one.
    for (const Key* key : state.keysOf(regroup.id)) {
        eraseSecretOf(change, *key);
    }
    Regroup ended = regroup;
    ended.ended = true;
    ended.groups.clear();
    ended.users.clear();
    change.put(ended);
    carryAlertsOver(change, ended.id, ended.name);
}

api::RegroupReport createRegroup(Change& change, const api::RegroupCreate& asked, const PartnerAnswers& answers)
{
    return createRegroupOn(change, asked, answers, {});
}

api::RegroupReport createRegroupOn(Change& change, const api::RegroupCreate& asked, const PartnerAnswers& answers,
                                   const UpstreamTerms& upstream)
{
    api::RegroupCreate request = asked.plan.isEmpty() ? asked : regroupPlanned(change, asked);
    if (!asked.plan.isEmpty() && asked.name.isEmpty()) {
        request.name = unusedGroupName(change.state(), request.name);
    }
    Parties parties = findParties(change.ledger(), request.groups, request.users);
    Regroup regroup{.id = answers.regroup.id,
                    .name = answers.regroup.id.isNull() ? request.name : answers.regroup.name,
                    .groups = parties.groups,
                    .users = {parties.users.begin(), parties.users.end()},
                    .kind = TemporaryGroup()};
    if (const Keying keying = parties.keying(request.keying); keying != Keying::TemporaryGroup) {
        const GroupId preconfigured = request.preconfigured.isEmpty()
                                          ? bestPreconfiguredGroup(change.state(), regroup)
                                          : findGroup(change.ledger(), request.preconfigured).id;
        regroup.kind = LocalRegroup{preconfigured, keying == Keying::Seeded};
    } else if (!request.preconfigured.isEmpty()) {
        fail(ErrorCode::InvalidValue, "A regroup with its own key rests on no preconfigured group.", "Name none.");
    }
    if (!upstream.server.isEmpty() && !regroup.isTemporaryGroup()) {
        fitToUpstream(change, regroup, upstream);
    }
    const QList<api::LeftOut> leftOut = leaveOutRefused(change, parties, answers);
    const Regroup& started = startRegroup(change, regroup, upstream.seed);
    addRelays(change, started, parties.partnerGroups);
    describeStart(change, started, parties.partnerGroups);
    return previewOfRegroup(change, started, leftOut);
}

// Late entry: the newcomers get the key that the others have.
api::RegroupReport addToRegroup(Change& change, const api::RegroupAdd& request, const PartnerAnswers& answers)
{
    const Regroup& regroup = findRegroup(change.ledger(), request.regroup);
    requireMadeHere(regroup);
    requireNotUpstream(regroup);
    Parties added = findParties(change.ledger(), request.groups, request.users, request.names);
    added.keying(regroup.keying());
    added.groups.removeIf([&](const GroupId& group) { return regroup.groups.contains(group); });
    added.users.removeIf([&](const UserId& user) { return regroup.users.contains(user); });
    added.partnerGroups.removeIf(
        [&](const PartnerGroup& group) { return change.state().relay(regroup.id, group.id) != nullptr; });
    if (added.isEmpty()) {
        change.describe(regroup.name, QString("Everybody named is in %1 already.").arg(regroup.name));
        return previewOfRegroup(change, regroup, {});
    }

    const QList<api::LeftOut> leftOut = leaveOutRefused(change, added, answers);
    for (const GroupId& group : std::as_const(added.groups)) {
        requireNotRegrouped(change.state(), group);
    }
    Regroup grown = regroup;
    grown.groups += added.groups;
    grown.users.unite({added.users.begin(), added.users.end()});
    change.put(grown);
    addRelays(change, regroup, added.partnerGroups);
    change.describe(regroup.name, QString("%1 gains %2.").arg(regroup.name, added.text(change.state())));
    return previewOfRegroup(change, regroup, leftOut);
}

void removeFromRegroup(Change& change, const api::RegroupRemove& request)
{
    const SiteState& state = change.state();
    Regroup regroup = findRegroup(change.ledger(), request.regroup);
    requireMadeHere(regroup);
    requireNotUpstream(regroup);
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
    for (const PartnerGroup& group : removed.partnerGroups) {
        if (state.relay(regroup.id, group.id) == nullptr) {
            refuseOutsider(group.title());
        }
        change.erase(Relay{regroup.id, group.id});
    }
    if (regroup.groups.isEmpty() && regroup.users.isEmpty() && state.relaysOf(regroup.id).isEmpty()) {
        fail(ErrorCode::Conflict, QString("That would leave nobody in %1.").arg(regroup.name),
             "End the regroup instead.");
    }
    change.put(regroup);
    Exposure exposure;
    exposure.add(regroup);
    replaceKeys(change, exposure);
    change.describe(regroup.name, QString("%1 loses %2.").arg(regroup.name, removed.text(state)));
}

void reseedRegroup(Change& change, const api::RegroupReseed& request)
{
    const Regroup& regroup = findRegroup(change.ledger(), request.regroup);
    if (regroup.isTemporaryGroup()) {
        rotateGroup(change, {regroup.id.text()});
        return;
    }
    const QString preconfigured = change.state().nameOf(regroup.preconfigured());
    if (regroup.keying() != Keying::Seeded) {
        fail(ErrorCode::Conflict, QString("%1 has no seed: it uses the GMK of %2.").arg(regroup.name, preconfigured),
             QString("Rotate %1 to change its key.").arg(preconfigured));
    }
    if (change.state().activeKey(regroup.preconfigured()) == nullptr) {
        fail(ErrorCode::NoKey, QString("%1 has no GMK for a seed to rest on.").arg(preconfigured),
             QString("Rotate %1, and the regroup gets a seed with it.").arg(preconfigured));
    }
    requireNotUpstream(regroup);
    rekeyRegroup(change, regroup);
    change.describe(regroup.name, QString("%1 gets a new seed.").arg(regroup.name));
}

void endRegroup(Change& change, const api::RegroupEnd& request)
{
    const Regroup& regroup = findRegroup(change.ledger(), request.regroup);
    requireMayEnd(change.state(), regroup);
    if (request.hereOnly && regroup.isUpstream()) {
        change.warn(QString("%1 is not told, so the radios stay in %2. To end it there later, give its ID, %3.")
                        .arg(regroup.upstream(), regroup.name, regroup.id.text()));
    }
    dissolveRegroup(change, regroup);
}

} // namespace muster::site
