#include "sheets/roster_cells.h"

#include "model/roster.h"
#include "model/text.h"

#include <QRegularExpression>

namespace muster::sheets {
namespace {

void refuseDamagedCell(const QString& cell)
{
    static const QRegularExpression noValue(R"(\A(#N/A|#[A-Z/0]+[!?]|#{3,}|N/A|n/a|NULL|NaN|\\N|-)\z)");
    if (noValue.match(cell).hasMatch()) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " stands for a missing value.", "Fill the cell in, or empty it.");
    }
    if (cell.startsWith(u'=')) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " is a formula.", "Save its value instead.");
    }
    if (cell.contains(u'\n')) {
        fail(ErrorCode::InvalidValue, "The cell runs over several lines.",
             "Remove the line break, or look for a stray quote.");
    }
}

} // namespace

UserId idInCell(const QString& cell, const QString& domain)
{
    static const QRegularExpression rounded(R"(\A\d+([.,]\d+)?[Ee][+-]\d+\z)");
    static const QRegularExpression reformatted(R"(\A(\d+[.,]0+|\d{1,3}([.,' ]\d{3})+|'\d+)\z)");
    static const QRegularExpression total(R"(\A(total|totals|sum)\z)", QRegularExpression::CaseInsensitiveOption);
    constexpr const char* keepAsText = "Format the column as text, and enter the ID again.";

    refuseDamagedCell(cell);
    if (cell.isEmpty()) {
        fail(ErrorCode::InvalidValue, "The ID is missing.");
    }
    if (rounded.match(cell).hasMatch()) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " is an ID that a spreadsheet has rounded.", keepAsText);
    }
    if (reformatted.match(cell).hasMatch()) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " is an ID that a spreadsheet has reformatted.", keepAsText);
    }
    if (total.match(cell).hasMatch()) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " looks like a row of totals.",
             "Remove the row, or write the ID with its domain.");
    }
    return UserId::parse(cell, domain);
}

QString nameInCell(const QString& cell)
{
    refuseDamagedCell(cell);
    return cell.isEmpty() ? cell : checkedName(cell);
}

QStringList groupsInCell(const QString& cell)
{
    refuseDamagedCell(cell);
    if (!cell.contains(u';') && (cell.contains(u',') || cell.contains(u'|') || cell.contains(u'\t'))) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " could be one group or several.",
             "Put a semicolon between groups, or after this one if it is a single name.");
    }
    QStringList groups;
    for (const QString& part : cell.split(u';')) {
        if (!part.trimmed().isEmpty()) {
            groups << checkedName(part);
        }
    }
    return groups;
}

} // namespace muster::sheets
