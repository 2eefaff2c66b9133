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

} // namespace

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

QList<const Radio*> SiteState::radiosWithClientId(const QString& clientId) const
{
    QList<const Radio*> radios;
    for (auto [entry, end] = m_radiosByClientId.equal_range(clientId); entry != end; ++entry) {
        radios.append(radio(*entry));
    }
    std::ranges::sort(radios, {}, &Radio::number);
    return radios;
}

const Radio* SiteState::radioOf(const UserId& user, const QString& clientId) const
{
    const QList<const Radio*> radios = radiosWithClientId(clientId);
    const auto found = std::ranges::find(radios, user, &Radio::user);
    return found == radios.end() ? nullptr : *found;
}

const Radio* SiteState::enrolledRadio(const QString& clientId) const
{
    const Radio* found = radio(m_radiosByClientId.value(clientId));
    return found != nullptr && found->isEnrolled() ? found : nullptr;
}

const StartUp* SiteState::startUp(const UserId& user, const QString& clientId) const
{
    return lookUp(m_startUps, std::pair(user, clientId));
}

QList<const StartUp*> SiteState::startUpsOf(const UserId& user) const
{
    return rowsStartingWith(m_startUps, user);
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

const Operator* SiteState::operatorNamed(const QString& name) const
{
    return lookUp(m_operators, name.toCaseFolded());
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

const RadioConnection* SiteState::radioConnection(RadioNumber radio) const
{
    return lookUp(m_radioConnections, radio);
}

const PartnerContact* SiteState::stored(const PartnerContact& like) const
{
    const auto found = m_contacts.constFind(like.domain);
    return found == m_contacts.cend() ? nullptr : &*found;
}

const UserSignIn* SiteState::userSignIn(const QString& id) const
{
    return lookUp(m_userSignIns, id);
}

QList<UserSignIn> SiteState::userSignInsOf(const UserId& user) const
{
    QList<UserSignIn> signIns;
    for (auto [entry, end] = m_userSignInsByUser.equal_range(user); entry != end; ++entry) {
        signIns.append(*userSignIn(*entry));
    }
    return signIns;
}

const ConsoleSignIn* SiteState::signIn(const QString& tokenHash) const
{
    return lookUp(m_signIns, tokenHash);
}

const Setting* SiteState::setting(const QString& name) const
{
    return lookUp(m_settings, name);
}

} // namespace muster
