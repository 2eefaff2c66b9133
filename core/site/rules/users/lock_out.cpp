#include "site/rules/users/lock_out.h"

#include "model/membership.h"
#include "model/name_order.h"
#include "model/radio_use.h"
#include "site/ledger/lookup.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/kms/kms.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/lock_out_record.h"
#include "site/rules/users/outside_radios.h"
#include "site/rules/users/user_secrets.h"

namespace muster::site {
namespace {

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
