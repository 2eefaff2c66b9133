#pragma once

#include "model/records.h"

#include <QHash>

#include <map>
#include <unordered_map>

namespace muster {

/// The radios that are connected and authorised now, each with the groups whose keys it subscribes to.
using Presence = QHash<RadioNumber, QSet<GroupId>>;

struct QtHash {
    std::size_t operator()(const auto& key) const { return qHash(key); }
};

template <typename Type>
using RowId = decltype(std::declval<Type>().rowId());

template <typename Type, typename... Kinds>
inline constexpr bool isAmong = (std::is_same_v<Type, Kinds> || ...);

/// The kinds named here are many, or are looked up for each message. All others are kept in the order of their `rowId`.
template <typename Type>
using Rows =
    std::conditional_t<isAmong<Type, User, Radio, Group, Regroup, Key, Holding, Export, Emergency, RadioConnection>,
                       std::unordered_map<RowId<Type>, Type, QtHash>, std::map<RowId<Type>, Type>>;

/// Every record of a site, indexed. A pointer or reference to a record stays good, and follows changes to it, until
/// that record is erased. Finders return null for what is not there.
class SiteState {
public:
    SiteState() { put(Policy()); }

    /// Each returns the record that was there before.
    std::optional<Record> put(Record record);
    std::optional<Record> erase(const Record& record);
    void undo(const Edit& edit);

    /// For every kind but memberships, holdings and exports. The named finders below are these two, or use an index.
    template <typename Type>
    const Rows<Type>& all() const
    {
        return static_cast<const Table<Type>&>(m_tables).rows;
    }
    template <typename Type>
    const Type* find(const RowId<Type>& id) const
    {
        const auto found = all<Type>().find(id);
        return found == all<Type>().end() ? nullptr : &found->second;
    }

    const Rows<User>& users() const { return all<User>(); }
    const User* user(const UserId& id) const { return find<User>(id); }
    /// By the ID for any of the services.
    const User* userWithAnyId(const UserId& id) const;
    /// Letter case aside. Names of users need not be unique.
    QList<UserId> usersNamed(const QString& name) const { return m_usersByName.values(name.toCaseFolded()); }

    const Radio* radio(RadioNumber number) const { return find<Radio>(number); }
    /// One for each user who has had that device, oldest first.
    QList<const Radio*> radiosWithClientId(const QString& clientId) const;
    const Radio* radioOf(const UserId& user, const QString& clientId) const;
    const Radio* enrolledRadio(const QString& clientId) const;
    /// Void ones too, oldest first.
    QList<RadioNumber> radiosOf(const UserId& user) const { return m_radiosByUser.value(user); }
    qsizetype radiosEnrolled() const { return m_radiosEnrolled; }

    const Rows<Group>& groups() const { return all<Group>(); }
    const Group* group(const GroupId& id) const { return find<Group>(id); }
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
    const Rows<Regroup>& regroups() const { return all<Regroup>(); }
    const Regroup* regroup(const GroupId& id) const { return find<Regroup>(id); }
    const Regroup* liveRegroup(const GroupId& id) const;
    /// The live regroup that has this group as a constituent.
    const Regroup* regroupHolding(const GroupId& group) const { return regroup(m_regroupByGroup.value(group)); }
    /// The group or live regroup of that name, letter case aside; or a null ID.
    GroupId groupNamed(const QString& name) const { return m_groupsByName.value(name.toCaseFolded()); }
    /// Of a group, a regroup, a partner's group or the owner of signalling keys; the ID itself if there is none.
    QString nameOf(const KeyOwner& owner) const;

    const Rows<Key>& keys() const { return all<Key>(); }
    const Key* key(KeyNumber number) const { return find<Key>(number); }
    /// Oldest first.
    QList<const Key*> keysOf(const KeyOwner& owner) const { return m_keysByOwner.value(owner); }
    /// The newest in that state. With split keys it is the media key, unless `floor` is set.
    const Key* keyIn(KeyState state, const KeyOwner& owner, bool floor = false) const;
    const Key* activeKey(const KeyOwner& owner) const { return keyIn(KeyState::Active, owner); }
    const Key* scheduledKey(const KeyOwner& owner) const { return keyIn(KeyState::Scheduled, owner); }
    bool isKeyIdTaken(quint32 id) const { return m_keyIds.contains(id); }

    const Holding* holding(KeyNumber key, RadioNumber radio) const;
    const Rows<Holding>& holdingsOf(KeyNumber key) const;
    QList<KeyNumber> keysSentTo(RadioNumber radio) const { return m_keysByRadio.value(radio); }

    const Export* exported(KeyNumber key, const UserId& user) const;
    const Rows<Export>& exportsOf(KeyNumber key) const;
    QList<KeyNumber> keysExportedTo(const UserId& user) const;

    const Rows<Emergency>& emergencies() const { return all<Emergency>(); }
    const Emergency* emergency(const GroupId& group) const { return find<Emergency>(group); }
    const Alert* alert(const GroupId& group, const UserId& user) const { return find<Alert>({group, user}); }
    /// Those for which the condition holds, oldest first.
    QList<Alert> alertsWhere(const std::function<bool(const Alert&)>& condition) const;
    /// By name, letter case aside.
    const Rows<Plan>& plans() const { return all<Plan>(); }
    const Plan* plan(const QString& name) const { return find<Plan>(name.toCaseFolded()); }
    /// By user and ordinal.
    const Rows<LockOut>& lockOuts() const { return all<LockOut>(); }
    const LockOut* lockOut(const UserId& user, int ordinal) const { return find<LockOut>({user, ordinal}); }
    const LockOut* lastLockOut(const UserId& user) const;
    /// By key, and then by lock-out.
    const Rows<LostKey>& lostKeys() const { return all<LostKey>(); }
    /// By name, letter case aside.
    const Rows<Operator>& operators() const { return all<Operator>(); }
    const Operator* operatorNamed(const QString& name) const { return find<Operator>(name.toCaseFolded()); }
    const Rows<Partner>& partners() const { return all<Partner>(); }
    const Partner* partner(const QString& domain) const { return find<Partner>(domain); }
    const Rows<PartnerGroup>& partnerGroups() const { return all<PartnerGroup>(); }
    const PartnerGroup* partnerGroup(const GroupId& id) const { return find<PartnerGroup>(id); }
    /// By regroup and group.
    const Rows<Relay>& relays() const { return all<Relay>(); }
    const Relay* relay(const GroupId& regroup, const GroupId& group) const { return find<Relay>({regroup, group}); }
    QList<const Relay*> relaysOf(const GroupId& regroup) const;
    /// By TMGI.
    const Rows<MbmsBearer>& bearers() const { return all<MbmsBearer>(); }
    bool hasMusiks() const { return m_musikCount > 0; }
    /// By user and secondary ID.
    const Rows<InterworkingRecord>& interworkingRecords() const { return all<InterworkingRecord>(); }
    QList<const InterworkingRecord*> interworkingRecordsOf(const UserId& user) const;
    const Policy& policy() const { return *find<Policy>(Policy::rowId()); }

    /// By URL.
    const Rows<Node>& nodes() const { return all<Node>(); }
    const Node* node(const QString& url) const { return find<Node>(url); }
    const Rows<RadioConnection>& radioConnections() const { return all<RadioConnection>(); }
    const RadioConnection* radioConnection(RadioNumber radio) const { return find<RadioConnection>(radio); }
    const Presence& presence() const { return m_presence; }
    /// A blank one, which counts as up, if there has been no exchange with that partner.
    PartnerContact contact(const QString& domain) const;
    /// By the hash of the token.
    const Rows<ConsoleSignIn>& signIns() const { return all<ConsoleSignIn>(); }
    const ConsoleSignIn* signIn(const QString& tokenHash) const { return find<ConsoleSignIn>(tokenHash); }
    const UserSignIn* userSignIn(const QString& id) const { return find<UserSignIn>(id); }
    /// Ended ones too, in no order.
    QList<UserSignIn> userSignInsOf(const UserId& user) const;
    const Setting* setting(const QString& name) const { return find<Setting>(name); }
    const StartUp* startUp(const UserId& user, const QString& clientId) const
    {
        return find<StartUp>({user, clientId});
    }
    QList<const StartUp*> startUpsOf(const UserId& user) const;

private:
    template <typename Type>
    struct Table {
        Rows<Type> rows;
    };
    template <typename Variant>
    struct Tables;
    template <typename... Kinds>
    struct Tables<std::variant<Kinds...>> : Table<Kinds>... {};

    /// Where that record is, or would be.
    template <typename Type>
    Rows<Type>& rowsFor(const Type& record);
    template <typename Type>
    std::optional<Record> putRow(Type record);
    template <typename Type>
    std::optional<Record> eraseRow(const Type& like);
    /// A membership exists only in the indexes.
    std::optional<Record> putRow(const Membership& membership);
    std::optional<Record> eraseRow(const Membership& like);

    /// Adds a stored record to the indexes of its kind, or takes it out of them.
    void index(const User& user, bool isIn);
    void index(const Radio& radio, bool isIn);
    void index(const Group& group, bool isIn);
    void index(const Regroup& regroup, bool isIn);
    void index(const Key& key, bool isIn);
    void index(const Holding& holding, bool isIn);
    void index(const RadioConnection& connected, bool isIn);
    void index(const UserSignIn& signIn, bool isIn);
    void index(const auto& /*record*/, bool /*isIn*/) {}

    Tables<Record> m_tables;
    std::unordered_map<KeyNumber, Rows<Holding>, QtHash> m_holdings;
    std::unordered_map<KeyNumber, Rows<Export>, QtHash> m_exports;

    QMultiHash<QString, UserId> m_usersByName;
    QHash<UserId, UserId> m_usersBySeparateId;
    QMultiHash<QString, RadioNumber> m_radiosByClientId;
    QHash<UserId, QList<RadioNumber>> m_radiosByUser;
    QMultiHash<QString, QString> m_userSignInsByUser;
    qsizetype m_radiosEnrolled = 0;
    QHash<QString, GroupId> m_groupsByName;
    QHash<GroupId, QSet<UserId>> m_membersByGroup;
    /// Not sets, of which even the smallest takes over a kilobyte.
    QHash<UserId, QList<GroupId>> m_groupsByUser;
    QSet<std::pair<GroupId, UserId>> m_receiveOnly;
    /// Only those above zero.
    QHash<std::pair<GroupId, UserId>, int> m_priorities;
    QHash<GroupId, GroupId> m_regroupByGroup;
    QHash<KeyOwner, QList<const Key*>> m_keysByOwner;
    QMultiHash<quint32, KeyNumber> m_keyIds;
    qsizetype m_musikCount = 0;
    QHash<RadioNumber, QList<KeyNumber>> m_keysByRadio;
    Presence m_presence;
};

} // namespace muster
