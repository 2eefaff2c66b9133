#include "site/groups/groups.h"

#include "model/membership.h"
#include "model/roster.h"
#include "site/keys/key_rules.h"
#include "site/ledger/lookup.h"

namespace muster::site {
namespace {

QList<Service> inUsualOrder(const QList<Service>& services)
{
    QList<Service> ordered;
    std::ranges::copy_if(allServices, std::back_inserter(ordered), [&](Service s) { return services.contains(s); });
    return ordered.isEmpty() ? QList{Service::Mcptt} : ordered;
}

void requireNoRegroupOn(const SiteState& state, const Group& group)
{
    if (const QList<const Regroup*> regroups = regroupsOn(state, group.id); !regroups.isEmpty()) {
        fail(ErrorCode::Conflict,
             QString("The regroup %1 takes its key from %2.").arg(regroups.first()->name, group.name),
             "End the regroup first.");
    }
}

QList<UserId> findAtLeastOneUser(const Change& change, const QStringList& texts)
{
    if (texts.isEmpty()) {
        fail(ErrorCode::InvalidValue, "No user was named.", "Name at least one.");
    }
    return findUsers(change.ledger(), texts);
}

} // namespace

const Group& addGroup(Change& change, Group group)
{
    group.name = checkedName(group.name);
    requireFreeGroupName(change.state(), group.name);
    if (group.id.isNull()) {
        group.id = groupIdFor(change.ledger(), group.name);
    }
    requireFreeId(change.ledger(), group.id.text());
    if (change.state().regroup(group.id) != nullptr) {
        fail(ErrorCode::AlreadyExists, group.id.text() + " is the ID of an ended regroup that some radios still know.",
             "Choose another.");
    }
    change.put(group);
    rotateGmk(change, group.id);
    return *change.state().group(group.id);
}

QList<UserId> addMembers(Change& change, const GroupId& group, const QList<UserId>& users)
{
    QList<UserId> added;
    for (const UserId& user : users) {
        if (!change.state().isMember(group, user)) {
            change.put(Membership{group, user});
            added.append(user);
        }
    }
    return added;
}

void createGroup(Change& change, const api::GroupCreate& request)
{
    const Group& group =
        addGroup(change, {.id = request.id.isEmpty() ? GroupId() : GroupId::parse(request.id, change.domain()),
                          .name = request.name,
                          .services = inUsualOrder(request.services),
                          .preconfigured = request.preconfigured});
    const QList<UserId> members = addMembers(change, group.id, findUsers(change.ledger(), request.users));
    change.describe(group.name, QString("%1 is a new %2 with %3, and has the ID %4.")
                                    .arg(group.name, group.preconfigured ? "preconfigured group" : "group",
                                         counted(members.size(), "member"), group.id.text()));
}

void changeGroup(Change& change, const api::GroupChange& request)
{
    const Group before = findGroup(change.ledger(), request.group);
    Group group = before;
    QStringList changes;
    if (request.name && checkedName(*request.name) != before.name) {
        group.name = checkedName(*request.name);
        if (change.state().groupNamed(group.name) != group.id) {
            requireFreeGroupName(change.state(), group.name);
        }
        changes.append("is now called " + group.name);
    }
    if (request.preconfigured.value_or(before.preconfigured) != before.preconfigured) {
        group.preconfigured = *request.preconfigured;
        changes.append(group.preconfigured ? "is now preconfigured" : "is no longer preconfigured");
    }
    if (request.services && inUsualOrder(*request.services) != before.services) {
        requireNoRegroupOn(change.state(), before);
        group.services = inUsualOrder(*request.services);
        QStringList names;
        for (const Service service : std::as_const(group.services)) {
            names.append(nameOf(service));
        }
        changes.append("now serves " + listed(names));
    }
    if (group != before) {
        change.put(group);
    }
    change.describe(group.name, before.name + u' ' + (changes.isEmpty() ? "stays as it is" : listed(changes)) + u'.');
}

void deleteGroup(Change& change, const api::GroupDelete& request)
{
    const SiteState& state = change.state();
    const Group group = findGroup(change.ledger(), request.group);
    requireNoRegroupOn(state, group);
    if (const Regroup* regroup = state.regroupHolding(group.id)) {
        fail(ErrorCode::Conflict, QString("%1 is part of the regroup %2.").arg(group.name, regroup->name),
             "Remove it from the regroup, or end the regroup, first.");
    }

    const QSet<UserId> members = state.membersOf(group.id);
    for (const UserId& member : members) {
        change.erase(Membership{group.id, member});
    }
    for (const Key* key : state.keysOf(group.id)) {
        forgetKey(change, *key);
    }
    change.erase(group);
    change.describe(group.name, QString("%1 is deleted, with its keys.").arg(group.name));
    if (!members.isEmpty()) {
        change.warn(QString("%1 will no longer be able to talk in it.").arg(counted(members.size(), "member")));
    }
}

void addToGroup(Change& change, const api::GroupAdd& request)
{
    const Group& group = findGroup(change.ledger(), request.group);
    const QList<UserId> added = addMembers(change, group.id, findAtLeastOneUser(change, request.users));
    change.describe(group.name, added.isEmpty()
                                    ? QString("Everybody named is in %1 already.").arg(group.name)
                                    : QString("%1 gains %2.").arg(group.name, listed(namesOf(change.state(), added))));
}

// A removed member keeps whatever it was sent, so everything that it could use is replaced.
void removeFromGroup(Change& change, const api::GroupRemove& request)
{
    const Group& group = findGroup(change.ledger(), request.group);
    const QList<UserId> users = findAtLeastOneUser(change, request.users);
    for (const UserId& user : users) {
        if (!change.state().isMember(group.id, user)) {
            fail(ErrorCode::NotFound, QString("%1 is not in %2.").arg(change.state().user(user)->name, group.name),
                 "Check the group's members.");
        }
        change.erase(Membership{group.id, user});
    }
    replaceKeys(change, exposureThrough(change.state(), group.id));
    change.describe(group.name, QString("%1 loses %2.").arg(group.name, listed(namesOf(change.state(), users))));
}

void rotateGroup(Change& change, const api::GroupRotate& request)
{
    const Group& group = findGroup(change.ledger(), request.group);
    rotateGmk(change, group.id);
    change.describe(group.name, QString("%1 gets a new GMK.").arg(group.name));
}

void revokeGroup(Change& change, const api::GroupRevoke& request)
{
    const SiteState& state = change.state();
    const Group& group = findGroup(change.ledger(), request.group);
    if (revokeGmks(change, group.id) == 0) {
        fail(ErrorCode::NoKey, QString("%1 has no key to revoke.").arg(group.name), "Rotate it to give it one.");
    }
    if (!request.noReplacement) {
        rotateGmk(change, group.id);
        change.describe(group.name, QString("The GMK of %1 is revoked and replaced.").arg(group.name));
        return;
    }
    change.describe(group.name, QString("The GMK of %1 is revoked, with no replacement.").arg(group.name));
    change.warn(QString("%1 will have no key for its %2 until it is rotated.")
                    .arg(group.name, counted(state.membersOf(group.id).size(), "member")));
    for (const Regroup* regroup : regroupsOn(state, group.id)) {
        change.warn(QString("The regroup %1 will have no key either.").arg(regroup->name));
    }
}

} // namespace muster::site
