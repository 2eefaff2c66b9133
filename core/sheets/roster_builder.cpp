#include "sheets/roster_builder.h"

#include "model/text.h"
#include "sheets/roster_cells.h"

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

constexpr qsizetype noColumn = -1;

class RowReader {
public:
    RowReader(const Layout& layout, QString domain, QList<Mistake>& mistakes)
        : m_layout(layout), m_domain(std::move(domain)), m_mistakes(mistakes), m_builder(mistakes)
    {
        for (qsizetype column = 0; column < layout.columns.size(); ++column) {
            const RosterField field = layout.columns[column].field.value_or(RosterField::Ignored);
            m_columns[field].append(column);
            if ((field == RosterField::Groups || field == RosterField::Members) &&
                std::ranges::none_of(layout.body,
                                     [=](const SheetRow& r) { return hasListSeparator(r.cells.value(column)); })) {
                m_splitAtCommas.insert(column);
            }
        }
        const SheetRow headings{layout.headingLine};
        for (const qsizetype column : m_columns[RosterField::Mark]) {
            const QString name = interpret(headings, column, layout.columns[column].heading, nameInCell);
            m_markedGroups.append({column, m_builder.addGroup({headings.line, column + 1}, {}, name)});
        }
    }

    void read(const SheetRow& row)
    {
        if (!fitsColumns(row)) {
            return;
        }
        const QList<RosterBuilder::GroupNumber> groups = groupsIn(row);
        if (columnOf(RosterField::Id) != noColumn) {
            readUser(row, groups);
        } else if (groups.isEmpty() && m_mistakes.value(m_mistakes.size() - 1).line != row.line) {
            m_mistakes.append({row.line, 0, "The row names no group."});
        } else {
            readMembers(row, groups);
        }
    }

    Roster result() const { return m_builder.result(); }

private:
    qsizetype columnOf(RosterField field) { return m_columns[field].value(0, noColumn); }

    bool fitsColumns(const SheetRow& row)
    {
        // Empty cells are often left off the end of a row, but a lone word is more likely a remark or a cut-off file.
        if (row.cells.size() == 1 && m_layout.columns.size() > 1 && !looksLikeId(row.cells.first())) {
            m_mistakes.append({row.line, 1,
                               QString("The row has only one cell, %1. Separate its cells as the others are, or start "
                                       "it with # if it is a remark.")
                                   .arg(quoted(row.cells.first()))});
            return false;
        }
        for (qsizetype column = 0; column < row.cells.size(); ++column) {
            if (!row.cells[column].isEmpty() && !m_layout.columns[column].field) {
                m_mistakes.append({row.line, column + 1,
                                   quoted(row.cells[column]) +
                                       " is under no heading. Put quotes around a cell that has "
                                       "the separator in it, or say what the column holds."});
                return false;
            }
        }
        return true;
    }

    template <typename Read>
    std::invoke_result_t<Read, QString> interpret(const SheetRow& row, qsizetype column, const QString& text,
                                                  Read reader)
    {
        try {
            return reader(text);
        } catch (const Error& error) {
            m_mistakes.append({row.line, column + 1, QString::fromUtf8(error.what())});
            return {};
        }
    }

    template <typename Read>
    auto cell(const SheetRow& row, qsizetype column, Read reader)
    {
        return interpret(row, column, row.cells.value(column), reader);
    }

    QString id(const SheetRow& row, qsizetype column, const QString& text)
    {
        return interpret(row, column, text, [this](const QString& each) { return idInCell(each, m_domain); });
    }

    QString id(const SheetRow& row, RosterField field)
    {
        return id(row, columnOf(field), row.cells.value(columnOf(field)));
    }

    QStringList list(const SheetRow& row, qsizetype column)
    {
        return cell(row, column,
                    [&](const QString& text) { return listInCell(text, m_splitAtCommas.contains(column)); });
    }

    QList<RosterBuilder::GroupNumber> groupsIn(const SheetRow& row)
    {
        QList<RosterBuilder::GroupNumber> groups;
        const auto add = [&](qsizetype column, const QString& groupId, const QString& name) {
            if (!groupId.isEmpty() || !name.isEmpty()) {
                groups.append(m_builder.addGroup({row.line, column + 1}, GroupId::stored(groupId), name));
            }
        };
        if (const qsizetype idColumn = columnOf(RosterField::GroupId); idColumn != noColumn) {
            if (columnOf(RosterField::Id) == noColumn && isBlank(row.cells.value(idColumn))) {
                m_mistakes.append({row.line, idColumn + 1, "The group's ID is missing."});
            }
            const QString groupId = id(row, RosterField::GroupId);
            add(idColumn, groupId, cell(row, columnOf(RosterField::Group), nameInCell));
        } else {
            for (const qsizetype column : m_columns[RosterField::Group]) {
                add(column, {}, cell(row, column, nameInCell));
            }
        }
        for (const qsizetype column : m_columns[RosterField::Groups]) {
            for (const QString& item : list(row, column)) {
                add(column, {}, interpret(row, column, item, nameInCell));
            }
        }
        for (const auto& [column, group] : std::as_const(m_markedGroups)) {
            if (column < row.cells.size() && !row.cells[column].isEmpty() && cell(row, column, markInCell) == true) {
                groups.append(group);
            }
        }
        const qsizetype column = columnOf(RosterField::Preconfigured);
        if (const std::optional<bool> preconfigured = cell(row, column, markInCell)) {
            for (const RosterBuilder::GroupNumber group : std::as_const(groups)) {
                m_builder.setPreconfigured({row.line, column + 1}, group, *preconfigured);
            }
        }
        return groups;
    }

    void readUser(const SheetRow& row, const QList<RosterBuilder::GroupNumber>& groups)
    {
        const qsizetype idColumn = columnOf(RosterField::Id);
        Roster::Entry user{.id = UserId::stored(id(row, RosterField::Id))};
        QStringList words;
        for (const qsizetype column : m_columns[RosterField::Name]) {
            words.append(cell(row, column, nameInCell));
        }
        user.name = words.size() == 1 ? words.first() : words.join(u' ').simplified();
        user.mcvideoId = UserId::stored(id(row, RosterField::McvideoId));
        user.mcdataId = UserId::stored(id(row, RosterField::McdataId));
        user.mayRegroup = cell(row, columnOf(RosterField::MayRegroup), markInCell);

        if (!user.id.isNull()) {
            join(row, m_builder.addUser({row.line, idColumn + 1}, user, columnOf(RosterField::Name) + 1), groups);
            return;
        }
        // A group with no members has a row with its ID alone.
        const bool isGroupAlone = user.name.isEmpty() && !isBlank(row.cells.value(columnOf(RosterField::GroupId)));
        if (isBlank(row.cells.value(idColumn)) && !isGroupAlone) {
            m_mistakes.append({row.line, idColumn + 1, "The ID is missing."});
        }
    }

    void readMembers(const SheetRow& row, const QList<RosterBuilder::GroupNumber>& groups)
    {
        const qsizetype column = columnOf(RosterField::Members);
        for (const QString& item : list(row, column)) {
            if (const auto member = UserId::stored(id(row, column, item)); !member.isNull()) {
                join(row, m_builder.addUser({row.line, column + 1}, {.id = member}, 0), groups);
            }
        }
    }

    void join(const SheetRow& row, RosterBuilder::UserNumber user, const QList<RosterBuilder::GroupNumber>& groups)
    {
        const qsizetype column = columnOf(RosterField::ReceiveOnly);
        const std::optional<bool> receiveOnly =
            column == noColumn ? std::nullopt : std::optional(cell(row, column, markInCell).value_or(false));
        for (const RosterBuilder::GroupNumber group : groups) {
            m_builder.join({row.line, column + 1}, user, group, receiveOnly);
        }
    }

    const Layout& m_layout;
    QString m_domain;
    QList<Mistake>& m_mistakes;
    RosterBuilder m_builder;
    std::map<RosterField, QList<qsizetype>> m_columns;
    QSet<qsizetype> m_splitAtCommas;
    QList<std::pair<qsizetype, RosterBuilder::GroupNumber>> m_markedGroups;
};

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

Roster readRows(const Layout& layout, const QString& domain, QList<Mistake>& mistakes)
{
    RowReader reader(layout, domain, mistakes);
    for (const SheetRow& row : layout.body) {
        reader.read(row);
    }
    return reader.result();
}

} // namespace muster::sheets
