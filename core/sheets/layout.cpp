#include "sheets/layout.h"

#include "model/text.h"
#include "sheets/column_roles.h"
#include "sheets/columns.h"
#include "sheets/roster_cells.h"

#include <QRegularExpression>

namespace muster::sheets {
namespace {

// A comment, or a ruled line. "#N/A" is a failed formula, and "#12" may well be a name or a row's number.
bool isRemark(const SheetRow& row)
{
    static const QRegularExpression comment(R"(\A#(?!N/A|NV\z|[A-Z/0]+[!?]\z|#{2,}\z|\d)(.|\z))");
    static const QRegularExpression rule(R"(\A(:?[-=_]{3,}:?)?\z)");
    const QString& first = row.cells.first();
    if (first.startsWith(u'#')) {
        return comment.match(first).hasMatch();
    }
    return std::ranges::all_of(row.cells, [](const QString& cell) {
        return cell.isEmpty() || (!cell.front().isLetterOrNumber() && rule.match(cell).hasMatch());
    });
}

bool repeatsHeadings(const SheetRow& row, const QStringList& headings)
{
    return std::ranges::equal(
        row.cells, headings, [](const QString& a, const QString& b) { return a.compare(b, Qt::CaseInsensitive) == 0; });
}

QList<Column> columnsOver(const QStringList& headings, const QList<SheetRow>& body)
{
    constexpr qsizetype mostColumns = 10'000;
    constexpr qsizetype mostExamples = 3;
    QList<Column> columns(headings.size());
    for (const SheetRow& row : body) {
        columns.resize(std::max(columns.size(), row.cells.size()));
        for (qsizetype column = 0; column < row.cells.size(); ++column) {
            if (!row.cells[column].isEmpty() && columns[column].examples.size() < mostExamples) {
                columns[column].examples.append(row.cells[column]);
            }
        }
    }
    for (qsizetype column = 0; column < headings.size(); ++column) {
        columns[column].heading = headings[column].simplified();
    }
    while (!columns.isEmpty() && columns.last().heading.isEmpty() && columns.last().examples.isEmpty()) {
        columns.removeLast();
    }
    if (columns.size() > mostColumns) {
        fail(ErrorCode::TooLarge, QString("The table has more than %1 columns.").arg(mostColumns),
             "Check that it is the right file.");
    }
    return columns;
}

qsizetype columnCalled(const QList<Column>& columns, const QString& text)
{
    bool isNumber = false;
    if (const qsizetype number = text.toInt(&isNumber); isNumber && number >= 1 && number <= columns.size()) {
        return number - 1;
    }
    const auto isCalled = [name = text.simplified()](const Column& column) {
        return column.heading.compare(name, Qt::CaseInsensitive) == 0;
    };
    if (const qsizetype count = std::ranges::count_if(columns, isCalled); count != 1) {
        fail(ErrorCode::WrongCall,
             QString(count == 0 ? "The roster has no column %1." : "Several columns are headed %1.").arg(quoted(text)),
             QString("Give a number from 1 to %1.").arg(columns.size()));
    }
    return std::ranges::find_if(columns, isCalled) - columns.begin();
}

// Sorting a sheet can carry its headings down among the rows.
bool seemsToBeUser(const SheetRow& row, const Layout& layout)
{
    static const QRegularExpression plainId(R"(\A(\d+|\S+@\S+|\p{L}+\d+)\z)");
    const QString id = row.cells.value(layout.columnsWith(RosterField::Id).value(0, -1));
    return row.filledCells() > 1 && plainId.match(id).hasMatch();
}

void accountForRowsAbove(const QList<SheetRow>& above, Layout& layout)
{
    for (const SheetRow& row : above) {
        if (seemsToBeUser(row, layout)) {
            layout.mistakes.append({row.line, 0,
                                    QString("This looks like a user, but the headings are on line %1. Move it below "
                                            "them, or start it with #.")
                                        .arg(layout.headingLine)});
        }
    }
}

// Headings that are not known still show, as words above the first ID.
qsizetype lineAboveFirstId(const QList<SheetRow>& rows)
{
    qsizetype line = 0;
    for (const SheetRow& row : rows) {
        if (isRemark(row)) {
            continue;
        }
        if (std::ranges::any_of(row.cells, looksLikeId)) {
            return line;
        }
        line = row.filledCells() > 1 ? row.line : 0;
    }
    return 0;
}

void dropRowsThatSayNothing(Layout& layout)
{
    QStringList lines;
    layout.body.removeIf([&](const SheetRow& row) {
        for (qsizetype column = 0; column < row.cells.size(); ++column) {
            if (!isBlank(row.cells[column]) && layout.columns.at(column).field != RosterField::Ignored) {
                return false;
            }
        }
        lines.append(QString::number(row.line));
        return true;
    });
    if (!lines.isEmpty()) {
        layout.warnings.append(QString("The columns that are read are empty on line %1.").arg(listed(lines)));
    }
}

} // namespace

QList<qsizetype> Layout::columnsWith(RosterField field) const
{
    QList<qsizetype> found;
    for (qsizetype column = 0; column < columns.size(); ++column) {
        if (columns[column].field == field) {
            found.append(column);
        }
    }
    return found;
}

qsizetype findHeadingLine(const QList<SheetRow>& rows)
{
    constexpr qsizetype rowsTried = 40;
    qsizetype line = 0;
    std::pair<qsizetype, bool> best{0, true};
    for (const SheetRow& row : rows.mid(0, rowsTried)) {
        const qsizetype count = countHeadings(row.cells);
        // A user may be called "Radio" or be in "Group 1", and a title may be "Talkgroups".
        if (looksLikeId(row.cells.first()) && !meaningOf(row.cells.first())) {
            if (line != 0 && best.second) {
                break;
            }
            continue;
        }
        if (const std::pair fit{count, row.filledCells() > 1}; fit > best) {
            best = fit;
            line = row.line;
        }
    }
    return line != 0 ? line : lineAboveFirstId(rows.mid(0, rowsTried));
}

Layout layoutOf(const QList<SheetRow>& rows, qsizetype headingLine, const QList<ColumnChoice>& choices)
{
    Layout layout{.headingLine = headingLine};
    QStringList headings;
    QList<SheetRow> above;
    QStringList commentedOut;
    for (const SheetRow& row : rows) {
        const bool isTitle = headingLine == 0 && layout.body.isEmpty() && row.filledCells() == 1 &&
                             !row.cells.first().isEmpty() && !looksLikeId(row.cells.first()) &&
                             rows.last().filledCells() > 1;
        if (row.line == headingLine) {
            headings = row.cells;
        } else if (isRemark(row)) {
            if (row.filledCells() > 1 && row.cells.first().startsWith(u'#')) {
                commentedOut.append(QString::number(row.line));
            }
        } else if (row.line < headingLine) {
            above.append(row);
        } else if (isTitle) {
            layout.warnings.append(QString("Line %1 is taken for a title.").arg(row.line));
        } else if (!repeatsHeadings(row, headings)) {
            layout.body.append(row);
        }
    }
    if (!commentedOut.isEmpty()) {
        layout.warnings.append(QString("A row that starts with # is not imported: line %1.").arg(listed(commentedOut)));
    }
    if (headingLine != 0 && headings.isEmpty()) {
        fail(ErrorCode::WrongCall, QString("Line %1 has no headings.").arg(headingLine), "Name another line.");
    }

    layout.columns = columnsOver(headings, layout.body);
    for (const ColumnChoice& choice : choices) {
        const qsizetype column = columnCalled(layout.columns, choice.column);
        layout.columns[column].field = choice.field;
    }
    assignFields(layout);
    accountForRowsAbove(above, layout);
    if (layout.mistakes.isEmpty()) {
        dropRowsThatSayNothing(layout);
    }
    return layout;
}

} // namespace muster::sheets
