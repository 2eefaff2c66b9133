#include "model/impact.h"

#include "model/membership.h"

namespace muster {
namespace {

template <typename Type>
const Type* as(const std::optional<Record>& record)
{
    return record ? &std::get<Type>(*record) : nullptr;
}

struct ImpactOfEdit {
    const SiteState& state;
    const Edit& edit;
    Impact& impact;
    QSet<UserId>& withRadiosChanged;

    /// A kind of record that is not named below has none.
    void operator()(const auto& /*record*/) const {}

    void operator()(const User& user) const
    {
        impact.reprofiled.insert(user.id);
        withRadiosChanged.insert(user.id);
    }

    void operator()(const Radio& radio) const
    {
        withRadiosChanged.insert(radio.user);
        for (const Radio* other :
             radio.isEnrolled() ? QList<const Radio*>() : state.radiosWithClientId(radio.clientId)) {
            withRadiosChanged.insert(other->user);
        }
        if (!edit.after || radio.isVoid) {
            impact.barred.insert(radio.number);
        }
        // Delivery looks at that user's sessions, and ends those that rest on a token from before the binding.
        if (const Radio* before = as<Radio>(edit.before); before != nullptr && radio.isBound && !before->isBound) {
            impact.barred.insert(radio.number);
            impact.reprofiled.insert(radio.user);
        }
    }

    void operator()(const Group& group) const
    {
        impact.reshaped.insert(group.id);
        impact.reprofiled.unite(state.membersOf(group.id));
        // A temporary group's document has the highest priority of its constituents.
        if (const Regroup* holding = state.regroupHolding(group.id);
            holding != nullptr && holding->isTemporaryGroup()) {
            impact.reprofiled.unite(membersOf(state, *holding));
        }
    }

    void operator()(const Membership& membership) const
    {
        impact.reshaped.insert(membership.group);
        impact.reprofiled.insert(membership.user);
    }

    void operator()(const Regroup& regroup) const
    {
        impact.reshaped.insert(regroup.id);
        for (const Regroup* version : {as<Regroup>(edit.before), as<Regroup>(edit.after)}) {
            if (version != nullptr) {
                impact.shown.unite({version->groups.begin(), version->groups.end()});
            }
            if (version != nullptr && version->isTemporaryGroup()) {
                impact.reprofiled.unite(membersOf(state, *version));
            }
        }
    }

    void operator()(const Key& key) const
    {
        const Key* before = as<Key>(edit.before);
        if (key.kind == KeyKind::Csk) {
            if (before == nullptr) {
                impact.rekeyed.insert(KeyOwner::allCsks());
            }
            return;
        }
        impact.shown.insert(key.owner);
        if (edit.after && (before == nullptr || (before->state != key.state && key.state != KeyState::Expired) ||
                           before->isLive() != key.isLive() || before->edition != key.edition ||
                           before->exposed != key.exposed || before->retired != key.retired)) {
            impact.rekeyed.insert(key.owner);
        }
        if (before != nullptr && before->checkRound != key.checkRound) {
            impact.checked.insert(key.owner);
        }
    }

    void operator()(const Holding& holding) const
    {
        showOwnerOf(holding.key);
        if (const Key* key = state.key(holding.key);
            key != nullptr && edit.after && holding.edition == Holding::outdated) {
            impact.resent.insert(key->owner);
        }
    }

    void operator()(const Export& made) const { showOwnerOf(made.key); }
    void operator()(const Alert& alert) const { impact.shown.insert(groupShowing(state, alert)); }
    void operator()(const Operator& /*person*/) const { impact.operatorsChanged = true; }
    void operator()(const MbmsBearer& /*bearer*/) const { impact.bearersChanged = true; }

    // Delivery looks at that user's sessions, and ends those that rest on the sign-in.
    void operator()(const UserSignIn& signIn) const
    {
        if (signIn.isEnded) {
            impact.reprofiled.insert(signIn.user);
        }
    }

    void operator()(const StartUp& startUp) const { impact.shownUsers.insert(startUp.user); }
    void operator()(const PartnerContact& contact) const { (*this)(Partner{contact.domain}); }

    void operator()(const RadioConnection& connected) const
    {
        const RadioConnection* before = as<RadioConnection>(edit.before);
        if (const Radio* radio = state.radio(connected.radio);
            radio != nullptr && before != nullptr && edit.after &&
            (before->affiliations != connected.affiliations || before->groups != connected.groups)) {
            impact.shownUsers.insert(radio->user);
            for (const GroupId& group : (before->affiliations - connected.affiliations) +
                                            (connected.affiliations - before->affiliations) +
                                            (before->groups - connected.groups) + (connected.groups - before->groups)) {
                impact.shown.insert(group);
            }
        }
    }

    void operator()(const Partner& partner) const
    {
        for (const Regroup* regroup : temporaryGroupsOf(state)) {
            if (regroup->primary() == partner.domain || !state.relaysOf(regroup->id).isEmpty()) {
                impact.shown.insert(regroup->id);
            }
        }
    }

    // The documents of a temporary group and of its constituents list all the constituents.
    void operator()(const Relay& relay) const
    {
        impact.shown.insert(relay.regroup);
        if (!edit.before || !edit.after) {
            impact.reshaped.insert(relay.regroup);
            impact.reprofiled.unite(membersOfEither(state, relay.regroup));
        }
    }

    void operator()(const Emergency& emergency) const
    {
        impact.shown.insert(emergency.group);
        for (const GroupId& held : groupsKeying(state, emergency.group)) {
            impact.shown.insert(held);
        }
        // The group's document says whether it is in clear.
        if (emergency.mode == EmergencyMode::Clear) {
            impact.reprofiled.unite(state.membersOf(emergency.group));
        }
    }

    void showOwnerOf(KeyNumber number) const
    {
        if (const Key* key = state.key(number); key != nullptr && key->kind != KeyKind::Csk) {
            impact.shown.insert(key->owner);
        }
    }
};

// Where an alert that has outlived its group shows now, and where it can have shown before those groups were reshaped:
// in one of them, in another of its member's groups or, if its member had none, in the group with the first ID.
QSet<KeyOwner> groupsThatMayShow(const SiteState& state, const Alert& alert, const QSet<KeyOwner>& reshaped)
{
    GroupId first;
    for (const auto& [id, group] : state.groups()) {
        if (!reshaped.contains(id) && (first.isNull() || id.text() < first.text())) {
            first = id;
        }
    }
    QList<GroupId> groups = state.groupsOf(alert.user) + QList{first, groupShowing(state, alert)};
    groups.removeAll(GroupId());
    return {groups.cbegin(), groups.cend()};
}

} // namespace

Impact::Impact(const SiteState& state, const std::vector<Edit>& edits)
{
    QSet<UserId> withRadiosChanged;
    for (const Edit& edit : edits) {
        std::visit(ImpactOfEdit{state, edit, *this, withRadiosChanged}, edit.record());
    }
    shownUsers.unite(reprofiled).unite(withRadiosChanged);
    for (const UserId& user : std::as_const(withRadiosChanged)) {
        for (const GroupId& group : state.groupsOf(user)) {
            shown.insert(group);
        }
    }
    shown.unite(reshaped);
    if (!reshaped.isEmpty()) {
        for (const Alert& alert :
             state.alertsWhere([&](const Alert& any) { return hasOutlivedItsGroup(state, any); })) {
            shown.unite(groupsThatMayShow(state, alert, reshaped));
        }
    }

    for (const auto& [id, regroup] : state.regroups()) {
        const auto restsOn = [&regroup](const QSet<KeyOwner>& groups) {
            return groups.contains(regroup.preconfigured()) ||
                   std::ranges::any_of(regroup.groups, [&](const GroupId& group) { return groups.contains(group); });
        };
        if (restsOn(reshaped)) {
            reshaped.insert(id);
        }
        if (restsOn(shown) || regroup.users.intersects(withRadiosChanged)) {
            shown.insert(id);
        }
    }
}

} // namespace muster
