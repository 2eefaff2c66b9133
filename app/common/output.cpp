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

} // namespace muster::app
