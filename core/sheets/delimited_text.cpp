#include "sheets/delimited_text.h"

#include "model/text.h"
#include "sheets/columns.h"

#include <QRegularExpression>

namespace muster::sheets {
namespace {

bool startsComment(QStringView text)
{
    return text.startsWith(u"# ") || text.startsWith(u"//") || text.startsWith(u"```");
}

class RowScanner {
public:
    RowScanner(QStringView text, QChar separator) : m_rest(text), m_separator(separator) {}

    bool atEnd() const { return m_rest.isEmpty(); }

    void skipLine()
    {
        const qsizetype end = m_rest.indexOf(u'\n');
        take(end < 0 ? m_rest.size() : end + 1);
    }

    SheetRow row()
    {
        SheetRow result{m_line, {}};
        if (startsComment(m_rest)) {
            skipLine();
            return result;
        }
        do {
            result.cells << cell(result.cells.size() + 1);
        } while (!atEnd() && take(1) == m_separator);
        return result;
    }

private:
    QStringView take(qsizetype count)
    {
        const QStringView taken = m_rest.first(count);
        m_rest = m_rest.sliced(count);
        m_line += taken.count(u'\n');
        return taken;
    }

    bool endsCell(QChar c) const { return c == m_separator || c == u'\n'; }

    QString restOfCell()
    {
        return withoutPadding(
            take(std::ranges::find_if(m_rest, [this](QChar c) { return endsCell(c); }) - m_rest.begin()));
    }

    QString cell(qsizetype column)
    {
        while (!atEnd() && m_rest.front().isSpace() && !endsCell(m_rest.front())) {
            take(1);
        }
        return m_rest.startsWith(u'"') ? quotedCell(column) : restOfCell();
    }

    QString quotedCell(qsizetype column)
    {
        const auto refuse = [column, line = m_line](const char* why) {
            fail(ErrorCode::Malformed, QString("Line %1, column %2: %3").arg(line).arg(column).arg(why),
                 "Put the whole cell in quotes, and write a quote inside it twice.");
        };
        QString content;
        take(1);
        for (;;) {
            const qsizetype quote = m_rest.indexOf(u'"');
            if (quote < 0) {
                refuse("A quote is opened and never closed.");
            }
            content += take(quote + 1).chopped(1);
            if (!m_rest.startsWith(u'"')) {
                break;
            }
            content += take(1);
        }
        if (!restOfCell().isEmpty()) {
            refuse("There is text after the closing quote.");
        }
        return withoutPadding(content);
    }

    QStringView m_rest;
    QChar m_separator;
    qsizetype m_line = 1;
};

// Compares by the most headings in one row, then by the rows that are split, then by the earliest first use.
std::tuple<qsizetype, qsizetype, qsizetype> fitOf(QStringView text, QChar separator)
{
    constexpr int rowsTried = 40;
    qsizetype headings = 0;
    qsizetype split = 0;
    qsizetype firstCell = 0;
    RowScanner scanner(text, separator);
    try {
        for (int tried = 0; tried < rowsTried && !scanner.atEnd();) {
            const SheetRow row = scanner.row();
            tried += row.filledCells() > 0 ? 1 : 0;
            headings = std::max(headings, countHeadings(row.cells));
            if (row.cells.size() > 1 && row.filledCells() > 0) {
                firstCell = ++split == 1 ? row.cells.first().size() : firstCell;
            }
        }
    } catch (const Error&) {
        // Broken quoting counts against a separator.
        --split;
    }
    return {headings, split, -firstCell};
}

QChar separatorOf(QStringView text)
{
    constexpr qsizetype charactersTried = 1 << 18;
    const QStringView start = text.left(charactersTried);
    return std::ranges::max({u',', u';', u'\t', u'|'}, {}, [start](QChar each) { return fitOf(start, each); });
}

} // namespace

QList<SheetRow> splitRows(const QString& text)
{
    static const QRegularExpression declaration("\\A\"?sep=([^\n])\"?\n", QRegularExpression::CaseInsensitiveOption);
    const QString declared = declaration.match(text).captured(1);

    RowScanner scanner(text, declared.isEmpty() ? separatorOf(text) : declared.front());
    if (!declared.isEmpty()) {
        scanner.skipLine();
    }
    QList<SheetRow> rows;
    while (!scanner.atEnd()) {
        if (SheetRow row = scanner.row(); row.filledCells() > 0) {
            rows << std::move(row);
        }
    }
    return rows;
}

} // namespace muster::sheets
