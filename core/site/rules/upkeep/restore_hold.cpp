#include "site/rules/upkeep/restore_hold.h"

#include "model/membership.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/kms/kms.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/nodes/place.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/signed_in_radios.h"
#include "site/rules/users/user_secrets.h"

namespace muster::site {
namespace {

Exposure everyKeyOf(const SiteState& state)
{
    const QList<KeyOwner> others = otherOwnersOfKeys(state);
    Exposure exposure{.groups = {others.begin(), others.end()}};
    for (const auto& [id, group] : state.groups()) {
        exposure.groups.insert(id);
    }
    return exposure;
}

// The regroups, emergencies and alerts in the backup may have ended long ago.
void warnOfWhatResumes(Change& change)
{
    const SiteState& state = change.state();
    QStringList regroups;
    for (const auto& [id, regroup] : state.regroups()) {
        if (!regroup.ended) {
            regroups.append(regroup.name);
        }
    }
    if (regroups.sort(); !regroups.isEmpty()) {
        change.warn(
            QString("The regroups of the backup start again: %1. End those that are over.").arg(listed(regroups)));
    }
    if (!state.partners().empty()) {
        change.warn(QString("The %1 of the backup are trusted again. Remove any that was removed since.")
                        .arg(state.partners().size() == 1 ? "partner and its SPK" : "partners and their SPKs"));
    }
    for (const auto& [group, emergency] : state.emergencies()) {
        change.warn(
            QString(emergency.mode == EmergencyMode::Clear
                        ? "%1 was in clear, and its radios will talk unencrypted again. End its emergency first."
                        : "%1 was in emergency, and will be again until that is ended.")
                .arg(state.nameOf(group)));
    }
}

int voidEveryRadio(Change& change)
{
    requireApprovalOfAll(change);
    int radios = 0;
    for (const auto& [id, user] : change.state().users()) {
        radios += voidRadiosOf(change, id);
        voidSecretsOf(change, id);
    }
    change.warn("Enrol nobody who was locked out or deleted after the backup, and check the groups of those who were "
                "removed from any.");
    change.warn(QString("Until %1 a lost radio may have identity keys that open a key exported for its user.")
                    .arg(timeText(Kms::endOfKeysIssuedBy(change.now()))));
    return radios;
}

} // namespace

void putOnHold(Change& change, Instant knownUntil, Reason cause)
{
    Policy policy = change.state().policy();
    policy.restoredFrom = std::min(knownUntil, policy.restoredFrom.value_or(knownUntil));
    policy.holdCause = std::move(cause);
    change.put(policy);
    endEveryRadioConnection(change);
    for (const auto signIns = change.state().signIns(); const auto& [hash, signIn] : signIns) {
        change.erase(signIn);
    }
    for (auto partners = change.state().partners(); auto& [domain, partner] : partners) {
        // Only a restored site may be a second copy in the place of the first.
        if (policy.holdCause.isEmpty()) {
            partner.knownAt = noPlace;
            change.put(partner);
        }
    }
    const QString why = policy.holdCause.isEmpty()
                            ? QString("The site is restored from a backup of %1.").arg(timeText(knownUntil))
                            : inEnglish(policy.holdCause);
    change.describe(change.domain(), why + " It serves no radio until it is released.");
}

void requireReleased(const SiteState& state)
{
    if (state.policy().restoredFrom) {
        fail(ErrorCode::OnHold, "The site is on hold, and gives out no key until it is released.",
             "An administrator does that in the console, or with `musterctl site release`.");
    }
}

void releaseSite(Change& change, const api::SiteRelease& request)
{
    Policy policy = change.state().policy();
    if (!policy.restoredFrom) {
        fail(ErrorCode::Conflict, "The site is not on hold.", "It serves its radios already.");
    }
    if (!request.radios) {
        fail(ErrorCode::WrongCall, "A release must say whether to keep the radios or to enrol them anew.");
    }
    keepUnusedEnrolments(change, *policy.restoredFrom);
    const QString backup = timeText(*std::exchange(policy.restoredFrom, std::nullopt));
    policy.holdCause = {};
    // By the time, so that it also outranks the epochs that came after a backup.
    policy.epoch = std::max<qint64>(policy.epoch + 1, change.now().time_since_epoch().count());
    change.put(policy);
    const QString radios = request.radios == api::AfterRestore::EnrolAnew
                               ? counted(voidEveryRadio(change), "radio") + " must be enrolled anew"
                               : QString("it serves %1 again").arg(counted(change.state().radiosEnrolled(), "radio"));
    revokeAndReplace(change, everyKeyOf(change.state()));
    warnOfWhatResumes(change);
    change.describe(
        change.domain(),
        QString("The site, as it was at %1, is released. Every key is replaced, and %2.").arg(backup, radios));
}

} // namespace muster::site
