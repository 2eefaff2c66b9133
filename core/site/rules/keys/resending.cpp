#include "site/rules/keys/resending.h"

#include "model/membership.h"
#include "model/owed.h"
#include "site/ledger/lookup.h"
#include "site/rules/keys/holdings.h"

namespace muster::site {
namespace {

QList<GroupId> groupsToResend(const Change& change, const QString& group, const User* user)
{
    if (!group.isEmpty()) {
        return {findGroupOrRegroup(change.ledger(), group)};
    }
    QList<GroupId> groups = change.state().groupsOf(user->id);
    for (const Regroup* regroup : regroupsOf(change.state(), user->id)) {
        groups.append(regroup->id);
    }
    return groups;
}

// Returns whether there was anything to send again.
bool outdate(Change& change, const Radio& radio, const GroupId& id, bool takenToo)
{
    const SiteState& state = change.state();
    const Regroup* regroup = state.regroup(id);
    QList<KeyNumber> keys = owedInGroup(state, radio, regroup != nullptr ? regroup->keyGroup() : id).give;
    if (regroup != nullptr) {
        keys += owedInRegroup(state, radio, *regroup).give;
    }
    bool any = false;
    for (const KeyNumber key : std::as_const(keys)) {
        if (const Holding* holding = state.holding(key, radio.number);
            holding != nullptr && (takenToo || holding->state < HoldingState::Acknowledged)) {
            markOutdated(change, *holding);
            any = true;
        }
    }
    return any;
}

} // namespace

void resendKeys(Change& change, const api::KeyResend& request)
{
    if (request.user.isEmpty() && request.group.isEmpty()) {
        fail(ErrorCode::InvalidValue, "Neither a user nor a group was named.", "Name one, or both.");
    }
    const SiteState& state = change.state();
    const User* user = request.user.isEmpty() ? nullptr : &findUser(change.ledger(), request.user);
    const QList<GroupId> groups = groupsToResend(change, request.group, user);
    QSet<RadioNumber> radios;
    for (const GroupId& group : groups) {
        const QSet<UserId> members = membersOfEither(state, group);
        for (const UserId& member : user != nullptr ? QSet{user->id} & members : members) {
            for (const RadioNumber radio : state.radiosOf(member)) {
                if (change.ledger().presence().contains(radio) &&
                    outdate(change, *state.radio(radio), group, user != nullptr)) {
                    radios.insert(radio);
                }
            }
        }
    }
    const QString target = user != nullptr ? user->name : state.nameOf(groups.first());
    change.describe(target, radios.isEmpty()
                                ? QString("No connected radio of %1 has a key to be sent again. One that is off gets "
                                          "its keys when it returns.")
                                      .arg(target)
                                : QString("Keys go again to %1 of %2.").arg(counted(radios.size(), "radio"), target));
}

} // namespace muster::site
