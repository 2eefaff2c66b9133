#include "model/site_state.h"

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

const User* SiteState::userWithAnyId(const UserId& id) const
{
    return user(m_usersBySeparateId.value(id, id));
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

QList<const StartUp*> SiteState::startUpsOf(const UserId& user) const
{
    return rowsStartingWith(all<StartUp>(), user);
}

bool SiteState::isMember(const GroupId& group, const UserId& user) const
{
    const auto members = m_membersByGroup.constFind(group);
    return members != m_membersByGroup.cend() && members->contains(user);
}

const Regroup* SiteState::liveRegroup(const GroupId& id) const
{
    const Regroup* found = regroup(id);
    return found != nullptr && !found->ended ? found : nullptr;
}

QString SiteState::nameOf(const KeyOwner& owner) const
{
    const GroupId& id = owner.servedGroup();
    if (owner.kind() != KeyOwner::Kind::Group) {
        return owner.isCsk() ? "CSK" : id.isNull() ? "Default MuSiK" : "MuSiK of " + nameOf(id);
    }
    if (const Group* found = group(id)) {
        return found->name;
    }
    if (const Regroup* found = regroup(id)) {
        return found->name;
    }
    if (const PartnerGroup* found = partnerGroup(id)) {
        return found->title();
    }
    return id.text();
}

const Key* SiteState::keyIn(KeyState state, const KeyOwner& owner, bool floor) const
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

const Rows<Holding>& SiteState::holdingsOf(KeyNumber key) const
{
    return rowsOfKey(m_holdings, key);
}

const Export* SiteState::exported(KeyNumber key, const UserId& user) const
{
    return lookUp(exportsOf(key), user);
}

const Rows<Export>& SiteState::exportsOf(KeyNumber key) const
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

QList<Alert> SiteState::alertsWhere(const std::function<bool(const Alert&)>& condition) const
{
    QList<Alert> found;
    for (const auto& [id, alert] : all<Alert>()) {
        if (condition(alert)) {
            found.append(alert);
        }
    }
    std::ranges::sort(found, {}, &Alert::since);
    return found;
}

const LockOut* SiteState::lastLockOut(const UserId& user) const
{
    const QList<const LockOut*> made = rowsStartingWith(all<LockOut>(), user);
    return made.isEmpty() ? nullptr : made.last();
}

QList<const Relay*> SiteState::relaysOf(const GroupId& regroup) const
{
    return rowsStartingWith(all<Relay>(), regroup);
}

QList<const InterworkingRecord*> SiteState::interworkingRecordsOf(const UserId& user) const
{
    return rowsStartingWith(all<InterworkingRecord>(), user);
}

PartnerContact SiteState::contact(const QString& domain) const
{
    const auto* found = find<PartnerContact>(domain);
    return found != nullptr ? *found : PartnerContact();
}

QList<UserSignIn> SiteState::userSignInsOf(const UserId& user) const
{
    QList<UserSignIn> signIns;
    for (auto [entry, end] = m_userSignInsByUser.equal_range(user.text()); entry != end; ++entry) {
        signIns.append(*userSignIn(*entry));
    }
    return signIns;
}

} // namespace muster
