#include "sheets/plain_layout.h"

#include "model/text.h"
#include "sheets/roster_cells.h"

#include <QHash>

namespace muster::sheets {
namespace {

constexpr qsizetype noColumn = -1;

struct Columns {
    qsizetype id = noColumn;
    qsizetype name = noColumn;
    qsizetype groups = noColumn;
    QList<qsizetype> others;

    bool include(qsizetype column) const
    {
        return column == id || column == name || column == groups || others.contains(column);
    }
};

QString placeOf(const Row& row, qsizetype column)
{
    return QString("Line %1, column %2: ").arg(row.line).arg(column + 1);
}

Columns columnsOf(const Row& headings)
{
    constexpr const char* hint = "Start the file with the headings id, name and groups.";
    if (!headings.cells.contains("id", Qt::CaseInsensitive)) {
        fail(ErrorCode::Unsupported,
             QString("Line %1 has no heading \"id\": it reads %2.")
                 .arg(QString::number(headings.line), quoted(headings.cells.join(u','))),
             hint);
    }
    Columns columns;
    const QHash<QString, qsizetype*> known{{"id", &columns.id}, {"name", &columns.name}, {"groups", &columns.groups}};
    for (qsizetype column = 0; column < headings.cells.size(); ++column) {
        const QString& heading = headings.cells[column];
        if (heading.isEmpty()) {
            continue;
        }
        qsizetype* position = known.value(heading.toLower());
        if (position == nullptr) {
            columns.others << column;
            continue;
        }
        if (*position != noColumn) {
            fail(ErrorCode::Malformed,
                 placeOf(headings, column) + "The heading " + quoted(heading) + " is there twice.",
                 "Keep one of the two columns.");
        }
        *position = column;
    }
    // While one of ours is missing, another heading may well mean it.
    if (!columns.others.isEmpty() && (columns.name == noColumn || columns.groups == noColumn)) {
        const qsizetype column = columns.others.first();
        fail(ErrorCode::Unsupported,
             placeOf(headings, column) + "The heading " + quoted(headings.cells[column]) + " is not known.",
             "Rename it to name or groups, or remove the column.");
    }
    return columns;
}

class PlainLayout {
public:
    PlainLayout(const Row& headings, QString domain) : m_columns(columnsOf(headings)), m_domain(std::move(domain))
    {
        for (const qsizetype column : m_columns.others) {
            m_roster.ignoredHeadings << headings.cells[column];
        }
    }

    void read(const Row& row)
    {
        if (!fitsHeadings(row)) {
            return;
        }
        const UserId id = readCell(row, m_columns.id, [this](const QString& cell) { return idInCell(cell, m_domain); });
        const QString name = readCell(row, m_columns.name, nameInCell);
        const QStringList groups = readCell(row, m_columns.groups, groupsInCell);
        if (!id.isNull()) {
            merge(row, {id, name, groups});
        }
    }

    Roster result() const
    {
        if (!m_problems.isEmpty()) {
            fail(ErrorCode::InvalidValue,
                 QString("The roster has %1:\n%2").arg(counted(m_problems.size(), "mistake"), m_problems.join(u'\n')),
                 "Nothing was imported. Correct the file and import it again.");
        }
        if (m_roster.users.isEmpty()) {
            fail(ErrorCode::Malformed, "The roster has headings but no users.", "Check that it is the right file.");
        }
        return m_roster;
    }

private:
    struct Seen {
        qsizetype index = 0;
        qsizetype lineOfName = 0;
    };

    bool fitsHeadings(const Row& row)
    {
        // Empty cells are often left off the end of a row, but a lone word is more likely a remark or a cut-off file.
        if (row.cells.size() == 1 && std::max({m_columns.id, m_columns.name, m_columns.groups}) > 0) {
            m_problems << placeOf(row, 0) + "The row has only one cell, " + quoted(row.cells.first()) +
                              ". Separate its cells as the headings are separated.";
            return false;
        }
        for (qsizetype column = 0; column < row.cells.size(); ++column) {
            if (!m_columns.include(column) && !row.cells[column].isEmpty()) {
                m_problems << placeOf(row, column) + quoted(row.cells[column]) +
                                  " is under no heading. Put quotes around a cell that has the separator in it.";
                return false;
            }
        }
        return true;
    }

    template <typename Read>
    std::invoke_result_t<Read, QString> readCell(const Row& row, qsizetype column, Read interpret)
    {
        try {
            return interpret(row.cells.value(column));
        } catch (const Error& error) {
            m_problems << placeOf(row, column) + QString::fromUtf8(error.what());
            return {};
        }
    }

    void merge(const Row& row, const Roster::Entry& given)
    {
        if (!m_seen.contains(given.id)) {
            m_seen.insert(given.id, {m_roster.users.size()});
            m_roster.users.append({given.id, {}, {}});
        }
        Seen& seen = m_seen[given.id];
        Roster::Entry& entry = m_roster.users[seen.index];
        if (entry.name.isEmpty()) {
            entry.name = given.name;
            seen.lineOfName = row.line;
        } else if (!given.name.isEmpty() && given.name != entry.name) {
            m_problems << placeOf(row, m_columns.name) + QString("%1 is named %2 here, but %3 on line %4.")
                                                             .arg(entry.id.text(), quoted(given.name),
                                                                  quoted(entry.name), QString::number(seen.lineOfName));
        }
        for (const QString& group : given.groups) {
            if (const QString spelling = firstSpellingOf(group); !entry.groups.contains(spelling)) {
                entry.groups << spelling;
            }
        }
    }

    // Letter case tells IDs apart, but not names.
    QString firstSpellingOf(const QString& group)
    {
        QString& spelling = m_spellings[group.contains(u'@') ? group : group.toCaseFolded()];
        if (spelling.isEmpty()) {
            spelling = group;
        }
        return spelling;
    }

    Columns m_columns;
    QString m_domain;
    Roster m_roster;
    QHash<UserId, Seen> m_seen;
    QHash<QString, QString> m_spellings;
    QStringList m_problems;
};

} // namespace

Roster readPlainLayout(const QList<Row>& rows, const QString& domain)
{
    PlainLayout layout(rows.first(), domain);
    for (const Row& row : rows) {
        // Files that were joined end to end repeat their headings.
        if (row.cells != rows.first().cells) {
            layout.read(row);
        }
    }
    return layout.result();
}

} // namespace muster::sheets
