#include "site/rules/users/lock_out.h"

#include "model/exposure.h"
#include "model/membership.h"
#include "model/name_order.h"
#include "model/radio_use.h"
#include "site/ledger/lookup.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/kms/kms.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/locked_out_ids.h"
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
    lost.replacementId = replacement.id;
    lost.replaced = replacement.activates;
    lost.memberCount = static_cast<int>(whoIsOwed(state, lost.owner, lost.kind).size());
}

QSet<UserId> othersIn(const SiteState& state, const KeyOwner& group, const UserId& user)
{
    QSet<UserId> others = membersOfEither(state, group);
    others.removeIf([&](const UserId& member) { return member == user || state.user(member)->lockedOut; });
    return others;
}

/// Each with its state before the lock-out, and how the user may have it.
using KeysAtStake = QList<std::pair<Key, std::optional<ExposedBy>>>;

KeysAtStake keysAtStake(const SiteState& state, const UserId& user, Instant now)
{
    const std::map<KeyNumber, ExposedBy> exposed = keysExposedTo(state, user, now);
    KeysAtStake keys;
    for (const auto& [number, key] : state.keys()) {
        if (const auto found = exposed.find(number); found != exposed.end()) {
            keys.append({key, found->second});
        } else if (key.isLiveOrSuperseded()) {
            keys.append({key, std::nullopt});
        }
    }
    return keys;
}

// Call it once the keys have been revoked and replaced.
QList<LostKey> recordLockOut(Change& change, const User& user, int radios, const KeysAtStake& before)
{
    const SiteState& state = change.state();
    const LockOut* last = state.lastLockOut(user.id);
    const int ordinal = last != nullptr ? last->ordinal + 1 : 1;
    change.put(LockOut{user.id, ordinal, user.name, change.now(), change.operatorName(), radios});

    QList<LostKey> recorded;
    for (const auto& [key, how] : before) {
        if (!how && state.key(key.number)->state != KeyState::Revoked) {
            continue;
        }
        LostKey lost{user.id,  ordinal, key.number, key.owner, state.nameOf(key.owner),
                     key.kind, key.id,  key.state,  how};
        const bool isLeftToPartner = isKeyedByPartner(state, key.owner.group());
        if (const Key* replacement = isLeftToPartner ? nullptr : replacementOf(state, key)) {
            setReplacement(state, lost, *replacement);
        }
        change.put(lost);
        recorded.append(std::move(lost));
    }
    return recorded;
}

void describeLockOut(Change& change, const User& user, const QList<LostKey>& keys)
{
    const SiteState& state = change.state();
    int revoked = 0;
    int alongside = 0;
    int asked = 0;
    int earlier = 0;
    QSet<UserId> affected;
    QSet<UserId> stragglers;
    for (const LostKey& key : keys) {
        if (key.state == KeyState::Revoked) {
            ++earlier;
            stragglers.unite(stragglersOf(state, key, change.settledTime()));
        } else {
            ++(state.key(key.number)->state == KeyState::Revoked ? revoked : asked);
            alongside += key.how ? 0 : 1;
            affected.unite(othersIn(state, key.owner, user.id));
        }
    }
    QString sentence = user.name + " is locked out";
    if (revoked + asked > 0) {
        sentence += QString(", with %1 revoked and replaced for %2")
                        .arg(counted(revoked, "key"), counted(affected.size(), "other member"));
    }
    if (asked > 0) {
        sentence += QString(", and %1 more for a partner to replace").arg(asked);
    }
    if (earlier > 0) {
        sentence += QString(". It has %1 revoked earlier and still in use").arg(counted(earlier, "key"));
    }
    change.describe(user.name, sentence + (keys.isEmpty() ? ". It had no key that is still in use." : "."));
    if (alongside > 0) {
        change.warn(QString("That count includes %1 that it never had, since a group's keys are revoked together.")
                        .arg(counted(alongside, "key")));
    }
    if (!stragglers.isEmpty()) {
        QStringList names = namesOf(state, stragglers.values());
        std::ranges::sort(names, comesBefore);
        change.warn(QString("The lost radio can still hear %1, who may talk with a key that was revoked earlier.")
                        .arg(listed(names)));
    }
}

} // namespace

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

api::ExposureView showExposure(const Ledger& ledger, const api::UserExposure& request)
{
    const SiteState& state = ledger.state();
    const User& user = findUser(ledger, request.user);
    api::ExposureView view{user.id, user.name};
    QSet<UserId> affected;
    for (const auto& [number, how] : keysExposedTo(state, user.id, ledger.settledTime())) {
        const Key& key = *state.key(number);
        QSet<UserId> others = key.state == KeyState::Revoked ? whoMayTalkWith(state, key, ledger.settledTime())
                                                             : othersIn(state, key.owner, user.id);
        others.remove(user.id);
        view.keys.append({api::GroupRef{api::idInViews(key.owner), state.nameOf(key.owner)}, keyIdText(key.id),
                          key.kind, key.state, how, static_cast<int>(others.size())});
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
    const Exposure exposure = exposureOf(change.state(), user.id, change.settledTime());
    const KeysAtStake atStake = keysAtStake(change.state(), user.id, change.settledTime());
    user.lockedOut = change.now();
    change.put(user);
    const int radios = voidRadiosOf(change, user.id);
    voidSecretsOf(change, user.id);
    shutOutEarlierUses(change, user.id);
    warnOfHandsetsPassedOn(change, user.id);
    shutOut(change, exposure);
    describeLockOut(change, user, recordLockOut(change, user, radios, atStake));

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
    recordReinstatement(change, user);
    change.describe(user.name, QString("%1 is reinstated, and needs a new enrolment or password.").arg(user.name));
}

} // namespace muster::site
