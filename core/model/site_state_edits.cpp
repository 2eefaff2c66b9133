#include "model/site_state.h"

#include <algorithm>

// The part of the state that changes records and keeps the indexes in step.
namespace muster {
namespace {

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
    Membership old = membership(like.group, like.user);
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

void SiteState::insert(const UserSignIn& signIn)
{
    m_userSignInsByUser.insert(signIn.user, signIn.id);
    m_userSignIns[signIn.id] = signIn;
}

void SiteState::unindex(const Radio& radio)
{
    m_radiosByClientId.remove(radio.clientId, radio.number);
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
    if (membership.priority != 0) {
        m_priorities.insert({membership.group, membership.user}, membership.priority);
    }
}

void SiteState::unindex(const Membership& membership)
{
    m_membersByGroup[membership.group].remove(membership.user);
    m_groupsByUser[membership.user].removeOne(membership.group);
    m_receiveOnly.remove({membership.group, membership.user});
    m_priorities.remove({membership.group, membership.user});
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

void SiteState::insert(const RadioConnection& connected)
{
    m_radioConnections[connected.radio] = connected;
    m_presence[connected.radio] = connected.groups;
}

void SiteState::drop(const RadioConnection& connected)
{
    m_radioConnections.erase(connected.radio);
    m_presence.remove(connected.radio);
}

} // namespace muster
