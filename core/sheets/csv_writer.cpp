#include "sheets/csv_writer.h"

#include <algorithm>
#include <utility>

namespace muster::sheets {
namespace {

constexpr QChar formulaGuard = u'\'';

bool needsGuard(QStringView cell)
{
    const auto* first = std::ranges::find_if(cell, [](QChar c) { return c != formulaGuard; });
    return first != cell.end() && QStringView(u"=+-@\t\r").contains(*first);
}

// Where the list separator is a semicolon or a tab, a spreadsheet would split there, and a formula could follow.
bool needsQuotes(const QString& cell)
{
    return std::ranges::any_of(cell, [](QChar c) { return QStringView(u",;\t\"\r\n").contains(c); }) ||
           cell.startsWith(u' ') || cell.endsWith(u' ') || cell.startsWith(u'#');
}

void appendCsvRow(QByteArray& csv, const QStringList& cells)
{
    const char* separator = "";
    for (const QString& cell : cells) {
        QString text = guarded(cell);
        if (needsQuotes(text)) {
            text = u'"' + text.replace(u'"', QStringLiteral("\"\"")) + u'"';
        }
        csv.append(std::exchange(separator, ",")).append(text.toUtf8());
    }
    csv.append("\r\n");
}

} // namespace

QByteArray writeCsv(const CellTable& table)
{
    QByteArray csv("\xEF\xBB\xBF");
    appendCsvRow(csv, table.headings);
    for (const QStringList& row : table.rows) {
        appendCsvRow(csv, row);
    }
    return csv;
}

QString guarded(const QString& cell)
{
    return needsGuard(cell) ? formulaGuard + cell : cell;
}

QString unguarded(const QString& cell)
{
    return cell.startsWith(formulaGuard) && needsGuard(cell) ? cell.sliced(1) : cell;
}

} // namespace muster::sheets
