#include "site/rules/regroups/hosting.h"

#include "base/attempt.h"
#include "model/membership.h"
#include "model/text.h"
#include "site/ledger/lookup.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/regroups/regroups.h"
#include "site/rules/users/lock_out.h"

namespace muster::site {
namespace {

const Key* keyWithId(const SiteState& state, const KeyOwner& owner, mikey::KeyId id)
{
    const QList<const Key*> keys = state.keysOf(owner);
    const auto found = std::ranges::find(keys, id.value(), &Key::id);
    return found != keys.end() ? *found : nullptr;
}

void requireKeyOf(const Change& change, const GroupId& regroup, const mikey::OpenedMessage& key)
{
    const std::string name = "Key " + key.keyId.toHex();
    if (!key.keyId.hasPurpose(mikey::Purpose::Gmk) ||
        std::ranges::count(key.parameters.groupIds, regroup.utf8()) == 0) {
        throw Error(ErrorCode::InvalidKey, name + " is no GMK of that temporary group.");
    }
    if (key.revoked) {
        return;
    }
    const Key* known = keyWithId(change.state(), regroup, key.keyId);
    if (known != nullptr && !known->isLiveOrSuperseded()) {
        throw Error(ErrorCode::RevokedKey, name + " has been revoked or has expired there.");
    }
    if (known != nullptr ? secretOf(change.ledger(), *known).key != key.key
                         : change.state().isKeyIdTaken(key.keyId.value())) {
        throw Error(ErrorCode::DuplicateKey, name + " has the ID of another key there.");
    }
}

void keepKey(Change& change, const GroupId& regroup, const mikey::OpenedMessage& given, KeyState state)
{
    const Key* known = keyWithId(change.state(), regroup, given.keyId);
    if (known == nullptr) {
        Key key = nextKey(change, regroup, KeyKind::Gmk, given.keyId.value());
        key.state = state;
        key.dated = given.parameters.activation.value_or(dateForActiveKey(change, regroup));
        key.activates = state == KeyState::Scheduled ? *key.dated : change.now();
        key.expires = given.parameters.expiry;
        putKey(change, key, given.key, given.rand);
        recordReplacementFromPartner(change, key);
        return;
    }
    Key key = *known;
    key.edition += key.expires != given.parameters.expiry || !key.isLive() ? 1 : 0;
    if (key.edition != known->edition || key.state != state) {
        key.state = state;
        key.ended.reset();
        key.retired = false;
        key.expires = given.parameters.expiry;
        change.put(key);
    }
}

// The two clocks may differ, so a key that has taken over on either side counts as active.
void takeKeys(Change& change, const GroupId& regroup, const std::vector<mikey::OpenedMessage>& keys)
{
    const SiteState& state = change.state();
    const mikey::OpenedMessage* active = nullptr;
    const mikey::OpenedMessage* next = nullptr;
    QList<const Key*> revoked;
    for (const mikey::OpenedMessage& key : keys) {
        requireKeyOf(change, regroup, key);
        const Key* known = keyWithId(state, regroup, key.keyId);
        if (key.revoked) {
            revoked.append(known);
        } else if (key.parameters.activation > std::max(change.now(), key.time) &&
                   (known == nullptr || known->state != KeyState::Active)) {
            next = &key;
        } else if (active == nullptr || key.parameters.activation >= active->parameters.activation) {
            active = &key;
        }
    }
    const auto isListed = [&](const Key* key) {
        return std::ranges::any_of(std::array{active, next}, [key](const mikey::OpenedMessage* listed) {
            return listed != nullptr && listed->keyId.value() == key->id;
        });
    };
    if (const Key* successor = state.scheduledKey(regroup); successor != nullptr && !isListed(successor)) {
        withdrawSuccessor(change, regroup);
    }
    for (const Key* key : state.keysOf(regroup)) {
        if (revoked.contains(key) && key->isLiveOrSuperseded()) {
            endKey(change, *key, KeyState::Revoked, change.now());
        } else if (key->state == KeyState::Active && (active == nullptr || active->keyId.value() != key->id)) {
            endKey(change, *key, key->exposed == Remedy::Revoke ? KeyState::Revoked : KeyState::Superseded,
                   change.now());
        }
    }
    for (const auto& [key, itsState] : {std::pair(active, KeyState::Active), {next, KeyState::Scheduled}}) {
        if (key != nullptr) {
            keepKey(change, regroup, *key, itsState);
        }
    }
}

Regroup hostedRegroup(const Change& change, const Partner& primary, const documents::GmopRequest& notification)
{
    const GroupId& id = notification.mark.temporaryGroup;
    if (const Regroup* known = change.state().liveRegroup(id)) {
        return *known;
    }
    const Outcome<QString> name = attempt([&] { return checkedName(notification.name); });
    return {.id = id,
            .name = unusedGroupName(change.state(), name.ok() ? name.value() : primary.domain),
            .kind = PartnerTemporaryGroup{primary.domain},
            .service = notification.service,
            .created = change.now(),
            .createdBy = primary.domain};
}

} // namespace

void requireMayJoin(const Ledger& ledger, const Partner& primary, const GroupId& group, const GroupId& temporaryGroup)
{
    const SiteState& state = ledger.state();
    if (!primary.shared.contains(group)) {
        fail(ErrorCode::NotFound, QString("It shares no such group with %1.").arg(primary.domain));
    }
    if (const Regroup* other = state.regroupHolding(group); other != nullptr && other->id != temporaryGroup) {
        fail(ErrorCode::Forbidden, "The group is already regrouped there.");
    }
    const Regroup* known = state.regroup(temporaryGroup);
    const bool isFree = known != nullptr ? known->primary() == primary.domain : isFreeId(ledger, temporaryGroup.text());
    if (temporaryGroup.host() != primary.domain || !isFree) {
        fail(ErrorCode::Forbidden, "The temporary group's ID is of another domain, or is taken there.");
    }
}

void takeNotification(Change& change, const Partner& primary, const GroupId& group,
                      const documents::GmopRequest& notification, const std::vector<mikey::OpenedMessage>& keys)
{
    requireMayJoin(change.ledger(), primary, group, notification.mark.temporaryGroup);
    Regroup regroup = hostedRegroup(change, primary, notification);
    if (regroup.groups.contains(group)) {
        change.describe(regroup.name, QString("%1 changes the keys of %2.").arg(primary.domain, regroup.name));
    } else {
        regroup.groups.append(group);
        change.put(regroup);
        change.describe(regroup.name,
                        QString("%1 joins %2 to %3.").arg(primary.domain, change.state().nameOf(group), regroup.name));
    }
    takeKeys(change, regroup.id, keys);
}

void leaveHostedRegroup(Change& change, Regroup regroup, const GroupId& group)
{
    if (regroup.groups == QList{group}) {
        dissolveRegroup(change, regroup);
        return;
    }
    // The primary learns of it, and replaces the key without being asked.
    regroup.groups.removeOne(group);
    change.put(regroup);
    change.describe(regroup.name, QString("%1 loses %2.").arg(regroup.name, change.state().nameOf(group)));
}

std::vector<documents::SharedGroups::Group> groupsSharedWith(const SiteState& state, const Partner& partner)
{
    std::vector<documents::SharedGroups::Group> groups;
    for (const GroupId& id : partner.shared) {
        const Regroup* regroup = state.regroupHolding(id);
        const bool isItsOwn = regroup != nullptr && regroup->primary() == partner.domain;
        groups.push_back({id, state.nameOf(id), static_cast<int>(state.membersOf(id).size()),
                          isItsOwn ? regroup->id : GroupId(), regroup != nullptr && !isItsOwn});
    }
    std::ranges::sort(groups, std::less{}, &documents::SharedGroups::Group::id);
    return groups;
}

std::vector<documents::NewKeyRequest> wishesFor(const SiteState& state, const Partner& primary)
{
    std::vector<documents::NewKeyRequest> wishes;
    for (const Regroup* regroup : temporaryGroupsOf(state)) {
        documents::NewKeyRequest wish{regroup->id};
        for (const Key* key : exposedKeysOf(state, regroup->id)) {
            wish.keys.emplace_back(key->id);
            wish.remedy = std::max(wish.remedy, *key->exposed);
        }
        if (regroup->primary() == primary.domain && !wish.keys.empty()) {
            wishes.push_back(std::move(wish));
        }
    }
    return wishes;
}

} // namespace muster::site
