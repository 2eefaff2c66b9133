#include "model/subjects.h"

#include "model/site_state.h"

namespace muster {
namespace {

struct SubjectsOfEdit {
    const SiteState& state;
    const Edit& edit;
    QSet<QString>& subjects;

    void add(const auto&... ids) const { (subjects.insert(ids.text()), ...); }

    /// A kind of record that is not named below has none.
    void operator()(const auto& /*record*/) const {}

    void operator()(const User& user) const { add(user.id); }
    void operator()(const Radio& radio) const { add(radio.user); }
    void operator()(const Group& group) const { add(group.id); }
    void operator()(const Membership& membership) const { add(membership.group, membership.user); }
    void operator()(const Emergency& emergency) const { add(emergency.group); }
    void operator()(const Alert& alert) const { add(alert.group, alert.user); }
    void operator()(const Alarm& alarm) const { add(alarm.user); }
    void operator()(const Export& made) const { addIfKnown(made.key, made.user); }
    void operator()(const Relay& relay) const { add(relay.regroup, relay.group); }
    void operator()(const InterworkingRecord& record) const { add(record.user); }
    void operator()(const UserSignIn& signIn) const { add(signIn.user); }
    void operator()(const PartnerGroup& group) const { add(group.id); }

    void operator()(const Plan& plan) const
    {
        for (const UserId& user : plan.users) {
            add(user);
        }
        for (const GroupId& group : plan.groups) {
            add(group);
        }
        if (!plan.preconfigured.isNull()) {
            add(plan.preconfigured);
        }
    }

    // The groups that became shared, or stopped being so.
    void operator()(const Partner& partner) const
    {
        const QSet<GroupId> before =
            edit.before && edit.after ? std::get<Partner>(*edit.before).shared : QSet<GroupId>();
        for (const GroupId& group : (before | partner.shared) - (before & partner.shared)) {
            add(group);
        }
    }

    void operator()(const Key& key) const
    {
        if (key.kind != KeyKind::Csk) {
            add(key.owner.servedGroup().isNull() ? key.owner : KeyOwner(key.owner.servedGroup()));
        } else if (const Radio* radio = state.radio(key.owner.radio())) {
            add(radio->user);
        }
    }

    void operator()(const Holding& holding) const
    {
        if (const Radio* radio = edit.after ? state.radio(holding.radio) : nullptr) {
            addIfKnown(holding.key, radio->user);
        }
    }

    // Those who came or went.
    void operator()(const Regroup& regroup) const
    {
        const Regroup before = edit.before && edit.after ? std::get<Regroup>(*edit.before) : Regroup();
        add(regroup.id);
        for (const UserId& user : (before.users | regroup.users) - (before.users & regroup.users)) {
            add(user);
        }
        for (const GroupId& group : before.groups + regroup.groups) {
            if (before.groups.contains(group) != regroup.groups.contains(group)) {
                add(group);
            }
        }
    }

    void addIfKnown(KeyNumber number, const UserId& user) const
    {
        if (const Key* key = state.key(number)) {
            add(key->owner, user);
        }
    }
};

} // namespace

QSet<QString> subjectsOf(const SiteState& state, const std::vector<Edit>& edits)
{
    QSet<QString> subjects;
    for (const Edit& edit : edits) {
        std::visit(SubjectsOfEdit{state, edit, subjects}, edit.record());
    }
    return subjects;
}

QSet<QString> keyIdsOf(const SiteState& state, const std::vector<Edit>& edits)
{
    QSet<QString> ids;
    for (const Edit& edit : edits) {
        const Key* key = std::get_if<Key>(&edit.record());
        if (const auto* holding = std::get_if<Holding>(&edit.record())) {
            key = state.key(holding->key);
        } else if (const auto* made = std::get_if<Export>(&edit.record())) {
            key = state.key(made->key);
        } else if (const auto* lost = std::get_if<LostKey>(&edit.record())) {
            ids.insert(keyIdText(lost->id));
        }
        if (key != nullptr) {
            ids.insert(keyIdText(key->id));
        }
    }
    return ids;
}

} // namespace muster
