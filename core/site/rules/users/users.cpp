#include "site/rules/users/users.h"

#include "model/membership.h"
#include "model/text.h"
#include "site/ledger/lookup.h"
#include "site/ledger/secret_names.h"
#include "site/rules/groups/alerts.h"
#include "site/rules/groups/groups.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/keys/resending.h"
#include "site/rules/users/alarms.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/interkm_records.h"
#include "site/rules/users/locked_out_ids.h"
#include "site/rules/users/signed_in_radios.h"
#include "site/rules/users/start_ups.h"
#include "site/rules/users/user_secrets.h"
#include "site/rules/users/user_sign_ins.h"

namespace muster::site {
namespace {

// Null for the user's own ID. One user's services may share a separate ID.
UserId separateId(const Change& change, const User& user, const QString& text)
{
    UserId id = text.trimmed().isEmpty() ? user.id : UserId::parse(text, change.domain());
    if (id == user.id) {
        return {};
    }
    if (const User* holder = change.state().userWithAnyId(id); holder == nullptr || holder->id != user.id) {
        requireFreeId(change.ledger(), id.text());
    }
    return id;
}

void exchangeId(Change& change, const User& before, const UserId& fresh)
{
    if (before.lockedOut) {
        keepIdsLockedOut(change, before);
    } else if (fresh != before.id) {
        requireNotLockedOut(change.state(), fresh);
    }
    if (voidRadiosOf(change, before.id) > 0) {
        change.warn("The user's radios know only the old IDs. They go off line, and each needs a new enrolment.");
    }
}

void eraseUser(Change& change, const UserId& id)
{
    const SiteState& state = change.state();
    requireNoAlertOf(state, id);
    for (const GroupId& group : state.groupsOf(id)) {
        change.erase(Membership{group, id});
    }
    for (const InterworkingRecord* record : state.interworkingRecordsOf(id)) {
        eraseRecord(change, *record);
    }
    for (const RadioNumber radio : state.radiosOf(id)) {
        leaveKeysWithHandset(change, *state.radio(radio));
        for (const KeyNumber key : state.keysSentTo(radio)) {
            change.erase(Holding{key, radio});
        }
        change.eraseSecret(secrets::of(radio));
        change.erase(*state.radio(radio));
    }
    for (const KeyNumber key : state.keysExportedTo(id)) {
        change.erase(Export{key, id});
    }
    voidSecretsOf(change, id);
    forgetSignInsOf(change, id);
    forgetAlarmsOf(change, id);
    change.erase(*state.user(id));
}

void takeOutOfRegroups(Change& change, const QSet<UserId>& users)
{
    for (const auto& [id, regroup] : change.state().regroups()) {
        if (regroup.users.intersects(users)) {
            Regroup without = regroup;
            without.users.subtract(users);
            change.put(without);
        }
    }
}

QList<UserId> usersNamedIn(const Change& change, const api::UserChange& request)
{
    const QList<UserId> named =
        findUsers(change.ledger(), request.user.isEmpty() ? request.users : request.users + QStringList{request.user});
    QSet<UserId> users(named.begin(), named.end());
    for (const QString& group : request.membersOf) {
        users.unite(change.state().membersOf(findGroup(change.ledger(), group).id));
    }
    QList<UserId> sorted = users.values();
    std::ranges::sort(sorted, std::less{});
    return sorted;
}

void changeUsersAlike(Change& change, const api::UserChange& request)
{
    if (request.name || request.mcvideoId || request.mcdataId) {
        fail(ErrorCode::WrongCall, "A name or an ID is for one user only.", "Change each user by itself.");
    }
    const QList<UserId> users = usersNamedIn(change, request);
    QList<UserId> changed;
    QList<UserId> withNewDialect;
    QStringList changes;
    for (const UserId& id : users) {
        if (const Dialect before = change.state().user(id)->dialect; request.dialect.value_or(before) != before) {
            withNewDialect.append(id);
        }
        if (const QStringList own = reviseUser(change, id, request); !own.isEmpty()) {
            changed.append(id);
            changes += own;
            changes.removeDuplicates();
        }
    }
    if (request.dialect) {
        warnOfDialect(change, *request.dialect, withNewDialect);
    }
    const QString outOf = counted(users.size(), "user");
    const QString names = listed(namesOf(change.state(), changed));
    change.describe(changed.isEmpty() ? change.domain() : names,
                    changed.isEmpty() ? QString("Nothing changes for %1.").arg(outOf)
                                      : QString("The change is to %1 of %2: %3. Each %4.")
                                            .arg(QString::number(changed.size()), outOf, names, listed(changes)));
}

} // namespace

const User& addUser(Change& change, const api::UserCreate& request)
{
    const auto id = UserId::parse(request.id, change.domain());
    requireFreeId(change.ledger(), id.text());
    User user{.id = id, .name = checkedName(request.name.trimmed().isEmpty() ? id.userPart() : request.name)};
    user.mcvideoId = separateId(change, user, request.mcvideoId);
    user.mcdataId = separateId(change, user, request.mcdataId);
    user.mayRegroup = request.mayRegroup;
    user.dialect = request.dialect;
    inheritLockOut(change, user);
    change.put(user);
    return *change.state().user(id);
}

QStringList reviseUser(Change& change, const UserId& id, const api::UserChange& request)
{
    const User before = *change.state().user(id);
    User user = before;
    user.name = request.name ? checkedName(*request.name) : user.name;
    user.mcvideoId = request.mcvideoId ? separateId(change, user, *request.mcvideoId) : user.mcvideoId;
    user.mcdataId = request.mcdataId ? separateId(change, user, *request.mcdataId) : user.mcdataId;
    user.mayRegroup = request.mayRegroup.value_or(user.mayRegroup);
    user.dialect = request.dialect.value_or(user.dialect);

    QStringList changes;
    if (user.name != before.name) {
        changes.append("is now called " + user.name);
    }
    if (user.mayRegroup != before.mayRegroup) {
        changes.append(user.mayRegroup ? "may now regroup from a radio" : "may no longer regroup from a radio");
    }
    for (const Service service : allServices) {
        if (user.idFor(service) != before.idFor(service)) {
            changes.append(QString("now has the ID %1 for %2").arg(user.idFor(service).text(), nameOf(service)));
            exchangeId(change, before, user.idFor(service));
        }
    }
    if (user.dialect != before.dialect) {
        changes.append(QString("is now sent keys in the %1 dialect").arg(nameOf(user.dialect)));
        resendInNewDialect(change, user);
    }
    if (user != before) {
        change.put(user);
    }
    return changes;
}

ExposureOfDeleted eraseUsers(Change& change, const QList<UserId>& users)
{
    ExposureOfDeleted exposure;
    for (const UserId& user : users) {
        const User& record = *change.state().user(user);
        if (!record.lockedOut) {
            exposure.had.unite(exposureOf(change.state(), user, change.settledTime()));
            exposure.byMembership.unite(exposureByMembership(change.state(), user));
        } else {
            keepIdsLockedOut(change, record);
            change.warn(QString("The ID %1 stays locked out, should it be used again.").arg(user.text()));
        }
        forgetStartUpsOf(change, user);
        eraseUser(change, user);
    }
    takeOutOfRegroups(change, {users.begin(), users.end()});
    return exposure;
}

void createUser(Change& change, const api::UserCreate& request)
{
    const User& user = addUser(change, request);
    for (const QString& group : request.groups) {
        addMembers(change, findGroup(change.ledger(), group).id, {user.id});
    }
    rekeyForNewcomers(change);
    warnOfDialect(change, user.dialect, {user.id});
    change.describe(user.name,
                    QString("%1 is a new user with the ID %2, in %3.")
                        .arg(user.name, user.id.text(), counted(change.state().groupsOf(user.id).size(), "group")));
}

void changeUser(Change& change, const api::UserChange& request)
{
    if (!request.users.isEmpty() || !request.membersOf.isEmpty()) {
        changeUsersAlike(change, request);
        return;
    }
    const User before = findUser(change.ledger(), request.user);
    const QStringList changes = reviseUser(change, before.id, request);
    if (request.dialect.value_or(before.dialect) != before.dialect) {
        warnOfDialect(change, *request.dialect, {before.id});
    }
    change.describe(change.state().user(before.id)->name,
                    before.name + u' ' + (changes.isEmpty() ? "stays as it is" : listed(changes)) + u'.');
}

void deleteUsers(Change& change, const api::UserDelete& request)
{
    const QList<UserId> users = findUsers(change.ledger(), request.users);
    if (users.isEmpty()) {
        fail(ErrorCode::InvalidValue, "No user was named.", "Name at least one.");
    }
    const QString names = listed(namesOf(change.state(), users));
    const ExposureOfDeleted exposure = eraseUsers(change, users);
    shutOut(change, exposure.had, exposure.byMembership);
    change.describe(
        names, QString("%1 %2 deleted, with every radio and membership.").arg(names, users.size() > 1 ? "are" : "is"));
}

} // namespace muster::site
