#pragma once

#include "model/records.h"

#include <QHash>

#include <map>
#include <unordered_map>

namespace muster {

/// The radios that are connected and authorised now, each with the groups whose keys it subscribes to.
using Presence = QHash<RadioNumber, QSet<GroupId>>;
/// By domain.
using PartnerContacts = QHash<QString, PartnerContact>;

/// Every record of a site, indexed. A pointer or reference to a record stays good, and follows changes to it, until
/// that record is erased. Finders return null for what is not there.
class SiteState {
public:
    struct Hasher {
        std::size_t operator()(const auto& key) const { return qHash(key); }
    };
    template <typename Id, typename Value>
    using Table = std::unordered_map<Id, Value, Hasher>;

    /// Each returns the record that was there before.
    std::optional<Record> put(Record record);
    std::optional<Record> erase(const Record& record);
    void undo(const Edit& edit);

    const Table<UserId, User>& users() const { return m_users; }
    const User* user(const UserId& id) const;
    /// By the ID for any of the services.
    const User* userWithAnyId(const UserId& id) const;
    /// Letter case aside. Names of users need not be unique.
    QList<UserId> usersNamed(const QString& name) const { return m_usersByName.values(name.toCaseFolded()); }

    const Radio* radio(RadioNumber number) const;
    /// One for each user who has had that device, oldest first.
    QList<const Radio*> radiosWithClientId(const QString& clientId) const;
    const Radio* radioOf(const UserId& user, const QString& clientId) const;
    const Radio* enrolledRadio(const QString& clientId) const;
    /// Void ones too, oldest first.
    QList<RadioNumber> radiosOf(const UserId& user) const { return m_radiosByUser.value(user); }
    qsizetype radiosEnrolled() const { return m_radiosEnrolled; }

    const Table<GroupId, Group>& groups() const { return m_groups; }
    const Group* group(const GroupId& id) const;
    QSet<UserId> membersOf(const GroupId& group) const { return m_membersByGroup.value(group); }
    /// In no order.
    QList<GroupId> groupsOf(const UserId& user) const { return m_groupsByUser.value(user); }
    bool isMember(const GroupId& group, const UserId& user) const;
    bool isReceiveOnly(const GroupId& group, const UserId& user) const { return m_receiveOnly.contains({group, user}); }
    /// One that is not there has the defaults.
    Membership membership(const GroupId& group, const UserId& user) const
    {
        return {group, user, isReceiveOnly(group, user), m_priorities.value({group, user})};
    }

    /// Ended ones too.
    const Table<GroupId, Regroup>& regroups() const { return m_regroups; }
    const Regroup* regroup(const GroupId& id) const;
    const Regroup* liveRegroup(const GroupId& id) const;
    /// The live regroup that has this group as a constituent.
    const Regroup* regroupHolding(const GroupId& group) const { return regroup(m_regroupByGroup.value(group)); }
    /// The group or live regroup of that name, letter case aside; or a null ID.
    GroupId groupNamed(const QString& name) const { return m_groupsByName.value(name.toCaseFolded()); }
    /// Of a group, a regroup, a partner's group or the owner of signalling keys; the ID itself if there is none.
    QString nameOf(const GroupId& id) const;

    const Table<KeyNumber, Key>& keys() const { return m_keys; }
    const Key* key(KeyNumber number) const;
    /// Oldest first.
    QList<const Key*> keysOf(const GroupId& owner) const { return m_keysByOwner.value(owner); }
    /// The newest in that state. With split keys it is the media key, unless `floor` is set.
    const Key* keyIn(KeyState state, const GroupId& owner, bool floor = false) const;
    const Key* activeKey(const GroupId& owner) const { return keyIn(KeyState::Active, owner); }
    const Key* scheduledKey(const GroupId& owner) const { return keyIn(KeyState::Scheduled, owner); }
    bool isKeyIdTaken(quint32 id) const { return m_keyIds.contains(id); }

    const Holding* holding(KeyNumber key, RadioNumber radio) const;
    const Table<RadioNumber, Holding>& holdingsOf(KeyNumber key) const;
    QList<KeyNumber> keysSentTo(RadioNumber radio) const { return m_keysByRadio.value(radio); }

    const Export* exported(KeyNumber key, const UserId& user) const;
    const Table<UserId, Export>& exportsOf(KeyNumber key) const;
    QList<KeyNumber> keysExportedTo(const UserId& user) const;

    const Table<GroupId, Emergency>& emergencies() const { return m_emergencies; }
    const Emergency* emergency(const GroupId& group) const;
    const Alert* alert(const GroupId& group, const UserId& user) const;
    /// Those for which the condition holds, oldest first.
    QList<Alert> alertsWhere(const std::function<bool(const Alert&)>& condition) const;
    /// By name, letter case aside.
    const std::map<QString, Plan>& plans() const { return m_plans; }
    const Plan* plan(const QString& name) const;
    /// By user and ordinal.
    const std::map<std::pair<UserId, int>, LockOut>& lockOuts() const { return m_lockOuts; }
    const LockOut* lockOut(const UserId& user, int ordinal) const;
    const LockOut* lastLockOut(const UserId& user) const;
    /// By key, and then by lock-out.
    const std::map<LostKey::Id, LostKey>& lostKeys() const { return m_lostKeys; }
    /// By name, letter case aside.
    const std::map<QString, Operator>& operators() const { return m_operators; }
    const Operator* operatorNamed(const QString& name) const;
    const std::map<QString, Partner>& partners() const { return m_partners; }
    const Partner* partner(const QString& domain) const;
    const std::map<GroupId, PartnerGroup>& partnerGroups() const { return m_partnerGroups; }
    const PartnerGroup* partnerGroup(const GroupId& id) const;
    /// By regroup and group.
    const std::map<std::pair<GroupId, GroupId>, Relay>& relays() const { return m_relays; }
    const Relay* relay(const GroupId& regroup, const GroupId& group) const;
    QList<const Relay*> relaysOf(const GroupId& regroup) const;
    /// By TMGI.
    const std::map<QString, MbmsBearer>& bearers() const { return m_bearers; }
    bool hasMusiks() const { return m_musikCount > 0; }
    /// By user and secondary ID.
    const std::map<std::pair<UserId, QString>, InterworkingRecord>& interworkingRecords() const
    {
        return m_interworkingRecords;
    }
    QList<const InterworkingRecord*> interworkingRecordsOf(const UserId& user) const;
    const Policy& policy() const { return m_policy; }

    /// By URL.
    const std::map<QString, Node>& nodes() const { return m_nodes; }
    const Node* node(const QString& url) const;
    const Table<RadioNumber, RadioConnection>& radioConnections() const { return m_radioConnections; }
    const RadioConnection* radioConnection(RadioNumber radio) const;
    const Presence& presence() const { return m_presence; }
    const PartnerContacts& contacts() const { return m_contacts; }
    /// By the hash of the token.
    const std::map<QString, ConsoleSignIn>& signIns() const { return m_signIns; }
    const ConsoleSignIn* signIn(const QString& tokenHash) const;
    const UserSignIn* userSignIn(const QString& id) const;
    /// Ended ones too, in no order.
    QList<UserSignIn> userSignInsOf(const UserId& user) const;
    const Setting* setting(const QString& name) const;
    const StartUp* startUp(const UserId& user, const QString& clientId) const;
    QList<const StartUp*> startUpsOf(const UserId& user) const;

private:
    template <typename Type>
    std::optional<Record> take(const Type& record);
    std::optional<Record> take(const Membership& like);

    const User* stored(const User& like) const { return user(like.id); }
    const Radio* stored(const Radio& like) const { return radio(like.number); }
    const Group* stored(const Group& like) const { return group(like.id); }
    const Regroup* stored(const Regroup& like) const { return regroup(like.id); }
    const Key* stored(const Key& like) const { return key(like.number); }
    const Holding* stored(const Holding& like) const { return holding(like.key, like.radio); }
    const Export* stored(const Export& like) const { return exported(like.key, like.user); }
    const Emergency* stored(const Emergency& like) const { return emergency(like.group); }
    const Alert* stored(const Alert& like) const { return alert(like.group, like.user); }
    const Plan* stored(const Plan& like) const { return plan(like.name); }
    const LockOut* stored(const LockOut& like) const { return lockOut(like.user, like.ordinal); }
    const LostKey* stored(const LostKey& like) const;
    const Operator* stored(const Operator& like) const { return operatorNamed(like.name); }
    const Partner* stored(const Partner& like) const { return partner(like.domain); }
    const PartnerGroup* stored(const PartnerGroup& like) const { return partnerGroup(like.id); }
    const Relay* stored(const Relay& like) const { return relay(like.regroup, like.group); }
    const MbmsBearer* stored(const MbmsBearer& like) const;
    const InterworkingRecord* stored(const InterworkingRecord& like) const;
    const Policy* stored(const Policy& /*like*/) const { return &m_policy; }
    const Node* stored(const Node& like) const { return node(like.url); }
    const RadioConnection* stored(const RadioConnection& like) const { return radioConnection(like.radio); }
    const PartnerContact* stored(const PartnerContact& like) const;
    const ConsoleSignIn* stored(const ConsoleSignIn& like) const { return signIn(like.tokenHash); }
    const UserSignIn* stored(const UserSignIn& like) const { return userSignIn(like.id); }
    const Setting* stored(const Setting& like) const { return setting(like.name); }
    const StartUp* stored(const StartUp& like) const { return startUp(like.user, like.clientId); }

    void insert(User user);
    void insert(Radio radio);
    void insert(Group group);
    void insert(const Membership& membership);
    void insert(Regroup regroup);
    void insert(Key key);
    void insert(Holding holding);
    void insert(const Export& made) { m_exports[made.key][made.user] = made; }
    void insert(const Emergency& emergency) { m_emergencies[emergency.group] = emergency; }
    void insert(const Alert& alert) { m_alerts[{alert.group, alert.user}] = alert; }
    void insert(const Plan& plan) { m_plans[plan.name.toCaseFolded()] = plan; }
    void insert(const LockOut& made) { m_lockOuts[{made.user, made.ordinal}] = made; }
    void insert(const LostKey& key) { m_lostKeys[key.rowId()] = key; }
    void insert(const Operator& person) { m_operators[person.name.toCaseFolded()] = person; }
    void insert(const Partner& partner) { m_partners[partner.domain] = partner; }
    void insert(const PartnerGroup& group) { m_partnerGroups[group.id] = group; }
    void insert(const Relay& relay) { m_relays[{relay.regroup, relay.group}] = relay; }
    void insert(const MbmsBearer& bearer) { m_bearers[bearer.tmgi] = bearer; }
    void insert(const InterworkingRecord& record) { m_interworkingRecords[{record.user, record.secondaryId}] = record; }
    void insert(const Policy& policy) { m_policy = policy; }
    void insert(const Node& node) { m_nodes[node.url] = node; }
    void insert(const RadioConnection& connected);
    void insert(const PartnerContact& contact) { m_contacts[contact.domain] = contact; }
    void insert(const ConsoleSignIn& signIn) { m_signIns[signIn.tokenHash] = signIn; }
    void insert(const UserSignIn& signIn);
    void insert(const Setting& setting) { m_settings[setting.name] = setting; }
    void insert(const StartUp& startUp) { m_startUps[{startUp.user, startUp.clientId}] = startUp; }

    void unindex(const User& user);
    void unindex(const Radio& radio);
    void unindex(const Group& group);
    void unindex(const Membership& membership);
    void unindex(const Regroup& regroup);
    void unindex(const Key& key);
    void unindex(const Holding& holding);
    void unindex(const UserSignIn& signIn) { m_userSignInsByUser.remove(signIn.user, signIn.id); }
    /// The other kinds have no index.
    void unindex(const auto& /*record*/) {}

    void drop(const User& user) { m_users.erase(user.id); }
    void drop(const Radio& radio) { m_radios.erase(radio.number); }
    void drop(const Group& group) { m_groups.erase(group.id); }
    void drop(const Membership& /*membership*/) {}
    void drop(const Regroup& regroup) { m_regroups.erase(regroup.id); }
    void drop(const Key& key) { m_keys.erase(key.number); }
    void drop(const Holding& holding);
    void drop(const Export& made);
    void drop(const Emergency& emergency) { m_emergencies.erase(emergency.group); }
    void drop(const Alert& alert) { m_alerts.erase({alert.group, alert.user}); }
    void drop(const Plan& plan) { m_plans.erase(plan.name.toCaseFolded()); }
    void drop(const LockOut& made) { m_lockOuts.erase({made.user, made.ordinal}); }
    void drop(const LostKey& key) { m_lostKeys.erase(key.rowId()); }
    void drop(const Operator& person) { m_operators.erase(person.name.toCaseFolded()); }
    void drop(const Partner& partner) { m_partners.erase(partner.domain); }
    void drop(const PartnerGroup& group) { m_partnerGroups.erase(group.id); }
    void drop(const Relay& relay) { m_relays.erase({relay.regroup, relay.group}); }
    void drop(const MbmsBearer& bearer) { m_bearers.erase(bearer.tmgi); }
    void drop(const InterworkingRecord& record) { m_interworkingRecords.erase({record.user, record.secondaryId}); }
    void drop(const Policy& /*policy*/) { m_policy = {}; }
    void drop(const Node& node) { m_nodes.erase(node.url); }
    void drop(const RadioConnection& connected);
    void drop(const PartnerContact& contact) { m_contacts.remove(contact.domain); }
    void drop(const ConsoleSignIn& signIn) { m_signIns.erase(signIn.tokenHash); }
    void drop(const UserSignIn& signIn) { m_userSignIns.erase(signIn.id); }
    void drop(const Setting& setting) { m_settings.erase(setting.name); }
    void drop(const StartUp& startUp) { m_startUps.erase({startUp.user, startUp.clientId}); }

    Table<UserId, User> m_users;
    Table<RadioNumber, Radio> m_radios;
    Table<GroupId, Group> m_groups;
    Table<GroupId, Regroup> m_regroups;
    Table<KeyNumber, Key> m_keys;
    Table<KeyNumber, Table<RadioNumber, Holding>> m_holdings;
    Table<KeyNumber, Table<UserId, Export>> m_exports;
    Table<GroupId, Emergency> m_emergencies;
    std::map<std::pair<GroupId, UserId>, Alert> m_alerts;
    std::map<QString, Plan> m_plans;
    std::map<std::pair<UserId, int>, LockOut> m_lockOuts;
    std::map<LostKey::Id, LostKey> m_lostKeys;
    std::map<QString, Operator> m_operators;
    std::map<QString, Partner> m_partners;
    std::map<GroupId, PartnerGroup> m_partnerGroups;
    std::map<std::pair<GroupId, GroupId>, Relay> m_relays;
    std::map<QString, MbmsBearer> m_bearers;
    std::map<std::pair<UserId, QString>, InterworkingRecord> m_interworkingRecords;
    Policy m_policy;
    std::map<QString, Node> m_nodes;
    Table<RadioNumber, RadioConnection> m_radioConnections;
    PartnerContacts m_contacts;
    std::map<QString, ConsoleSignIn> m_signIns;
    std::map<QString, UserSignIn> m_userSignIns;
    std::map<QString, Setting> m_settings;
    std::map<std::pair<UserId, QString>, StartUp> m_startUps;

    QMultiHash<QString, UserId> m_usersByName;
    QHash<UserId, UserId> m_usersBySeparateId;
    QMultiHash<QString, RadioNumber> m_radiosByClientId;
    QHash<UserId, QList<RadioNumber>> m_radiosByUser;
    QMultiHash<UserId, QString> m_userSignInsByUser;
    qsizetype m_radiosEnrolled = 0;
    QHash<QString, GroupId> m_groupsByName;
    QHash<GroupId, QSet<UserId>> m_membersByGroup;
    /// Not sets, of which even the smallest takes over a kilobyte.
    QHash<UserId, QList<GroupId>> m_groupsByUser;
    QSet<std::pair<GroupId, UserId>> m_receiveOnly;
    /// Only those above zero.
    QHash<std::pair<GroupId, UserId>, int> m_priorities;
    QHash<GroupId, GroupId> m_regroupByGroup;
    QHash<GroupId, QList<const Key*>> m_keysByOwner;
    QMultiHash<quint32, KeyNumber> m_keyIds;
    qsizetype m_musikCount = 0;
    QHash<RadioNumber, QList<KeyNumber>> m_keysByRadio;
    Presence m_presence;
};

} // namespace muster
