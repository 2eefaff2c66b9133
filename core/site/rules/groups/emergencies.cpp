#include "site/rules/groups/emergencies.h"

#include "model/membership.h"
#include "model/name_order.h"
#include "site/ledger/lookup.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/keys/schedule.h"

namespace muster::site {
namespace {

/// How long a designated emergency group waits for a connected radio to take its key.
constexpr std::chrono::seconds timeToSecure{10};

bool isUndecided(const SiteState& state, const Emergency& emergency)
{
    const Group* group = state.group(emergency.group);
    return group != nullptr && group->emergencyGroup && emergency.mode != EmergencyMode::Clear;
}

struct Holdouts {
    QStringList rejecting;
    QStringList silent;
};

// A radio that is off counts for nothing: it could not hear in clear either.
Holdouts holdoutsIn(const Ledger& ledger, const GroupId& group)
{
    const SiteState& state = ledger.state();
    const GroupKeyStatus keyStatus(state, ledger.presence(), group);
    Holdouts holdouts;
    for (const UserId& member : keyStatus.members()) {
        for (const RadioNumber number : state.radiosOf(member)) {
            const Radio& radio = *state.radio(number);
            if (!ledger.presence().contains(number) || keyStatus.hasYetToAffiliate(radio, group)) {
                continue;
            }
            if (const HoldingState keyState = keyStatus.of(radio).state; keyState < HoldingState::Acknowledged) {
                (keyState == HoldingState::Rejected ? holdouts.rejecting : holdouts.silent)
                    .append(state.user(member)->name);
            }
        }
    }
    return holdouts;
}

void decide(Change& change, Emergency emergency)
{
    const QString name = change.state().nameOf(emergency.group);
    const Holdouts holdouts = holdoutsIn(change.ledger(), emergency.group);
    // Once it has been secured, a member who is only slow, as after a rotation, does not undo that.
    QStringList names =
        holdouts.rejecting + (emergency.mode == EmergencyMode::Secure ? QStringList() : holdouts.silent);
    if (holdouts.rejecting.isEmpty() && !names.isEmpty() && change.now() < emergency.since + timeToSecure) {
        return;
    }
    const EmergencyMode mode = names.isEmpty()                                               ? EmergencyMode::Secure
                               : change.state().policy().emergency == EmergencyPolicy::Clear ? EmergencyMode::Clear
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
    const QString outcome =
        inEnglish(cause) + (mode == EmergencyMode::Clear
                                ? QString(" %1 talks IN CLEAR until the emergency ends: anybody can listen.").arg(name)
                                : QString(" The policy refuses to go clear, so they cannot hear %1.").arg(name));
    change.note("emergency." + nameOf(mode), emergency.group, outcome);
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
    const bool isDesignated = keying.id == id && keying.emergencyGroup;
    change.put(Emergency{id, isDesignated ? EmergencyMode::Securing : EmergencyMode::Secure, change.now(),
                         change.operatorName()});
    for (const GroupId& held : groupsKeying(state, id)) {
        keepSchedule(change, *groupWithKeys(state, held));
        if (isKeyedByPartner(state, held)) {
            change.warn(QString("%1 makes the keys of %2, and does not know of this emergency. Tell its dispatchers.")
                            .arg(state.regroup(held)->primary(), state.nameOf(held)));
        }
    }
    if (isDesignated) {
        decide(change, *state.emergency(id));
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
        const Instant deadline = std::max(emergency.since, opened) + timeToSecure;
        if (change.now() < deadline) {
            due = std::min(due, deadline);
        }
        if (emergency.since >= opened || change.now() >= deadline) {
            decide(change, emergency);
        }
    }
    return due;
}

} // namespace muster::site
