#include "sheets/roster_builder.h"

#include "model/text.h"

namespace muster::sheets {
namespace {

constexpr qsizetype notYetKnown = -1;

bool isSameName(const QString& a, const QString& b)
{
    return a.compare(b, Qt::CaseInsensitive) == 0;
}

// Takes what is given, unless something else was given before.
template <typename Value>
bool agrees(Value& known, const Value& given)
{
    if (known == Value()) {
        known = given;
    }
    return given == Value() || known == given;
}

} // namespace

RosterBuilder::UserNumber RosterBuilder::userWith(Place place, const Roster::Entry& given)
{
    if (const UserNumber known = m_usersById.value(given.id, notYetKnown); known != notYetKnown) {
        return known;
    }
    // Letter case tells IDs apart. Only two names show that this is meant.
    const QString folded = given.id.text().toCaseFolded();
    if (const UserNumber like = m_usersByFoldedId.value(folded, notYetKnown); like != notYetKnown) {
        const UserSoFar& other = m_users.at(like);
        if (given.name.isEmpty() || other.entry.name.isEmpty() || isSameName(given.name, other.entry.name)) {
            refuse(place, QString("%1 differs only in letter case from %2 on line %3. Write them alike.")
                              .arg(given.id.text(), other.entry.id.text(), QString::number(other.line)));
        }
    }
    m_usersById.insert(given.id, m_users.size());
    m_usersByFoldedId.insert(folded, m_users.size());
    m_users.append({{.id = given.id, .place = placeOf(place.line, place.column)}, place.line});
    return m_users.size() - 1;
}

RosterBuilder::UserNumber RosterBuilder::addUser(Place place, const Roster::Entry& given, qsizetype nameColumn)
{
    const UserNumber number = userWith(place, given);
    UserSoFar& user = m_users[number];
    Roster::Entry& entry = user.entry;
    if (entry.name.isEmpty()) {
        entry.name = given.name;
        user.lineOfName = place.line;
    } else if (!given.name.isEmpty() && !isSameName(given.name, entry.name)) {
        refuse({place.line, nameColumn},
               QString("%1 is named %2 here, but %3 on line %4.")
                   .arg(entry.id.text(), quoted(given.name), quoted(entry.name), QString::number(user.lineOfName)));
    }
    if (!agrees(entry.mcvideoId, given.mcvideoId) || !agrees(entry.mcdataId, given.mcdataId) ||
        !agrees(entry.mayRegroup, given.mayRegroup)) {
        refuse(place, QString("An earlier row gives %1 other IDs for its services, or another right to regroup.")
                          .arg(entry.id.text()));
    }
    return number;
}

RosterBuilder::GroupNumber RosterBuilder::addGroup(Place place, const GroupId& id, const QString& name)
{
    const QString folded = name.toCaseFolded();
    const GroupNumber byName = m_groupsByName.value(folded, notYetKnown);
    GroupNumber number = m_groupsById.value(id, byName);
    if (number == notYetKnown) {
        number = m_groups.size();
        m_groups.append({.place = placeOf(place.line, place.column)});
    }
    Roster::GroupEntry& group = m_groups[number];
    if (!agrees(group.id, id) || (byName != notYetKnown && byName != number)) {
        refuse(place, QString("The group at %1 is also named %2. Give each group a name of its own.")
                          .arg(m_groups.at(byName).place.toLower(), quoted(name)));
        return number;
    }
    if (group.name.isEmpty()) {
        group.name = name;
    } else if (!name.isEmpty() && !isSameName(name, group.name)) {
        refuse(place, QString("%1 is named %2 here, but %3 at %4.")
                          .arg(id.text(), quoted(name), quoted(group.name), group.place.toLower()));
        return number;
    }
    if (!id.isNull()) {
        m_groupsById.insert(id, number);
    }
    if (!name.isEmpty() && byName == notYetKnown) {
        m_groupsByName.insert(folded, number);
    }
    return number;
}

void RosterBuilder::setPreconfigured(Place place, GroupNumber group, bool preconfigured)
{
    if (!agrees(m_groups[group].preconfigured, std::optional(preconfigured))) {
        refuse(place, "An earlier row says the opposite of this group.");
    }
}

void RosterBuilder::join(Place place, UserNumber user, GroupNumber group, std::optional<bool> receiveOnly)
{
    const auto known = m_memberships.constFind({user, group});
    if (known == m_memberships.cend()) {
        m_memberships.insert({user, group}, receiveOnly);
        m_users[user].groups.append(group);
    } else if (*known != receiveOnly) {
        refuse(place, "An earlier row says the opposite of this user in this group.");
    }
}

Roster RosterBuilder::result() const
{
    Roster roster{.groups = m_groups};
    roster.users.reserve(m_users.size());
    for (UserNumber number = 0; number < m_users.size(); ++number) {
        Roster::Entry& user = roster.users.emplace_back(m_users[number].entry);
        for (const GroupNumber each : m_users[number].groups) {
            const Roster::GroupEntry& group = m_groups[each];
            user.groups.append(group.id.isNull() ? group.name : group.id.text());
            if (const std::optional<bool> listens = m_memberships.value({number, each})) {
                user.receiveOnly = user.receiveOnly.value_or(QStringList()) +
                                   (*listens ? QStringList(user.groups.last()) : QStringList());
            }
        }
    }
    return roster;
}

} // namespace muster::sheets
