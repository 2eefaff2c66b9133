#include "model/site_state.h"

#include <algorithm>

// The part of the state that changes records and keeps the indexes in step.
namespace muster {
namespace {

template <typename Id, typename Value>
void setEntry(QMultiHash<Id, Value>& index, const Id& id, const Value& value, bool isIn)
{
    if (isIn) {
        index.insert(id, value);
    } else {
        index.remove(id, value);
    }
}

template <typename Id, typename Value>
void setEntry(QHash<Id, Value>& index, const Id& id, const Value& value, bool isIn)
{
    if (isIn) {
        index.insert(id, value);
    } else {
        index.remove(id);
    }
}

template <typename Value, typename Order = std::identity>
void setSortedEntry(QList<Value>& list, const Value& value, bool isIn, Order order = {})
{
    if (isIn) {
        list.insert(std::ranges::lower_bound(list, std::invoke(order, value), {}, order), value);
    } else {
        list.removeOne(value);
    }
}

} // namespace

template <typename Type>
Rows<Type>& SiteState::rowsFor([[maybe_unused]] const Type& record)
{
    if constexpr (std::is_same_v<Type, Holding>) {
        return m_holdings[record.key];
    } else if constexpr (std::is_same_v<Type, Export>) {
        return m_exports[record.key];
    } else {
        return static_cast<Table<Type>&>(m_tables).rows;
    }
}

template <typename Type>
std::optional<Record> SiteState::putRow(Type record)
{
    const auto [row, isNew] = rowsFor(record).try_emplace(record.rowId());
    std::optional<Record> before;
    if (!isNew) {
        index(row->second, false);
        before = row->second;
    }
    row->second = std::move(record);
    index(row->second, true);
    return before;
}

template <typename Type>
std::optional<Record> SiteState::eraseRow(const Type& like)
{
    Rows<Type>& rows = rowsFor(like);
    const auto row = rows.extract(like.rowId());
    if constexpr (isAmong<Type, Holding, Export>) {
        if (rows.empty()) {
            std::is_same_v<Type, Holding> ? m_holdings.erase(like.key) : m_exports.erase(like.key);
        }
    }
    if (row.empty()) {
        return std::nullopt;
    }
    index(row.mapped(), false);
    return row.mapped();
}

std::optional<Record> SiteState::putRow(const Membership& membership)
{
    std::optional<Record> before = eraseRow(membership);
    m_membersByGroup[membership.group].insert(membership.user);
    m_groupsByUser[membership.user].append(membership.group);
    if (membership.receiveOnly) {
        m_receiveOnly.insert(membership.rowId());
    }
    if (membership.priority != 0) {
        m_priorities.insert(membership.rowId(), membership.priority);
    }
    return before;
}

std::optional<Record> SiteState::eraseRow(const Membership& like)
{
    if (!isMember(like.group, like.user)) {
        return std::nullopt;
    }
    Membership before = membership(like.group, like.user);
    m_membersByGroup[like.group].remove(like.user);
    m_groupsByUser[like.user].removeOne(like.group);
    m_receiveOnly.remove(like.rowId());
    m_priorities.remove(like.rowId());
    return before;
}

std::optional<Record> SiteState::put(Record record)
{
    return std::visit([this](auto& typed) { return putRow(std::move(typed)); }, record);
}

std::optional<Record> SiteState::erase(const Record& record)
{
    return std::visit([this](const auto& typed) { return eraseRow(typed); }, record);
}

void SiteState::undo(const Edit& edit)
{
    if (edit.before) {
        put(*edit.before);
    } else {
        erase(*edit.after);
    }
}

void SiteState::index(const User& user, bool isIn)
{
    setEntry(m_usersByName, user.name.toCaseFolded(), user.id, isIn);
    for (const UserId& separate : {user.mcvideoId, user.mcdataId}) {
        if (!separate.isNull()) {
            setEntry(m_usersBySeparateId, separate, user.id, isIn);
        }
    }
}

void SiteState::index(const Radio& radio, bool isIn)
{
    setEntry(m_radiosByClientId, radio.clientId, radio.number, isIn);
    setSortedEntry(m_radiosByUser[radio.user], radio.number, isIn);
    if (!radio.isVoid) {
        m_radiosEnrolled += isIn ? 1 : -1;
    }
}

void SiteState::index(const Group& group, bool isIn)
{
    setEntry(m_groupsByName, group.name.toCaseFolded(), group.id, isIn);
}

void SiteState::index(const Regroup& regroup, bool isIn)
{
    if (!regroup.ended) {
        setEntry(m_groupsByName, regroup.name.toCaseFolded(), regroup.id, isIn);
        for (const GroupId& constituent : regroup.groups) {
            setEntry(m_regroupByGroup, constituent, regroup.id, isIn);
        }
    }
}

void SiteState::index(const Key& key, bool isIn)
{
    setSortedEntry(m_keysByOwner[key.owner], &key, isIn, &Key::number);
    setEntry(m_keyIds, key.id, key.number, isIn);
    if (key.kind == KeyKind::Musik) {
        m_musikCount += isIn ? 1 : -1;
    }
}

void SiteState::index(const Holding& holding, bool isIn)
{
    if (isIn) {
        m_keysByRadio[holding.radio].append(holding.key);
    } else {
        m_keysByRadio[holding.radio].removeOne(holding.key);
    }
}

void SiteState::index(const RadioConnection& connected, bool isIn)
{
    setEntry(m_presence, connected.radio, connected.groups, isIn);
}

void SiteState::index(const UserSignIn& signIn, bool isIn)
{
    setEntry(m_userSignInsByUser, signIn.user.text(), signIn.id, isIn);
}

} // namespace muster
