#include "site/rules/keys/relaying.h"

#include "base/attempt.h"
#include "model/text.h"
#include "site/rules/keys/rekeying.h"

namespace muster::site {
namespace {

void moveRelay(Change& change, Relay relay, HoldingState state, const Reason& reason = {})
{
    relay.state = state;
    relay.reason = reason;
    relay.since = change.now();
    change.put(relay);
}

// The partner has lost the key, and with it any wish to have it revoked.
void startAfresh(Change& change, Relay relay)
{
    const QString name = change.state().nameOf(relay.regroup);
    change.describe(name,
                    QString("%1 has lost the key of %2, which is revoked and replaced.").arg(relay.title(), name));
    revokeAndReplace(change, {.groups = {relay.regroup}});
    relay.given.clear();
    moveRelay(change, std::move(relay), HoldingState::Sent);
}

} // namespace

void addRelays(Change& change, const Regroup& regroup, const QList<PartnerGroup>& groups)
{
    for (const PartnerGroup& group : groups) {
        const QList<const Key*> keys = change.state().keysOf(regroup.id);
        const auto live = std::ranges::find_if(keys, &Key::isLive);
        const KeyNumber first = live != keys.end() ? (*live)->number : KeyNumber{keys.last()->number.value + 1};
        moveRelay(change, {regroup.id, group.id, group.partner, group.name, first}, HoldingState::Pending);
    }
}

void markRelaySent(Change& change, Relay relay)
{
    if (relay.state == HoldingState::Pending || relay.state == HoldingState::Relayed) {
        moveRelay(change, std::move(relay), HoldingState::Sent);
    } else {
        change.put(std::move(relay)); // The custody record takes the keys that leave from this edit.
    }
}

void markRelayed(Change& change, Relay relay, const Owed& owed)
{
    relay.given = owed.give;
    relay.withdrawn = owed.withdraw;
    relay.editions = owed.editions;
    moveRelay(change, std::move(relay), HoldingState::Relayed);
}

void markRelayRefused(Change& change, Relay relay, const Reason& reason)
{
    if (relay.state != HoldingState::Rejected) {
        change.describe(change.state().nameOf(relay.regroup),
                        QString("%1 is out of %2: %3.")
                            .arg(relay.title(), change.state().nameOf(relay.regroup), inEnglish(reason)));
        revokeAndReplace(change, {.groups = {relay.regroup}});
        relay.given.clear();
        moveRelay(change, std::move(relay), HoldingState::Rejected, reason);
    }
}

void markRelayReadmitted(Change& change, Relay relay)
{
    if (relay.state == HoldingState::Rejected) {
        const QString name = change.state().nameOf(relay.regroup);
        change.describe(name, QString("%1 returns to %2.").arg(relay.title(), name));
        moveRelay(change, std::move(relay), HoldingState::Pending);
    }
}

void recordOfferedGroups(Change& change, const Partner& partner, const documents::SharedGroups& account)
{
    const SiteState& state = change.state();
    QSet<GroupId> offered;
    for (const documents::SharedGroups::Group& given : account.groups) {
        const Outcome<QString> name = attempt([&] { return checkedName(given.name); });
        const PartnerGroup group{given.id, partner.domain, name.ok() ? name.value() : given.id.userPart(),
                                 given.memberCount};
        const PartnerGroup* known = state.partnerGroup(group.id);
        if (group.id.host() == partner.domain && (known == nullptr || *known != group)) {
            change.put(group);
        }
        offered.insert(group.id);
    }
    for (const auto groups = state.partnerGroups(); const auto& [id, group] : groups) {
        if (group.partner == partner.domain && !offered.contains(id)) {
            change.erase(group);
        }
    }
}

Differences compareWith(Change& change, const Partner& partner, const documents::SharedGroups& account)
{
    const SiteState& state = change.state();
    Differences differences;
    for (const documents::SharedGroups::Group& group : account.groups) {
        if (!group.temporaryGroup.isNull() && state.relay(group.temporaryGroup, group.id) == nullptr) {
            differences.stale.append(documents::XcapPath::regroupMark(group.id, group.temporaryGroup));
        }
    }
    for (const auto& [id, relay] : state.relays()) {
        if (relay.partner != partner.domain) {
            continue;
        }
        const auto group = std::ranges::find(account.groups, relay.group, &documents::SharedGroups::Group::id);
        const bool isShared = group != account.groups.end();
        if (const PartnerGroup* offered = state.partnerGroup(relay.group);
            offered != nullptr && offered->name != relay.name) {
            Relay renamed = relay;
            renamed.name = offered->name;
            change.put(renamed);
        }
        if (relay.state == HoldingState::Rejected) {
            if (isShared && !group->isTaken) {
                differences.worthAnotherTry.append(id);
            }
        } else if (!isShared && relay.state != HoldingState::Pending) {
            markRelayRefused(change, relay, {ReasonCode::NoLongerShared, {partner.domain}});
        } else if (isShared && !relay.given.isEmpty() && group->temporaryGroup != relay.regroup) {
            startAfresh(change, relay);
        }
    }
    return differences;
}

void grantWish(Change& change, const Partner& partner, const documents::NewKeyRequest& wish)
{
    const SiteState& state = change.state();
    if (std::ranges::none_of(state.relaysOf(wish.temporaryGroup), [&](const Relay* relay) {
            return relay->partner == partner.domain && relay->state != HoldingState::Rejected;
        })) {
        throw Error(ErrorCode::Forbidden, "The sender has no group in that temporary group.");
    }
    const bool revokes = wish.remedy == Remedy::Revoke;
    if (std::ranges::any_of(state.keysOf(wish.temporaryGroup), [&](const Key* key) {
            return (revokes ? key->isLiveOrSuperseded() : key->isLive()) &&
                   std::ranges::count(wish.keys, mikey::GmkId(key->id)) > 0;
        })) {
        (revokes ? revokeAndReplace : replaceKeys)(change, {.groups = {wish.temporaryGroup}});
        const QString name = state.nameOf(wish.temporaryGroup);
        change.describe(name, QString("%1 reports the key of %2 as exposed, and it is %3.")
                                  .arg(partner.domain, name, revokes ? "revoked and replaced" : "replaced"));
        return;
    }
    // The partner names keys that have been replaced, as after a restore from a backup.
    for (const Relay* relay : state.relaysOf(wish.temporaryGroup)) {
        if (relay->partner == partner.domain && relay->state == HoldingState::Relayed) {
            change.describe(state.nameOf(relay->regroup), QString("%1 is behind, and is sent the keys of %2 again.")
                                                              .arg(partner.domain, state.nameOf(relay->regroup)));
            markRelaySent(change, *relay);
        }
    }
}

} // namespace muster::site
