#include "site/rules/keys/resending.h"

#include "documents/common/dialects.h"
#include "model/membership.h"
#include "model/owed.h"
#include "site/ledger/lookup.h"
#include "site/rules/keys/csks.h"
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

void resendToRadio(Change& change, RadioNumber radio)
{
    const SiteState& state = change.state();
    bool doubtsCsk = false;
    for (const KeyNumber number : state.keysSentTo(radio)) {
        const Key& key = *state.key(number);
        const Holding* holding = holdingInForce(state, key, radio);
        // A regroup's notice holds no MIKEY, and so is the same in every dialect.
        if (holding == nullptr || !key.isLive() || key.restsOnGmk()) {
            continue;
        }
        if (key.kind == KeyKind::Csk) {
            doubtsCsk = doubtsCsk || holding->state != HoldingState::Confirmed;
        } else {
            markOutdated(change, *holding);
        }
    }
    // A CSK is offered only once.
    if (doubtsCsk && change.ledger().presence().contains(radio)) {
        replaceCsksOf(change, radio);
    }
}

QStringList namesOfOwners(const SiteState& state, const QSet<KeyOwner>& owners)
{
    QStringList names;
    std::ranges::transform(owners, std::back_inserter(names), std::bind_front(&SiteState::nameOf, &state));
    names.sort();
    return names;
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

void resendInNewDialect(Change& change, const User& user)
{
    for (const RadioNumber radio : change.state().radiosOf(user.id)) {
        if (!change.state().radio(radio)->isVoid) {
            resendToRadio(change, radio);
        }
    }
}

void warnOfDialect(Change& change, Dialect dialect, const QList<UserId>& users)
{
    const SiteState& state = change.state();
    const documents::DialectRules& rules = documents::rulesOf(dialect);
    QSet<KeyOwner> unreadable;
    QSet<KeyOwner> exported;
    for (const UserId& user : users) {
        for (const GroupId& group : state.groupsOf(user)) {
            if (!rules.readsDraftFormat && state.group(group)->format == GroupFormat::Draft) {
                unreadable.insert(group);
            }
        }
        for (const KeyNumber number : state.keysExportedTo(user)) {
            if (const Key& key = *state.key(number); key.isLive()) {
                exported.insert(key.owner);
            }
        }
    }
    if (!rules.usesTransportKeys && !users.isEmpty()) {
        change.warn(QString("In the %1 dialect an access token alone gets a user's identity keys from the KMS, and "
                            "only TLS protects them.")
                        .arg(nameOf(dialect)));
    }
    if (rules.style.uidForm != mikey::UidForm::Raw && !users.isEmpty()) {
        change.warn(QString("The %1 dialect has identity keys of its own. A radio that holds others opens no key until "
                            "it has fetched them from the KMS again.")
                        .arg(nameOf(dialect)));
    }
    if (!unreadable.isEmpty()) {
        change.warn(QString("A radio of the %1 dialect cannot read keys in the draft format, as those of %2 are.")
                        .arg(nameOf(dialect), listed(namesOfOwners(state, unreadable))));
    }
    if (!exported.isEmpty()) {
        change.warn(QString("Export the keys of %1 again: the earlier file is in the old dialect.")
                        .arg(listed(namesOfOwners(state, exported))));
    }
}

} // namespace muster::site
