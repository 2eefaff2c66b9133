#include "model/membership.h"
#include "site/ledger/lookup.h"
#include "site/rules/groups/groups.h"
#include "site/rules/keys/rekeying.h"

namespace muster::site {
namespace {

constexpr std::chrono::days furthestRotation{366};
/// A time that has only just passed, as it may while somebody types, means at once.
constexpr std::chrono::minutes justPassed{1};

void refuseInEmergency(const SiteState& state, const Group& group, const QString& consequence)
{
    if (const Emergency* emergency = emergencyHolding(state, group.id)) {
        fail(ErrorCode::Conflict,
             QString("The emergency in %1 holds the key of %2, so %3.")
                 .arg(state.nameOf(emergency->group), group.name, consequence),
             "End the emergency first.");
    }
}

void askForNewKey(Change& change, const Group& group, Remedy remedy, bool wantsMore)
{
    const QString primary = change.state().regroup(group.id)->primary();
    if (wantsMore || change.state().activeKey(group.id) == nullptr) {
        fail(ErrorCode::Conflict,
             QString("%1 makes the keys of %2, and can only be asked to replace one now.").arg(primary, group.name),
             "Ask its dispatchers.");
    }
    (remedy == Remedy::Revoke ? revokeAndReplace : replaceKeys)(change, {.groups = {group.id}});
    change.describe(group.name, QString("%1 is asked to %2 the GMK of %3.").arg(primary, nameOf(remedy), group.name));
}

} // namespace

void rotateGroup(Change& change, const api::GroupRotate& request)
{
    const Group group = findGroupWithKeys(change.ledger(), request.group);
    if (isKeyedByPartner(change.state(), group.id)) {
        askForNewKey(change, group, Remedy::Replace, request.at.has_value());
        return;
    }
    const Instant at = request.at.value_or(change.now());
    if (at < change.now() - justPassed || at > change.now() + furthestRotation) {
        fail(ErrorCode::InvalidValue,
             QString("%1 is %2.").arg(timeText(at), at < change.now() ? "in the past" : "more than a year ahead"),
             QString("By the site's clock it is now %1.").arg(timeText(change.now())));
    }
    if (at > change.now()) {
        refuseInEmergency(change.state(), group, "no rotation can be scheduled");
        scheduleGmk(change, group.id, at);
        change.describe(group.name, QString("%1 gets a new GMK, which takes over at %2.")
                                        .arg(group.name, timeText(change.state().scheduledKey(group.id)->activates)));
        return;
    }
    if (const Emergency* emergency = emergencyHolding(change.state(), group.id)) {
        change.warn(QString("%1 is in emergency. A member who misses the new key cannot hear.")
                        .arg(change.state().nameOf(emergency->group)));
    }
    rotateGmk(change, group.id);
    change.describe(group.name, QString("%1 gets a new GMK.").arg(group.name));
}

void revokeGroup(Change& change, const api::GroupRevoke& request)
{
    const SiteState& state = change.state();
    const Group group = findGroupWithKeys(change.ledger(), request.group);
    if (isKeyedByPartner(state, group.id)) {
        askForNewKey(change, group, Remedy::Revoke, request.noReplacement);
        return;
    }
    if (request.noReplacement) {
        refuseInEmergency(state, group, "it cannot be left without a key");
    }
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
                    .arg(group.name, counted(membersOfEither(state, group.id).size(), "member")));
    for (const Regroup* regroup : regroupsOn(state, group.id)) {
        change.warn(QString("The regroup %1 will have no key either.").arg(regroup->name));
    }
}

void checkGroup(Change& change, const api::GroupCheck& request)
{
    askRadioCheck(change, findGroupOrRegroup(change.ledger(), request.group));
}

void askRadioCheck(Change& change, const KeyOwner& id)
{
    const QString name = change.state().nameOf(id);
    if (const Regroup* regroup = change.state().regroup(id.group()); regroup != nullptr && regroup->isUpstream()) {
        fail(ErrorCode::Conflict,
             QString("%1 is at %2, and this site cannot check its radios.").arg(name, regroup->upstream()),
             QString("Check %1, whose key it rests on.").arg(change.state().nameOf(regroup->preconfigured())));
    }
    const Key* active = change.state().activeKey(id);
    if (active == nullptr) {
        fail(ErrorCode::NoKey, QString("%1 has no key to check.").arg(name), "Give it one first.");
    }
    Key key = *active;
    ++key.checkRound;
    key.checkAsked = change.now();
    change.put(key);
    change.describe(name, QString("The radios in %1 are asked to decrypt under key %2.").arg(name, keyIdText(key.id)));
}

} // namespace muster::site
