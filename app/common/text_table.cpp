#include "app/common/text_table.h"

#include "app/common/output.h"

namespace muster::app {
namespace {

qsizetype columnsTakenBy(const QString& text)
{
    qsizetype width = 0;
    for (const QChar c : text) {
        if (c.isMark()) {
            continue;
        }
        const QChar::Script script = c.script();
        const bool wide = script == QChar::Script_Han || script == QChar::Script_Hangul ||
                          script == QChar::Script_Hiragana || script == QChar::Script_Katakana;
        width += wide ? 2 : 1;
    }
    return width;
}

} // namespace

void TextTable::add(const QStringList& cells)
{
    QStringList& row = m_rows.emplace_back();
    for (const QString& cell : cells) {
        row << printable(cell);
    }
    while (!row.isEmpty() && row.last().isEmpty()) {
        row.removeLast();
    }
}

QStringList TextTable::lines() const
{
    QList<qsizetype> widths;
    for (const QStringList& row : m_rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (qsizetype column = 0; column < row.size(); ++column) {
            widths[column] = std::max(widths[column], columnsTakenBy(row[column]));
        }
    }
    constexpr qsizetype gap = 2;
    QStringList result;
    for (const QStringList& row : m_rows) {
        QString& line = result.emplace_back();
        for (qsizetype column = 0; column < row.size(); ++column) {
            line += row[column];
            if (column + 1 < row.size()) {
                line += QString(widths[column] - columnsTakenBy(row[column]) + gap, u' ');
            }
        }
    }
    return result;
}

void TextTable::print() const
{
    printLines(lines());
}

} // namespace muster::app
