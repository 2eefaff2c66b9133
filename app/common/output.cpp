#include "app/common/output.h"

#include "base/error.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

namespace muster::app {
namespace {

bool steersTerminal(QChar c)
{
    const char16_t code = c.unicode();
    const bool separatesOrReorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    return separatesOrReorders || c.category() == QChar::Other_Control;
}

QString printableLines(const QStringList& lines)
{
    QString text;
    for (const QString& line : lines) {
        text += printable(line) + u'\n';
    }
    return text;
}

bool writeTo(std::FILE* stream, const QByteArray& bytes)
{
    return std::fwrite(bytes.constData(), 1, bytes.size(), stream) == static_cast<std::size_t>(bytes.size()) &&
           std::fflush(stream) == 0;
}

void writeResult(const QByteArray& bytes)
{
    if (!writeTo(stdout, bytes)) {
        throw Error(ErrorCode::File, "Cannot write the result: " + std::generic_category().message(errno) + '.');
    }
}

} // namespace

QString printable(const QString& text)
{
    QString shown = text;
    for (qsizetype at = 0; at < text.size(); ++at) {
        if (steersTerminal(text[at])) {
            shown[at] = QChar::ReplacementCharacter;
        }
    }
    return shown;
}

void printLine(const QString& line)
{
    printLines({line});
}

void printLines(const QStringList& lines)
{
    writeResult(printableLines(lines).toUtf8());
}

void printJson(const QJsonValue& json)
{
    const QJsonDocument document = json.isArray() ? QJsonDocument(json.toArray()) : QJsonDocument(json.toObject());
    const QString text = QString::fromUtf8(document.toJson());
    // Qt escapes only the characters below a space.
    QString escaped;
    escaped.reserve(text.size());
    for (const QChar c : text) {
        if (c.unicode() > u'~' && steersTerminal(c)) {
            escaped += QString::asprintf("\\u%04x", static_cast<unsigned>(c.unicode()));
        } else {
            escaped += c;
        }
    }
    writeResult(escaped.toUtf8());
}

void printFile(const QByteArray& content)
{
    if (::isatty(STDOUT_FILENO) == 0) {
        writeResult(content);
    } else {
        printLines(QString::fromUtf8(content).trimmed().replace("\r\n", "\n").split(u'\n'));
    }
}

void printMessage(const QString& message)
{
    writeTo(stderr, printableLines(message.split(u'\n')).toUtf8());
}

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
