#include "sheets/column_roles.h"

#include "model/text.h"
#include "sheets/columns.h"
#include "sheets/roster_cells.h"

#include <QSet>

namespace muster::sheets {
namespace {

bool isForGroups(RosterField field)
{
    return field == RosterField::Group || field == RosterField::Groups;
}

bool allowsSeveral(RosterField field)
{
    return isForGroups(field) || field == RosterField::Mark || field == RosterField::Ignored ||
           field == RosterField::Name;
}

class FieldFinder {
public:
    explicit FieldFinder(Layout& layout) : m_layout(layout), m_columns(layout.columns)
    {
        for (const Column& column : std::as_const(m_columns)) {
            m_meanings.append(column.field ? std::nullopt : meaningOf(column.heading));
        }
    }

    void run()
    {
        if (m_layout.headingLine == 0) {
            goByCells();
        } else {
            goByHeadings();
        }
        if (m_layout.mistakes.isEmpty()) {
            checkTogether();
        }
    }

private:
    QString called(qsizetype column) const
    {
        const QString& heading = m_columns.at(column).heading;
        return heading.isEmpty() ? QString::number(column + 1) : quoted(heading);
    }

    void ask(qsizetype column, const QString& question)
    {
        m_layout.mistakes.append({m_layout.headingLine, column + 1, question});
        m_doubted.insert(column);
    }

    bool isOpen(qsizetype column) const { return !m_columns.at(column).field && !m_doubted.contains(column); }

    qsizetype countCells(qsizetype column, const auto& condition) const
    {
        return std::ranges::count_if(m_layout.body, [&](const SheetRow& row) {
            return column < row.cells.size() && !isBlank(row.cells[column]) && condition(row.cells[column]);
        });
    }

    qsizetype countFilled(qsizetype column) const
    {
        return countCells(column, [](const QString& /*cell*/) { return true; });
    }

    // The columns whose headings mean this most clearly.
    QList<qsizetype> bestFor(const auto& condition) const
    {
        QList<qsizetype> best;
        int rank = 0;
        for (qsizetype column = 0; column < m_columns.size(); ++column) {
            const std::optional<Meaning>& meaning = m_meanings[column];
            if (!meaning || !isOpen(column) || !condition(*meaning) || meaning->rank < rank) {
                continue;
            }
            if (std::exchange(rank, meaning->rank) < meaning->rank) {
                best.clear();
            }
            best.append(column);
        }
        return best;
    }

    void take(RosterField field, const auto& condition)
    {
        const QList<qsizetype> best = m_layout.has(field) ? QList<qsizetype>() : bestFor(condition);
        if (best.size() == 1) {
            m_columns[best.first()].field = field;
        } else if (best.size() > 1) {
            m_doubted.unite({best.begin(), best.end()});
            ask(best[1], QString("Both %1 and %2 could be the %3. Say which column is.")
                             .arg(called(best[0]), called(best[1]), nameOf(field)));
        }
    }

    void takeAs(RosterField field, RosterField meant)
    {
        take(field, [meant](const Meaning& meaning) { return meaning.field == meant; });
    }

    void goByHeadings()
    {
        using enum RosterField;
        takeAs(Id, Id);
        if (m_doubted.isEmpty()) {
            take(Id, [](const Meaning& meaning) { return meaning.mayBeId; });
        }
        const bool hasUsers = m_layout.has(Id) || !m_doubted.isEmpty();
        // Beside the IDs of users, a column "Decimal" is not that of a group.
        take(GroupId, [hasUsers](const Meaning& m) { return m.field == GroupId && (m.rank > 1 || !hasUsers); });
        takeGroups();
        if (hasUsers) {
            for (const RosterField field : {Name, MayRegroup, McvideoId, McdataId, ReceiveOnly}) {
                takeAs(field, field);
            }
            takeMarks();
        } else {
            takeListOfGroups();
        }
        takeAs(Preconfigured, Preconfigured);
        ignoreTheRest();
    }

    void takeGroups()
    {
        for (const qsizetype column : bestFor([](const Meaning& meaning) { return isForGroups(meaning.field); })) {
            // "Group 1" above crosses is a group's name.
            if (const qsizetype marks = countMarks(column);
                marks > 0 && marks == countFilled(column) && countCells(column, isCross) > 0) {
                m_columns[column].field = RosterField::Mark;
            } else if (m_meanings[column].value_or(Meaning()).field == RosterField::Groups) {
                m_columns[column].field = RosterField::Groups;
            } else {
                takeSingular(column);
            }
        }
    }

    void takeSingular(qsizetype column)
    {
        const bool namesOne = m_layout.has(RosterField::GroupId) || !m_layout.has(RosterField::Id);
        if (!namesOne && countCells(column, hasListSeparator) > 0) {
            m_columns[column].field = RosterField::Groups;
        } else if (!namesOne && countCells(column, [](const QString& cell) { return cell.contains(u','); }) > 0) {
            ask(column, QString("Cells under %1 have commas, so each could be one group or several. Say whether the "
                                "column holds a group or groups.")
                            .arg(called(column)));
        } else {
            m_columns[column].field = RosterField::Group;
        }
    }

    // With no IDs of users, each row is about a group.
    void takeListOfGroups()
    {
        takeAs(RosterField::Members, RosterField::Members);
        const QList<qsizetype> named =
            m_layout.columnsWith(RosterField::Group) + m_layout.columnsWith(RosterField::Groups);
        const QList<qsizetype> names =
            bestFor([](const Meaning& meaning) { return meaning.field == RosterField::Name; });
        if (named.isEmpty() && (m_layout.has(RosterField::GroupId) || m_layout.has(RosterField::Members))) {
            takeAs(RosterField::Group, RosterField::Name);
        } else if (!names.isEmpty() && m_meanings[names.first()].value_or(Meaning()).rank > 1) {
            m_columns[names.first()].field = RosterField::Name;
        }
    }

    static bool isCross(const QString& cell)
    {
        return asMark(cell) == true && (cell.compare(u"x", Qt::CaseInsensitive) == 0 || cell.front().unicode() > 0x7f);
    }

    qsizetype countMarks(qsizetype column) const
    {
        return countCells(column, [](const QString& cell) { return asMark(cell).has_value(); });
    }

    void takeMarks()
    {
        if (m_layout.has(RosterField::Groups) || m_layout.has(RosterField::Group) ||
            m_layout.has(RosterField::GroupId)) {
            return;
        }
        const auto isUnknown = [this](qsizetype column) {
            return isOpen(column) && !m_columns.at(column).heading.isEmpty() &&
                   m_meanings[column].value_or(Meaning{RosterField::Mark}).field != RosterField::Ignored;
        };
        QList<qsizetype> marked;
        for (qsizetype column = 0; column < m_columns.size(); ++column) {
            const qsizetype marks = isUnknown(column) ? countMarks(column) : 0;
            // A column of numbers starts with a 1 too.
            const qsizetype numbers =
                marks == 0 ? 0 : countCells(column, [](const QString& c) { return c.toInt() > 1; });
            if (marks > 0 && numbers == 0 && 2 * marks >= countFilled(column)) {
                marked.append(column);
            }
        }
        if (marked.size() == 1 && !m_layout.has(RosterField::Mark) && countCells(marked.first(), isCross) == 0) {
            ask(marked.first(), QString("%1 could be a group, with a mark for each member, or something else. Say "
                                        "whether the column holds marks or is to be ignored.")
                                    .arg(called(marked.first())));
            return;
        }
        for (const qsizetype column : std::as_const(marked)) {
            m_columns[column].field = RosterField::Mark;
        }
        // A group may have no member yet.
        for (qsizetype column = marked.value(0); !marked.isEmpty() && column < marked.last(); ++column) {
            if (isUnknown(column) && m_columns.at(column).examples.isEmpty()) {
                m_columns[column].field = RosterField::Mark;
            }
        }
    }

    void ignoreTheRest()
    {
        QStringList ignored;
        for (qsizetype column = 0; column < m_columns.size(); ++column) {
            if (isOpen(column) && !m_columns.at(column).heading.isEmpty()) {
                m_columns[column].field = RosterField::Ignored;
                ignored.append(called(column));
            }
        }
        if (!ignored.isEmpty()) {
            m_layout.warnings.append(
                QString(ignored.size() > 1 ? "The columns %1 are not imported." : "The column %1 is not imported.")
                    .arg(listed(ignored, 8)));
        }
    }

    // With no headings, only an ID with a name beside it is plain enough.
    void goByCells()
    {
        QList<qsizetype> filled;
        for (qsizetype column = 0; column < m_columns.size(); ++column) {
            if (isOpen(column) && !m_columns.at(column).examples.isEmpty()) {
                filled.append(column);
            }
        }
        if (!m_layout.has(RosterField::Id) && !m_layout.has(RosterField::GroupId) &&
            !m_layout.has(RosterField::Members)) {
            const auto id = std::ranges::find_if(
                filled, [this](qsizetype column) { return looksLikeId(m_columns.at(column).examples.first()); });
            if (id == filled.end()) {
                return;
            }
            m_columns[*id].field = RosterField::Id;
            filled.erase(id);
        }
        const RosterField name = m_layout.has(RosterField::Id) ? RosterField::Name : RosterField::Group;
        if (filled.size() == 1 && !m_layout.has(name) && countCells(filled.first(), isNumberOrAddress) == 0) {
            m_columns[filled.takeFirst()].field = name;
        }
        for (const qsizetype column : std::as_const(filled)) {
            ask(column, QString("It has no heading, and starts with %1. Say what the column holds, or add headings.")
                            .arg(quoted(m_columns.at(column).examples.first())));
        }
    }

    static bool isNumberOrAddress(const QString& cell)
    {
        return looksLikeId(cell) && (cell.contains(u'@') || cell.toLongLong() > 0);
    }

    void refuse(const QString& text) { m_layout.mistakes.append({m_layout.headingLine, 0, text}); }

    void checkTogether()
    {
        using enum RosterField;
        for (qsizetype column = 0; column < m_columns.size(); ++column) {
            const RosterField field = m_columns.at(column).field.value_or(Ignored);
            if (!allowsSeveral(field) && m_layout.columnsWith(field).first() != column) {
                ask(column, QString("Only one column can be the %1.").arg(nameOf(field)));
            } else if (field == Mark && m_columns.at(column).heading.isEmpty()) {
                ask(column, "A column of marks needs its group's name for a heading.");
            }
        }
        const bool hasGroups = m_layout.has(Group) || m_layout.has(Groups) || m_layout.has(GroupId);
        const bool isAboutUsers = m_layout.has(Name) || m_layout.has(Mark) || m_layout.has(Groups);
        if (!m_layout.has(Id) && (isAboutUsers || !hasGroups)) {
            refuse("No column is known to hold the users' IDs. Say which does, or head it \"id\".");
        } else if (!m_layout.has(Id) && !m_layout.has(GroupId) && !m_layout.has(Members) &&
                   !m_layout.warnings.isEmpty()) {
            refuse("No column is known to hold IDs. Say which does, or that the others are to be ignored.");
        } else if (m_layout.has(Id) && m_layout.has(Members)) {
            refuse("A row can have one user's ID or a list of members, but not both.");
        } else if (m_layout.has(GroupId) && (m_layout.has(Groups) || m_layout.columnsWith(Group).size() > 1)) {
            refuse("Beside a group's ID, a row can name only that one group.");
        }
    }

    Layout& m_layout;
    QList<Column>& m_columns;
    /// Nothing for a column whose field was chosen.
    QList<std::optional<Meaning>> m_meanings;
    QSet<qsizetype> m_doubted;
};

} // namespace

void assignFields(Layout& layout)
{
    FieldFinder(layout).run();
}

} // namespace muster::sheets
