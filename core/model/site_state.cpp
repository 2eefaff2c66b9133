#include "model/site_state.h"

#include "model/signalling.h"

#include <algorithm>

namespace muster {
namespace {

template <typename Map, typename Id>
const typename Map::mapped_type* lookUp(const Map& map, const Id& id)
{
    const auto found = map.find(id);
    return found == map.end() ? nullptr : &found->second;
}

template <typename Map>
const typename Map::mapped_type& rowsOfKey(const Map& map, KeyNumber key)
{
    static const typename Map::mapped_type none;
    const auto* found = lookUp(map, key);
    return found != nullptr ? *found : none;
}

/// From a map whose keys are pairs.
template <typename Map>
QList<const typename Map::mapped_type*> rowsStartingWith(const Map& map,
                                                         const typename Map::key_type::first_type& first)
{
    QList<const typename Map::mapped_type*> rows;
    for (auto row = map.lower_bound({first, {}}); row != map.end() && row->first.first == first; ++row) {
        rows.append(&row->second);
    }
    return rows;
}

void dropRowOfKey(auto& map, KeyNumber key, const auto& id)
{
    auto& rows = map[key];
    rows.erase(id);
    if (rows.empty()) {
        map.erase(key);
    }
}

} // namespace

template <typename Type>
std::optional<Record> SiteState::take(const Type& record)
{
    const Type* old = stored(record);
    if (old == nullptr) {
        return std::nullopt;
    }
    unindex(*old);
    return *old;
}

// A membership exists only in the indexes.
std::optional<Record> SiteState::take(const Membership& like)
{
    if (!isMember(like.group, like.user)) {
        return std::nullopt;
    }
    Membership old{like.group, like.user, isReceiveOnly(like.group, like.user)};
    unindex(old);
    return old;
}

std::optional<Record> SiteState::put(Record record)
{
    return std::visit(
        [this](auto& typed) {
            std::optional<Record> before = take(typed);
            insert(std::move(typed));
            return before;
        },
        record);
}

std::optional<Record> SiteState::erase(const Record& record)
{
    std::optional<Record> before = std::visit([this](const auto& typed) { return take(typed); }, record);
    if (before) {
        std::visit([this](const auto& typed) { drop(typed); }, *before);
    }
    return before;
}

void SiteState::undo(const Edit& edit)
{
    if (edit.before) {
        put(*edit.before);
    } else {
        erase(*edit.after);
    }
}

const User* SiteState::user(const UserId& id) const
{
    return lookUp(m_users, id);
}

const User* SiteState::userWithAnyId(const UserId& id) const
{
    return user(m_usersBySeparateId.value(id, id));
}

const Radio* SiteState::radio(RadioNumber number) const
{
    return lookUp(m_radios, number);
}

const Radio* SiteState::radioWithClientId(const QString& clientId) const
{
    return radio(m_radiosByClientId.value(clientId));
}

const Group* SiteState::group(const GroupId& id) const
{
    return lookUp(m_groups, id);
}

bool SiteState::isMember(const GroupId& group, const UserId& user) const
{
    const auto members = m_membersByGroup.constFind(group);
    return members != m_membersByGroup.cend() && members->contains(user);
}

const Regroup* SiteState::regroup(const GroupId& id) const
{
    return lookUp(m_regroups, id);
}

const Regroup* SiteState::liveRegroup(const GroupId& id) const
{
    const Regroup* found = regroup(id);
    return found != nullptr && !found->ended ? found : nullptr;
}

QString SiteState::nameOf(const GroupId& id) const
{
    if (const Group* found = group(id)) {
        return found->name;
    }
    if (const Regroup* found = regroup(id)) {
        return found->name;
    }
    if (const PartnerGroup* found = partnerGroup(id)) {
        return found->title();
    }
    if (isMusikOwner(id)) {
        return id == defaultMusikOwner() ? "Default MuSiK" : "MuSiK of " + nameOf(groupSegregatedBy(id));
    }
    return isCskOwner(id) ? "CSK" : id.text();
}

const Key* SiteState::key(KeyNumber number) const
{
    return lookUp(m_keys, number);
}

const Key* SiteState::keyIn(KeyState state, const GroupId& owner, bool floor) const
{
    const QList<const Key*> keys = keysOf(owner);
    const auto found = std::find_if(keys.crbegin(), keys.crend(), [&](const Key* key) {
        return key->state == state && (key->kind == KeyKind::Floor) == floor;
    });
    return found == keys.crend() ? nullptr : *found;
}

const Holding* SiteState::holding(KeyNumber key, RadioNumber radio) const
{
    return lookUp(holdingsOf(key), radio);
}

const SiteState::Table<RadioNumber, Holding>& SiteState::holdingsOf(KeyNumber key) const
{
    return rowsOfKey(m_holdings, key);
}

const Export* SiteState::exported(KeyNumber key, const UserId& user) const
{
    return lookUp(exportsOf(key), user);
}

const SiteState::Table<UserId, Export>& SiteState::exportsOf(KeyNumber key) const
{
    return rowsOfKey(m_exports, key);
}

QList<KeyNumber> SiteState::keysExportedTo(const UserId& user) const
{
    QList<KeyNumber> keys;
    for (const auto& [key, exports] : m_exports) {
        if (exports.contains(user)) {
            keys.append(key);
        }
    }
    return keys;
}

const Emergency* SiteState::emergency(const GroupId& group) const
{
    return lookUp(m_emergencies, group);
}

const Alert* SiteState::alert(const GroupId& group, const UserId& user) const
{
    return lookUp(m_alerts, std::pair(group, user));
}

QList<Alert> SiteState::alertsWhere(const std::function<bool(const Alert&)>& condition) const
{
    QList<Alert> found;
    for (const auto& [id, alert] : m_alerts) {
        if (condition(alert)) {
            found.append(alert);
        }
    }
    std::ranges::sort(found, {}, &Alert::since);
    return found;
}

const LockOut* SiteState::lockOut(const UserId& user, int ordinal) const
{
    return lookUp(m_lockOuts, std::pair(user, ordinal));
}

const LockOut* SiteState::lastLockOut(const UserId& user) const
{
    const QList<const LockOut*> all = rowsStartingWith(m_lockOuts, user);
    return all.isEmpty() ? nullptr : all.last();
}

const LostKey* SiteState::stored(const LostKey& like) const
{
    return lookUp(m_lostKeys, like.rowId());
}

const Account* SiteState::account(const QString& name) const
{
    return lookUp(m_accounts, name.toCaseFolded());
}

const Plan* SiteState::plan(const QString& name) const
{
    return lookUp(m_plans, name.toCaseFolded());
}

const Partner* SiteState::partner(const QString& domain) const
{
    return lookUp(m_partners, domain);
}

const PartnerGroup* SiteState::partnerGroup(const GroupId& id) const
{
    return lookUp(m_partnerGroups, id);
}

const Relay* SiteState::relay(const GroupId& regroup, const GroupId& group) const
{
    return lookUp(m_relays, std::pair(regroup, group));
}

QList<const Relay*> SiteState::relaysOf(const GroupId& regroup) const
{
    return rowsStartingWith(m_relays, regroup);
}

const MbmsBearer* SiteState::stored(const MbmsBearer& like) const
{
    return lookUp(m_bearers, like.tmgi);
}

QList<const InterworkingRecord*> SiteState::interworkingRecordsOf(const UserId& user) const
{
    return rowsStartingWith(m_interworkingRecords, user);
}

const InterworkingRecord* SiteState::stored(const InterworkingRecord& like) const
{
    return lookUp(m_interworkingRecords, std::pair(like.user, like.secondaryId));
}

const Node* SiteState::node(const QString& url) const
{
    return lookUp(m_nodes, url);
}

const Stay* SiteState::stay(RadioNumber radio) const
{
    return lookUp(m_stays, radio);
}

const PartnerContact* SiteState::stored(const PartnerContact& like) const
{
    const auto found = m_contacts.constFind(like.domain);
    return found == m_contacts.cend() ? nullptr : &*found;
}

const SignIn* SiteState::signIn(const QString& tokenHash) const
{
    return lookUp(m_signIns, tokenHash);
}

const Setting* SiteState::setting(const QString& name) const
{
    return lookUp(m_settings, name);
}

void SiteState::insert(User user)
{
    m_usersByName.insert(user.name.toCaseFolded(), user.id);
    for (const UserId& separate : {user.mcvideoId, user.mcdataId}) {
        if (!separate.isNull()) {
            m_usersBySeparateId.insert(separate, user.id);
        }
    }
    User& slot = m_users[user.id];
    slot = std::move(user);
}

void SiteState::unindex(const User& user)
{
    m_usersByName.remove(user.name.toCaseFolded(), user.id);
    m_usersBySeparateId.remove(user.mcvideoId);
    m_usersBySeparateId.remove(user.mcdataId);
}

void SiteState::insert(Radio radio)
{
    m_radiosByClientId.insert(radio.clientId, radio.number);
    QList<RadioNumber>& ofUser = m_radiosByUser[radio.user];
    ofUser.insert(std::ranges::lower_bound(ofUser, radio.number), radio.number);
    m_radiosEnrolled += radio.isVoid ? 0 : 1;
    Radio& slot = m_radios[radio.number];
    slot = std::move(radio);
}

void SiteState::unindex(const Radio& radio)
{
    m_radiosByClientId.remove(radio.clientId);
    m_radiosByUser[radio.user].removeOne(radio.number);
    m_radiosEnrolled -= radio.isVoid ? 0 : 1;
}

void SiteState::insert(Group group)
{
    m_groupsByName.insert(group.name.toCaseFolded(), group.id);
    Group& slot = m_groups[group.id];
    slot = std::move(group);
}

void SiteState::unindex(const Group& group)
{
    m_groupsByName.remove(group.name.toCaseFolded());
}

void SiteState::insert(const Membership& membership)
{
    m_membersByGroup[membership.group].insert(membership.user);
    m_groupsByUser[membership.user].append(membership.group);
    if (membership.receiveOnly) {
        m_receiveOnly.insert({membership.group, membership.user});
    }
}

void SiteState::unindex(const Membership& membership)
{
    m_membersByGroup[membership.group].remove(membership.user);
    m_groupsByUser[membership.user].removeOne(membership.group);
    m_receiveOnly.remove({membership.group, membership.user});
}

void SiteState::insert(Regroup regroup)
{
    if (!regroup.ended) {
        m_groupsByName.insert(regroup.name.toCaseFolded(), regroup.id);
        for (const GroupId& constituent : std::as_const(regroup.groups)) {
            m_regroupByGroup.insert(constituent, regroup.id);
        }
    }
    Regroup& slot = m_regroups[regroup.id];
    slot = std::move(regroup);
}

void SiteState::unindex(const Regroup& regroup)
{
    if (!regroup.ended) {
        m_groupsByName.remove(regroup.name.toCaseFolded());
        for (const GroupId& constituent : regroup.groups) {
            m_regroupByGroup.remove(constituent);
        }
    }
}

void SiteState::insert(Key key)
{
    Key& slot = m_keys[key.number];
    slot = std::move(key);
    QList<const Key*>& ofOwner = m_keysByOwner[slot.owner];
    ofOwner.insert(std::ranges::lower_bound(ofOwner, slot.number, {}, &Key::number), &slot);
    m_keyIds.insert(slot.id, slot.number);
    m_musikCount += slot.kind == KeyKind::Musik ? 1 : 0;
}

void SiteState::unindex(const Key& key)
{
    m_keysByOwner[key.owner].removeOne(&key);
    m_keyIds.remove(key.id, key.number);
    m_musikCount -= key.kind == KeyKind::Musik ? 1 : 0;
}

void SiteState::insert(Holding holding)
{
    m_keysByRadio[holding.radio].append(holding.key);
    Holding& slot = m_holdings[holding.key][holding.radio];
    slot = std::move(holding);
}

void SiteState::unindex(const Holding& holding)
{
    m_keysByRadio[holding.radio].removeOne(holding.key);
}

void SiteState::drop(const Holding& holding)
{
    dropRowOfKey(m_holdings, holding.key, holding.radio);
}

void SiteState::drop(const Export& made)
{
    dropRowOfKey(m_exports, made.key, made.user);
}

void SiteState::insert(const Stay& stay)
{
    m_stays[stay.radio] = stay;
    m_presence[stay.radio] = stay.groups;
}

void SiteState::drop(const Stay& stay)
{
    m_stays.erase(stay.radio);
    m_presence.remove(stay.radio);
}

} // namespace muster
