#include "site/rules/groups/emergencies.h"

#include "model/membership.h"
#include "model/name_order.h"
#include "site/ledger/lookup.h"
#include "site/rules/groups/holdouts.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/keys/schedule.h"

namespace muster::site {
namespace {

bool awaitsItsMembers(const SiteState& state, const GroupId& id)
{
    const Group* group = state.group(id);
    return group != nullptr && (group->emergencyGroup || state.regroupHolding(id) != nullptr);
}

// A group that has left its regroup is looked at until it is secure again.
bool isUndecided(const SiteState& state, const Emergency& emergency)
{
    return emergency.mode == EmergencyMode::Secure ? awaitsItsMembers(state, emergency.group)
                                                   : emergency.mode != EmergencyMode::Clear;
}

void decide(Change& change, Emergency emergency, const Holdouts& holdouts)
{
    const QString name = change.state().nameOf(emergency.group);
    const bool mayGoClear = change.state().policy().emergency == EmergencyPolicy::Clear;
    const bool goesClear = mayGoClear && !holdouts.failed().isEmpty();
    const QSet<UserId> members = goesClear ? holdouts.failed() : holdouts.failed() + holdouts.beyondClear();
    QStringList names = namesOf(change.state(), members.values());
    if (names.isEmpty() && holdouts.isAnyAwaited()) {
        return;
    }
    const EmergencyMode mode = names.isEmpty() ? EmergencyMode::Secure
                               : goesClear     ? EmergencyMode::Clear
                                               : EmergencyMode::Refused;
    names.removeDuplicates();
    std::ranges::sort(names, comesBefore);
    const Reason cause = names.isEmpty() ? Reason() : Reason{ReasonCode::KeyNotTaken, {listed(names)}};
    const bool isNews = std::exchange(emergency.mode, mode) != mode;
    if (std::exchange(emergency.cause, cause) != cause || isNews) {
        change.put(emergency);
    }
    if (!isNews) {
        return;
    }
    if (mode == EmergencyMode::Secure) {
        change.note("emergency.secure", emergency.group,
                    QString("Every connected member of %1 has its key.").arg(name));
        return;
    }
    const QString consequence = goesClear ? " %1 talks IN CLEAR until the emergency ends: anybody can listen."
                                : holdouts.failed().isEmpty()
                                    ? " Going clear would not help, so they cannot hear %1."
                                    : " The policy refuses to go clear, so they cannot hear %1.";
    const QString outcome = inEnglish(cause) + consequence.arg(name);
    change.note("emergency." + nameOf(mode), emergency.group, outcome, members);
    change.warn(outcome);
}

} // namespace

void declareEmergency(Change& change, const api::EmergencyDeclare& request)
{
    const SiteState& state = change.state();
    const GroupId id = findGroupOrRegroup(change.ledger(), request.group);
    const QString name = state.nameOf(id);
    if (state.emergency(id) != nullptr) {
        change.describe(name, QString("%1 is in emergency already.").arg(name));
        return;
    }
    const Group keying = *groupWithKeys(state, groupsKeying(state, id).first());
    const bool hasKey = state.activeKey(keying.id) != nullptr;
    if (!hasKey && isKeyedByPartner(state, keying.id)) {
        fail(ErrorCode::NoKey,
             QString("%1 has no key, and only %2 can give it one.").arg(name, state.regroup(id)->primary()),
             "Declare the emergency in one of this site's groups.");
    }
    if (!hasKey) {
        rotateGmk(change, keying.id);
    }
    const bool waits = awaitsItsMembers(state, id);
    change.put(
        Emergency{id, waits ? EmergencyMode::Securing : EmergencyMode::Secure, change.now(), change.operatorName()});
    for (const GroupId& held : groupsKeying(state, id)) {
        keepSchedule(change, *groupWithKeys(state, held));
        if (isKeyedByPartner(state, held)) {
            change.warn(QString("%1 makes the keys of %2, and does not know of this emergency. Tell its dispatchers.")
                            .arg(state.regroup(held)->primary(), state.nameOf(held)));
        }
    }
    if (waits) {
        decide(change, *state.emergency(id), Holdouts(change, *state.emergency(id)));
    }
    change.describe(
        name, QString("%1 is in emergency. It %2, and scheduled rotation of %3 is held.")
                  .arg(name, hasKey ? "keeps its key" : "gets a key", keying.id == id ? "that key" : keying.name));
}

void endEmergency(Change& change, const api::EmergencyEnd& request)
{
    const GroupId id = findGroupOrRegroup(change.ledger(), request.group);
    const QString name = change.state().nameOf(id);
    const Emergency* emergency = change.state().emergency(id);
    if (emergency == nullptr) {
        fail(ErrorCode::NotFound, QString("%1 is not in emergency.").arg(name), "Check the name.");
    }
    change.describe(name, QString("The emergency in %1 ends%2.")
                              .arg(name, emergency->mode == EmergencyMode::Clear ? ", and it is encrypted again" : ""));
    change.erase(*emergency);
    for (const GroupId& held : groupsKeying(change.state(), id)) {
        resumeSchedule(change, *groupWithKeys(change.state(), held));
    }
}

void setPolicy(Change& change, const api::SitePolicy& request)
{
    const EmergencyPolicy before = change.state().policy().emergency;
    const EmergencyPolicy policy = request.emergency.value_or(before);
    change.describe(change.domain(), QString("A designated emergency group that cannot be secured %1.")
                                         .arg(policy == EmergencyPolicy::Clear ? "goes clear" : "refuses to go clear"));
    if (policy != before) {
        Policy changed = change.state().policy();
        changed.emergency = policy;
        change.put(changed);
        watchEmergencies(change, Instant());
    }
}

void requireNoEmergencyIn(const SiteState& state, const GroupId& group)
{
    if (state.emergency(group) != nullptr) {
        fail(ErrorCode::Conflict, QString("%1 is in emergency.").arg(state.nameOf(group)), "End the emergency first.");
    }
}

bool isAnyEmergencyUndecided(const SiteState& state)
{
    return std::ranges::any_of(state.emergencies(),
                               [&state](const auto& entry) { return isUndecided(state, entry.second); });
}

Instant watchEmergencies(Change& change, Instant opened)
{
    Instant due = Instant::max();
    for (const auto& [group, emergency] : change.state().emergencies()) {
        if (!isUndecided(change.state(), emergency)) {
            continue;
        }
        if (emergency.since < opened && change.now() < opened + timeToSecure) {
            due = std::min(due, opened + timeToSecure);
            continue;
        }
        const Holdouts holdouts(change, emergency);
        due = std::min(due, holdouts.due());
        decide(change, emergency, holdouts);
    }
    return due;
}

} // namespace muster::site
