#include "site/rules/users/lock_out.h"

#include "model/exposure.h"
#include "model/membership.h"
#include "model/name_order.h"
#include "model/radio_use.h"
#include "site/ledger/lookup.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/kms/kms.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/signed_in_radios.h"
#include "site/rules/users/user_secrets.h"

namespace muster::site {
namespace {

QSet<UserId> whoIsOwed(const SiteState& state, const KeyOwner& owner, KeyKind kind)
{
    const bool isGone = !keySettingsOf(state, owner) && state.liveRegroup(owner.group()) == nullptr;
    QSet<UserId> members = isGone ? QSet<UserId>() : membersOfEither(state, owner);
    members.removeIf([&](const UserId& member) {
        return state.user(member)->lockedOut || (kind == KeyKind::Floor && state.isReceiveOnly(owner.group(), member));
    });
    return members;
}

const Key* replacementOf(const SiteState& state, const Key& key)
{
    const bool floor = key.kind == KeyKind::Floor;
    const Key* active = state.keyIn(KeyState::Active, key.owner, floor);
    return active != nullptr ? active : state.keyIn(KeyState::Scheduled, key.owner, floor);
}

void setReplacement(const SiteState& state, LostKey& lost, const Key& replacement)
{
    lost.replacement = replacement.number;
    lost.replacementId = replacement.id;
    lost.replaced = replacement.activates;
    lost.awaited = whoIsOwed(state, lost.owner, lost.kind);
    lost.memberCount = static_cast<int>(lost.awaited.size());
}

// A radio that confirms, and has dropped a later key on request, has also heard of every earlier one.
bool hasAnsweredFor(const SiteState& state, KeyNumber key, RadioNumber radio)
{
    const Holding* holding = state.holding(key, radio);
    return holding != nullptr && (holding->state == HoldingState::Confirmed ||
                                  (holding->state == HoldingState::Withdrawn && state.radio(radio)->confirms));
}

bool hasMovedOn(const SiteState& state, const LostKey& lost, RadioNumber radio)
{
    return std::ranges::any_of(state.keysOf(lost.owner), [&](const Key* key) {
        return key->number >= lost.replacement && key->kind == lost.kind && hasAnsweredFor(state, key->number, radio) &&
               (key->kind != KeyKind::Inherited || hasAnsweredFor(state, key->base, radio));
    });
}

// A radio that was enrolled afterwards counts only for a member who has no other, or it would reopen a closed case.
bool hasConfirmedSince(const SiteState& state, const LostKey& lost, Instant lockedOut, const UserId& member)
{
    bool anyMovedOn = false;
    for (const RadioNumber number : state.radiosOf(member)) {
        const Radio& radio = *state.radio(number);
        if (hasMovedOn(state, lost, number)) {
            anyMovedOn = true;
        } else if (isInUse(state, radio) && radio.enrolled <= lockedOut) {
            return false;
        }
    }
    return anyMovedOn;
}

QSet<UserId> unconfirmedOf(const SiteState& state, const LostKey& key)
{
    const Instant lockedOut = state.lockOut(key.user, key.ordinal)->time;
    QSet<UserId> awaited = key.awaited;
    awaited.removeIf([&](const UserId& member) { return hasConfirmedSince(state, key, lockedOut, member); });
    return awaited;
}

QSet<UserId> othersIn(const SiteState& state, const KeyOwner& group, const UserId& user)
{
    QSet<UserId> others = membersOfEither(state, group);
    others.removeIf([&](const UserId& member) { return member == user || state.user(member)->lockedOut; });
    return others;
}

QString lockOutSentence(const SiteState& state, const api::ExposureView& exposure)
{
    if (exposure.keys.isEmpty()) {
        return QString("%1 is locked out. It had no key that is still in use.").arg(exposure.name);
    }
    const qsizetype asked = std::ranges::count_if(
        exposure.keys, [&state](const api::ExposedKey& key) { return isKeyedByPartner(state, key.group.id); });
    return QString("%1 is locked out, with %2 revoked and replaced for %3%4.")
        .arg(exposure.name, counted(exposure.keys.size() - asked, "key"),
             counted(exposure.membersAffected, "other member"),
             asked > 0 ? QString(", and %1 more for a partner to replace").arg(asked) : QString());
}

} // namespace

KeysAtStake keysAtStake(const SiteState& state, const UserId& user)
{
    const std::map<KeyNumber, ExposedBy> exposed = keysExposedTo(state, user);
    KeysAtStake keys;
    for (const auto& [number, key] : state.keys()) {
        if (key.isInUse()) {
            const auto found = exposed.find(number);
            keys.append({key, found != exposed.end() ? std::optional(found->second) : std::nullopt});
        }
    }
    return keys;
}

void recordLockOut(Change& change, const User& user, int radios, const KeysAtStake& before)
{
    const SiteState& state = change.state();
    const LockOut* last = state.lastLockOut(user.id);
    const int ordinal = last != nullptr ? last->ordinal + 1 : 1;
    change.put(LockOut{user.id, ordinal, user.name, change.now(), change.operatorName(), radios});

    for (const auto& [key, how] : before) {
        const bool isRevoked = state.key(key.number)->state == KeyState::Revoked;
        const bool isLeftToPartner = how && isKeyedByPartner(state, key.owner.group());
        if (!isRevoked && !isLeftToPartner) {
            continue;
        }
        LostKey lost{user.id,  ordinal, key.number, key.owner, state.nameOf(key.owner),
                     key.kind, key.id,  key.state,  how};
        if (const Key* replacement = isLeftToPartner ? nullptr : replacementOf(state, key)) {
            setReplacement(state, lost, *replacement);
        }
        change.put(std::move(lost));
    }
}

void recordReplacementFromPartner(Change& change, const Key& replacement)
{
    for (const auto& [id, key] : change.state().lostKeys()) {
        if (key.owner == replacement.owner && !key.replaced) {
            LostKey replaced = key;
            setReplacement(change.state(), replaced, replacement);
            change.put(std::move(replaced));
        }
    }
}

void recordReinstatement(Change& change, const UserId& user)
{
    if (const LockOut* last = change.state().lastLockOut(user)) {
        LockOut ended = *last;
        ended.reinstated = change.now();
        ended.reinstatedBy = change.operatorName();
        change.put(std::move(ended));
    }
}

QSet<UserId> stillToConfirm(const SiteState& state, const LostKey& key)
{
    return unconfirmedOf(state, key) & whoIsOwed(state, key.owner, key.kind);
}

void recordConfirmations(Change& change, const KeyOwner& owner)
{
    for (const auto& [number, key] : change.state().lostKeys()) {
        if (key.awaited.isEmpty() || key.owner != owner) {
            continue;
        }
        LostKey revised = key;
        revised.awaited = unconfirmedOf(change.state(), key);
        if (revised.awaited.size() != key.awaited.size()) {
            change.put(std::move(revised));
        }
    }
}

api::ExposureView showExposure(const Ledger& ledger, const api::UserExposure& request)
{
    const SiteState& state = ledger.state();
    const User& user = findUser(ledger, request.user);
    api::ExposureView view{user.id, user.name};
    QSet<UserId> affected;
    for (const auto& [number, how] : keysExposedTo(state, user.id)) {
        const Key& key = *state.key(number);
        const QSet<UserId> others = othersIn(state, key.owner, user.id);
        view.keys.append({{api::idInViews(key.owner), state.nameOf(key.owner)},
                          keyIdText(key.id),
                          key.kind,
                          key.state,
                          how,
                          static_cast<int>(others.size())});
        affected.unite(others);
    }
    std::ranges::sort(view.keys, [](const api::ExposedKey& a, const api::ExposedKey& b) {
        return a.group.name != b.group.name ? comesBefore(a.group.name, b.group.name)
                                            : std::tie(a.state, a.kind, a.keyId) < std::tie(b.state, b.kind, b.keyId);
    });
    for (const Radio* use : earlierUsesOfHandsets(state, user.id)) {
        view.earlierUsers.append(state.user(use->user)->name);
    }
    view.earlierUsers.removeDuplicates();
    view.membersAffected = static_cast<int>(affected.size());
    return view;
}

// Tokens, the KMS and connections all go by the radio, so voiding the radios bars the user from each.
api::LockOutReport lockOutUser(Change& change, const api::UserLockOut& request)
{
    User user = findUser(change.ledger(), request.user);
    api::LockOutReport report;
    report.exposure = showExposure(change.ledger(), {user.id.text()});
    if (user.lockedOut) {
        change.describe(user.name, QString("%1 is locked out already.").arg(user.name));
        return report;
    }
    const Exposure exposure = exposureOf(change.state(), user.id);
    const KeysAtStake atStake = keysAtStake(change.state(), user.id);
    user.lockedOut = change.now();
    change.put(user);
    const int radios = voidRadiosOf(change, user.id);
    voidSecretsOf(change, user.id);
    shutOutEarlierUses(change, user.id);
    warnOfHandsetsPassedOn(change, user.id);
    revokeAndReplace(change, exposure);
    recordLockOut(change, user, radios, atStake);

    if (const QStringList& earlier = report.exposure.earlierUsers; !earlier.isEmpty()) {
        change.warn(QString("%1 had that handset before, and it may still have their keys. Those are replaced too.")
                        .arg(listed(earlier, earlier.size())));
    }
    if (radios > 1) {
        change.warn(
            QString("All %1 radios of %2 are shut out, since they share their keys.").arg(radios).arg(user.name));
    }
    for (const InterworkingRecord* record : change.state().interworkingRecordsOf(user.id)) {
        if (record->radio != RadioNumber()) {
            change.warn(QString("The radio has the InterKMRec %1, which only the other system can revoke.")
                            .arg(record->secondaryId));
        }
    }
    for (const auto& [group, emergency] : change.state().emergencies()) {
        if (exposure.groups.contains(groupsKeying(change.state(), group).first()) ||
            exposure.regroups.contains(group)) {
            change.warn(QString(emergency.mode == EmergencyMode::Clear
                                    ? "%1 is in clear, so the lost radio can still listen to it."
                                    : "%1 is in emergency, and changes its key all the same.")
                            .arg(change.state().nameOf(group)));
        }
    }
    change.describe(user.name, lockOutSentence(change.state(), report.exposure));
    return report;
}

void reinstateUser(Change& change, const api::UserReinstate& request)
{
    User user = findUser(change.ledger(), request.user);
    if (!user.lockedOut) {
        fail(ErrorCode::Conflict, QString("%1 is not locked out.").arg(user.name), "Check the name.");
    }
    if (const Instant end = Kms::endOfKeysIssuedBy(*user.lockedOut); change.now() < end) {
        change.warn(QString("Until %1 the lost radio has identity keys that open any key sealed to %2, should it get "
                            "hold of the message. A new user with another ID is safer.")
                        .arg(timeText(end), user.name));
    }
    user.lockedOut.reset();
    change.put(user);
    recordReinstatement(change, user.id);
    change.describe(user.name, QString("%1 is reinstated, and needs a new enrolment or password.").arg(user.name));
}

} // namespace muster::site
