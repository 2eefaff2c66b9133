#include "sheets/delimited_text.h"

#include "model/text.h"

#include <QRegularExpression>

namespace muster::sheets {
namespace {

bool isPadding(QChar c)
{
    constexpr char16_t zeroWidthSpace = 0x200b;
    return c.isSpace() || c == zeroWidthSpace;
}

QString withoutPadding(QStringView text)
{
    while (!text.isEmpty() && isPadding(text.front())) {
        text = text.sliced(1);
    }
    while (!text.isEmpty() && isPadding(text.back())) {
        text.chop(1);
    }
    return text.toString();
}

bool startsComment(QStringView text)
{
    return text.startsWith(u"# ");
}

QChar separatorOf(QStringView text)
{
    for (const QStringView line : text.tokenize(u'\n')) {
        if (startsComment(line) || std::ranges::none_of(line, [](QChar c) { return c.isLetterOrNumber(); })) {
            continue;
        }
        // A tab beside a comma or a semicolon is only padding.
        const auto* found = std::ranges::find_if(line, [](QChar c) { return c == u',' || c == u';'; });
        if (found != line.end()) {
            return *found;
        }
        return line.contains(u'\t') ? u'\t' : u',';
    }
    return u',';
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

    Row row()
    {
        Row result{m_line, {}};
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
        while (!atEnd() && isPadding(m_rest.front()) && !endsCell(m_rest.front())) {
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

} // namespace

QList<Row> splitRows(const QString& text)
{
    static const QRegularExpression declaration("\\A\"?sep=([^\n])\"?\n", QRegularExpression::CaseInsensitiveOption);
    const QString declared = declaration.match(text).captured(1);

    RowScanner scanner(text, declared.isEmpty() ? separatorOf(text) : declared.front());
    if (!declared.isEmpty()) {
        scanner.skipLine();
    }
    QList<Row> rows;
    while (!scanner.atEnd()) {
        if (Row row = scanner.row(); !std::ranges::all_of(row.cells, &QString::isEmpty)) {
            rows << std::move(row);
        }
    }
    return rows;
}

} // namespace muster::sheets
