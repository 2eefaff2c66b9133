#include "site/rules/groups/groups.h"

#include "model/membership.h"
#include "model/text.h"
#include "site/ledger/lookup.h"
#include "site/rules/groups/alerts.h"
#include "site/rules/groups/emergencies.h"
#include "site/rules/keys/musiks.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/keys/schedule.h"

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

void requirePriority(const std::optional<int>& priority)
{
    if (priority && (*priority < 0 || *priority > highestPriority)) {
        fail(ErrorCode::InvalidValue, QString("%1 is not a priority.").arg(*priority),
             QString("Give one from 0, the lowest, to %1.").arg(highestPriority));
    }
}

/// Whether a value was given, and differed.
template <typename Value>
bool sets(Value& value, const std::optional<Value>& given)
{
    return given && std::exchange(value, *given) != *given;
}

QStringList applyCallSettings(CallSettings& calls, const api::GroupSettings& settings)
{
    using namespace std::chrono_literals;
    requirePriority(settings.priority);
    for (const std::chrono::seconds time : {settings.maximumDuration.value_or(0s), settings.hangTime.value_or(0s)}) {
        if (time < 0s || time > 24h) {
            fail(ErrorCode::InvalidValue, "A call's maximum duration and its hang time go up to a day.",
                 "Give a shorter time, or never to leave it to the call server.");
        }
    }
    const auto timeChange = [](const QString& what, std::chrono::seconds time) {
        return time == 0s ? "no longer has a " + what : QString("now has a %1 of %2").arg(what, durationText(time));
    };
    QStringList changes;
    if (sets(calls.inviteMembers, settings.inviteMembers)) {
        changes.append(calls.inviteMembers ? "now invites its members to a call" : "is now a chat group");
    }
    if (sets(calls.maximumDuration, settings.maximumDuration)) {
        changes.append(timeChange("maximum call duration", calls.maximumDuration));
    }
    if (sets(calls.hangTime, settings.hangTime)) {
        changes.append(timeChange("hang time", calls.hangTime));
    }
    if (sets(calls.priority, settings.priority)) {
        changes.append(QString("now has priority %1").arg(calls.priority));
    }
    return changes;
}

// Returns what it changed, each as the rest of a sentence about the group.
QStringList applySettings(Group& group, const api::GroupSettings& settings)
{
    using namespace std::chrono_literals;
    const std::chrono::seconds interval = settings.rotationInterval.value_or(0s);
    requireUsableInterval(interval);
    QStringList changes;
    if (sets(group.affiliation, settings.affiliation)) {
        changes.append(QString("now has %1 affiliation").arg(nameOf(group.affiliation)));
    }
    if (sets(group.rekeyOnJoin, settings.rekeyOnJoin)) {
        changes.append(group.rekeyOnJoin ? "now gets a new key when somebody joins"
                                         : "now keeps its key when somebody joins");
    }
    if (sets(group.rotationInterval, settings.rotationInterval)) {
        changes.append(interval == 0s ? "no longer rotates by itself" : "now rotates " + intervalText(interval));
    }
    if (sets(group.emergencyGroup, settings.emergencyGroup)) {
        changes.append(group.emergencyGroup ? "is now a designated emergency group"
                                            : "is no longer a designated emergency group");
    }
    if (sets(group.segregated, settings.segregated)) {
        changes.append(group.segregated ? "now has a MuSiK of its own" : "no longer has a MuSiK of its own");
    }
    return changes + applyCallSettings(group.calls, settings);
}

// Returns whether one of them was a member that could talk, and no longer can.
bool setReceiveOnly(Change& change, const GroupId& group, const QList<UserId>& users, bool receiveOnly)
{
    bool silencesAMember = false;
    for (const UserId& user : users) {
        if (change.state().isMember(group, user) && change.state().isReceiveOnly(group, user) != receiveOnly) {
            change.put(Membership{group, user, receiveOnly, change.state().membership(group, user).priority});
            silencesAMember = receiveOnly;
        }
    }
    return silencesAMember;
}

void setPriority(Change& change, const GroupId& group, const QList<UserId>& members, int priority)
{
    for (const UserId& member : members) {
        if (Membership membership = change.state().membership(group, member);
            std::exchange(membership.priority, priority) != priority) {
            change.put(membership);
        }
    }
}

// The members of a regrouped group talk under the regroup's key, in that group's emergency too.
bool isHeldByEmergency(const SiteState& state, const GroupId& id)
{
    const auto isInEmergency = [&](const GroupId& group) { return state.emergency(group) != nullptr; };
    const Regroup* regroup = state.regroup(id);
    return emergencyHolding(state, id) != nullptr || isInEmergency(id) ||
           (regroup != nullptr && std::ranges::any_of(regroup->groups, isInEmergency));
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
    fitMusik(change, KeyOwner::musikOf(group.id), group.segregated);
    return *change.state().group(group.id);
}

QList<UserId> addMembers(Change& change, const GroupId& group, const QList<UserId>& users)
{
    QList<UserId> added;
    for (const UserId& user : users) {
        if (!change.state().isMember(group, user)) {
            change.put(Membership{group, user});
            added.append(user);
            if (const User& record = *change.state().user(user); record.lockedOut) {
                change.warn(QString("%1 is locked out, and gets no key until it is reinstated.").arg(record.name));
            }
        }
    }
    return added;
}

void warnOfRegroupsLost(Change& change, const Group& group, const QList<UserId>& users)
{
    for (const Regroup* regroup : regroupsOn(change.state(), group.id)) {
        QList<UserId> cutOff = users;
        cutOff.removeIf([&](const UserId& user) { return !isMember(change.state(), *regroup, user); });
        if (!cutOff.isEmpty()) {
            change.warn(QString("%1 will no longer hear %2, which takes its key from %3.")
                            .arg(listed(namesOf(change.state(), cutOff)), regroup->name, group.name));
        }
    }
}

void rekeyForNewcomers(Change& change)
{
    const SiteState& state = change.state();
    Exposure joined;
    for (const Edit& edit : change.edits()) {
        if (const auto* membership = edit.before ? nullptr : std::get_if<Membership>(&edit.record());
            membership != nullptr && state.group(membership->group)->rekeyOnJoin) {
            joined.unite(exposureThrough(state, membership->group));
        }
    }
    for (const Key& fresh : keysMadeOrRevoked(change.edits())) {
        joined.groups.remove(fresh.owner);
        joined.regroups.remove(fresh.owner.group());
    }
    const auto keepsItsKey = [&](const KeyOwner& owner) {
        const bool isHeld = isHeldByEmergency(state, owner.servedGroup());
        if (isHeld) {
            change.warn(QString("%1 keeps its key, because of an emergency.").arg(state.nameOf(owner)));
        }
        return isHeld;
    };
    joined.groups.removeIf(keepsItsKey);
    joined.regroups.removeIf(keepsItsKey);
    replaceKeys(change, joined);
}

void createGroup(Change& change, const api::GroupCreate& request)
{
    if (request.splitKeys && request.format != GroupFormat::Draft) {
        fail(ErrorCode::InvalidValue, "Only the draft format has separate media and floor keys.",
             "Choose that format, or one key for both.");
    }
    Group wanted{.id = request.id.isEmpty() ? GroupId() : GroupId::parse(request.id, change.domain()),
                 .name = request.name,
                 .services = inUsualOrder(request.services),
                 .preconfigured = request.preconfigured,
                 .format = request.format,
                 .splitKeys = request.splitKeys};
    applySettings(wanted, request.settings);
    const Group& group = addGroup(change, wanted);
    const QList<UserId> members = addMembers(change, group.id, findUsers(change.ledger(), request.users));
    change.describe(group.name, QString("%1 is a new %2 with %3, and has the ID %4.")
                                    .arg(group.name, group.preconfigured ? "preconfigured group" : "group",
                                         counted(members.size(), "member"), group.id.text()));
}

QStringList reviseGroup(Change& change, const GroupId& id, const api::GroupChange& request)
{
    const Group before = *change.state().group(id);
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
    changes += applySettings(group, request.settings);
    if (group.emergencyGroup != before.emergencyGroup) {
        requireNoEmergencyIn(change.state(), group.id);
    }
    if (group != before) {
        change.put(group);
    }
    fitMusik(change, KeyOwner::musikOf(group.id), group.segregated);
    if (group.rotationInterval != before.rotationInterval) {
        refitSchedule(change, group);
    }
    return changes;
}

void changeGroup(Change& change, const api::GroupChange& request)
{
    const Group before = findGroup(change.ledger(), request.group);
    const QStringList changes = reviseGroup(change, before.id, request);
    change.describe(change.state().nameOf(before.id),
                    before.name + u' ' + (changes.isEmpty() ? "stays as it is" : listed(changes)) + u'.');
}

void deleteGroup(Change& change, const api::GroupDelete& request)
{
    const SiteState& state = change.state();
    const Group group = findGroup(change.ledger(), request.group);
    requireNoRegroupOn(state, group);
    requireNoEmergencyIn(state, group.id);
    if (const Regroup* regroup = state.regroupHolding(group.id)) {
        fail(ErrorCode::Conflict, QString("%1 is part of the regroup %2.").arg(group.name, regroup->name),
             "Remove it from the regroup, or end the regroup, first.");
    }

    const QSet<UserId> members = state.membersOf(group.id);
    for (const UserId& member : members) {
        change.erase(Membership{group.id, member});
    }
    for (const Key* key : state.keysOf(group.id) + state.keysOf(KeyOwner::musikOf(group.id))) {
        forgetKey(change, *key);
    }
    for (const auto& [domain, partner] : state.partners()) {
        if (Partner without = partner; without.shared.remove(group.id)) {
            change.put(without);
        }
    }
    change.erase(group);
    carryAlertsOver(change, group.id, group.name);
    change.describe(group.name, QString("%1 is deleted, with its keys.").arg(group.name));
    if (!members.isEmpty()) {
        change.warn(QString("%1 will no longer be able to talk in it.").arg(counted(members.size(), "member")));
    }
}

void addToGroup(Change& change, const api::GroupAdd& request)
{
    const Group& group = findGroup(change.ledger(), request.group);
    const QList<UserId> users = findAtLeastOneUser(change, request.users);
    requirePriority(request.priority);
    // A member who could talk has the floor key, so making it receive-only replaces the keys.
    const bool exposesFloorKey =
        request.receiveOnly && setReceiveOnly(change, group.id, users, *request.receiveOnly) && group.splitKeys;
    const bool changesMembers = !change.edits().empty();
    const QList<UserId> added = addMembers(change, group.id, users);
    setReceiveOnly(change, group.id, added, request.receiveOnly.value_or(false));
    if (request.priority) {
        setPriority(change, group.id, users, *request.priority);
    }
    if (exposesFloorKey) {
        replaceKeys(change, {.groups = {group.id}});
    }
    rekeyForNewcomers(change);

    const QString role = request.receiveOnly.value_or(false) ? "receive-only" : "able to talk";
    QString summary = QString("Everybody named is in %1 already.").arg(group.name);
    if (changesMembers || request.receiveOnly.value_or(false)) {
        summary = QString("%1 has %2 as %3.").arg(group.name, listed(namesOf(change.state(), users)), role);
    } else if (!added.isEmpty()) {
        summary = QString("%1 gains %2.").arg(group.name, listed(namesOf(change.state(), added)));
    }
    if (request.priority) {
        summary += QString(" The priority of %1 is %2.")
                       .arg(listed(namesOf(change.state(), users)), QString::number(*request.priority));
    }
    change.describe(group.name, summary);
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
    warnOfRegroupsLost(change, group, users);
    change.describe(group.name, QString("%1 loses %2.").arg(group.name, listed(namesOf(change.state(), users))));
}

} // namespace muster::site
