#include "site/rules/users/locked_out_ids.h"

#include "model/text.h"

namespace muster::site {
namespace {

const LockOut* lockOutInForce(const SiteState& state, const UserId& id)
{
    const LockOut* last = state.lastLockOut(id);
    return last != nullptr && !last->reinstated ? last : nullptr;
}

QString stillLockedOut(const LockOut& lockOut)
{
    return QString("The ID %1 is still locked out, as that of %2 since %3.")
        .arg(lockOut.user.text(), lockOut.name, timeText(lockOut.time));
}

} // namespace

void keepIdsLockedOut(Change& change, const User& user)
{
    const SiteState& state = change.state();
    for (const Service service : allServices) {
        const UserId& id = user.idFor(service);
        if (lockOutInForce(state, id) != nullptr) {
            continue;
        }
        const LockOut* last = state.lastLockOut(id);
        const LockOut* own = lockOutInForce(state, user.id);
        change.put(LockOut{.user = id,
                           .ordinal = last != nullptr ? last->ordinal + 1 : 1,
                           .name = id == user.id ? user.name : QString("%1 (%2)").arg(user.name, nameOf(service)),
                           .time = *user.lockedOut,
                           .madeBy = own != nullptr ? own->madeBy : change.operatorName()});
    }
}

void inheritLockOut(Change& change, User& user)
{
    const LockOut* latest = nullptr;
    for (const Service service : allServices) {
        const LockOut* lockOut = lockOutInForce(change.state(), user.idFor(service));
        if (lockOut != nullptr && (latest == nullptr || latest->time < lockOut->time)) {
            latest = lockOut;
        }
    }
    if (latest != nullptr) {
        user.lockedOut = latest->time;
        change.warn(QString("%1 So %2 gets no key until it is reinstated.").arg(stillLockedOut(*latest), user.name));
    }
}

void requireNotLockedOut(const SiteState& state, const UserId& id)
{
    if (const LockOut* lockOut = lockOutInForce(state, id)) {
        fail(ErrorCode::Forbidden, stillLockedOut(*lockOut),
             "Choose another. To free it, add a user with that ID, reinstate it, and delete it.");
    }
}

void recordReinstatement(Change& change, const User& user)
{
    for (const Service service : allServices) {
        if (const LockOut* lockOut = lockOutInForce(change.state(), user.idFor(service))) {
            LockOut ended = *lockOut;
            ended.reinstated = change.now();
            ended.reinstatedBy = change.operatorName();
            change.put(std::move(ended));
        }
    }
}

} // namespace muster::site
