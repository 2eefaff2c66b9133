#include "sheets/text_decoding.h"

#include "model/text.h"

#include <QStringDecoder>

namespace muster::sheets {
namespace {

constexpr const char* saveAsCsv = "Save it as \"CSV UTF-8\".";

void refuseOtherFormats(std::string_view content)
{
    const std::pair<std::string_view, const char*> signatures[] = {
        {"PK\x03\x04", "a workbook or a ZIP archive"},
        {"\xd0\xcf\x11\xe0", "an Excel workbook"},
        {"\x1f\x8b", "compressed with gzip"},
        {"%PDF-", "a PDF document"},
    };
    for (const auto& [signature, format] : signatures) {
        if (content.starts_with(signature)) {
            fail(ErrorCode::Unsupported, QString("The file is %1, not plain text.").arg(format), saveAsCsv);
        }
    }
}

QStringConverter::Encoding encodingOf(QByteArrayView content)
{
    if (const auto marked = QStringConverter::encodingForData(content)) {
        return *marked;
    }
    // Without a mark, UTF-16 shows in the zero half of its first character.
    if (content.size() >= 2 && (content[0] == 0) != (content[1] == 0)) {
        return content[0] == 0 ? QStringConverter::Utf16BE : QStringConverter::Utf16LE;
    }
    return QStringConverter::Utf8;
}

qsizetype lineOfOffset(const QString& text, qsizetype offset)
{
    return QStringView(text).first(offset).count(u'\n') + 1;
}

} // namespace

QString decodeText(ByteView file)
{
    refuseOtherFormats(asText(file));

    const QByteArrayView content(file.data(), static_cast<qsizetype>(file.size()));
    const QStringConverter::Encoding encoding = encodingOf(content);
    const bool isUtf8 = encoding == QStringConverter::Utf8;
    QString text = QStringDecoder(encoding, QStringConverter::Flag::Stateless).decode(content);
    text.remove(QChar::ByteOrderMark).replace("\r\n", "\n").replace(u'\r', u'\n');
    if (constexpr char16_t dosEndOfFile = 0x1a; text.endsWith(dosEndOfFile)) {
        text.chop(1);
    }

    if (const qsizetype at = text.indexOf(QChar::Null); at >= 0) {
        fail(ErrorCode::Unsupported,
             QString("The file is not plain text: line %1 has a zero byte.").arg(lineOfOffset(text, at)), saveAsCsv);
    }
    if (const qsizetype at = text.indexOf(QChar::ReplacementCharacter); at >= 0) {
        const QString line = QString::number(lineOfOffset(text, at));
        if (isUtf8 && !content.isValidUtf8()) {
            fail(ErrorCode::Unsupported,
                 QString("Line %1 is not UTF-8. The file may be in a code page such as Windows-1252.").arg(line),
                 saveAsCsv);
        }
        fail(ErrorCode::Malformed, QString("Line %1 has a character that an earlier conversion has lost.").arg(line),
             "Type it again.");
    }
    if (!isUtf8 && (content.size() % 2 != 0 || !text.isValidUtf16())) {
        fail(ErrorCode::Malformed, "The file's UTF-16 is damaged or cut short.", "Export it again.");
    }
    return text;
}

} // namespace muster::sheets
