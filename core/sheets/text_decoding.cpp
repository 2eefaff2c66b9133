#include "sheets/text_decoding.h"

#include "model/text.h"

#include <QRegularExpression>
#include <QStringDecoder>

namespace muster::sheets {
namespace {

constexpr const char* saveAsCsv = "Save it as \"CSV UTF-8\".";
constexpr const char* nameTheEncoding = "Name its encoding, such as windows-1251, or save it as \"CSV UTF-8\".";

void refuseOtherFormats(std::string_view content)
{
    const std::pair<std::string_view, const char*> signatures[] = {
        {"\x1f\x8b", "compressed with gzip"}, {"%PDF-", "a PDF document"}, {"{\\rtf", "an RTF document"},
        {"<?xml", "an XML document"},         {"<html", "a web page"},     {"<!DOCTYPE", "a web page"},
    };
    for (const auto& [signature, format] : signatures) {
        if (content.starts_with(signature)) {
            fail(ErrorCode::Unsupported, QString("The file is %1, not a table.").arg(format), saveAsCsv);
        }
    }
}

// Empty unless the file itself shows it.
QString evidentEncoding(QByteArrayView content)
{
    if (const auto marked = QStringConverter::encodingForData(content)) {
        return QStringConverter::nameForEncoding(*marked);
    }
    // Without a mark, UTF-16 shows in the zero half of its first character.
    if (content.size() >= 2 && (content[0] == 0) != (content[1] == 0)) {
        return content[0] == 0 ? "UTF-16BE" : "UTF-16LE";
    }
    return {};
}

QString decodedAs(const QString& encoding, QByteArrayView content)
{
    QStringDecoder decoder(encoding.toLatin1().constData(), QStringConverter::Flag::Stateless);
    if (!decoder.isValid()) {
        fail(ErrorCode::Unsupported, QString("The encoding %1 is not known.").arg(quoted(encoding)),
             "Name one such as utf-8, windows-1250, macintosh or shift_jis.");
    }
    QString text = decoder.decode(content);
    text.remove(QChar::ByteOrderMark).replace("\r\n", "\n").replace(u'\r', u'\n');
    if (constexpr char16_t dosEndOfFile = 0x1a; text.endsWith(dosEndOfFile)) {
        text.chop(1);
    }
    return text;
}

QString lineAt(const QString& text, qsizetype offset)
{
    return QString::number(QStringView(text).first(offset).count(u'\n') + 1);
}

QString wordAt(const QString& text, qsizetype offset)
{
    const auto isInWord = [](QChar c) { return c.isLetterOrNumber() || c.unicode() > 0x7f; };
    const auto start = std::find_if_not(text.rend() - offset, text.rend(), isInWord).base();
    return quoted(QStringView(start, std::find_if_not(text.begin() + offset, text.end(), isInWord)).toString());
}

// Other code pages show as runs of accented letters, or as signs within words; cut-off UTF-8 as a lone Ã.
DecodedText decodedAsWestern(QByteArrayView content)
{
    static const QRegularExpression beyondAscii(R"([^\x00-\x7f])");
    static const QRegularExpression unlikely(
        R"([\x{80}-\x{9f}\x{fffd}ƒˆ˜¤¦¨¬¯¸†‡‰]|[À-ÿ]{4}|(?<![\p{L}])[À-ÿ]{2,}(?!\p{L})|\p{Ll}[À-ÖØ-ÞŠŽŒŸ])"
        R"(|[¢£¥§©±¶¹³¼½¾÷™]\p{L}|\p{L}[¢£¥§±¶¹¼½¾÷‚„¡¿]|\p{L}[“”•…‹›«»®]\p{Ll}|(?<!\p{Lu})[ÂÃ](?!\p{L}))");
    const QString encoding = "windows-1252";
    const QString text = decodedAs(encoding, content);
    if (const qsizetype at = text.indexOf(unlikely); at >= 0) {
        fail(ErrorCode::Unsupported,
             QString("Line %1 is not UTF-8, and as Windows-1252 it would read %2.")
                 .arg(lineAt(text, at), wordAt(text, at)),
             nameTheEncoding, ErrorTrait::NeedsEncoding);
    }
    const qsizetype first = text.indexOf(beyondAscii);
    return {text, encoding,
            QString("The file is read as Windows-1252, so that line %1 has %2. If that is wrong, name its encoding.")
                .arg(lineAt(text, first), wordAt(text, first))};
}

void refuseDamagedText(const DecodedText& decoded, QByteArrayView content)
{
    const QString& text = decoded.text;
    if (const qsizetype at = text.indexOf(QChar::ReplacementCharacter); at >= 0) {
        if (content.isValidUtf8()) {
            fail(ErrorCode::Malformed,
                 QString("Line %1 has a character that an earlier conversion has lost.").arg(lineAt(text, at)),
                 "Type it again.");
        }
        fail(ErrorCode::Unsupported, QString("Line %1 is not %2.").arg(lineAt(text, at), decoded.encoding),
             nameTheEncoding, ErrorTrait::NeedsEncoding);
    }
    if (decoded.encoding.startsWith("UTF-16", Qt::CaseInsensitive) &&
        (content.size() % 2 != 0 || !text.isValidUtf16())) {
        fail(ErrorCode::Malformed, "The file's UTF-16 is damaged or cut short.", "Export it again.");
    }
}

} // namespace

DecodedText decodeText(ByteView file, const QString& encoding)
{
    refuseOtherFormats(asText(file));

    const QByteArrayView content(file.data(), static_cast<qsizetype>(file.size()));
    DecodedText decoded{.encoding = encoding.isEmpty() ? evidentEncoding(content) : encoding};
    const bool isUnmarked = decoded.encoding.isEmpty();
    if (isUnmarked) {
        decoded.encoding = "UTF-8";
    }
    decoded.text = decodedAs(decoded.encoding, content);
    if (const qsizetype at = decoded.text.indexOf(QChar::Null); at >= 0) {
        fail(ErrorCode::Unsupported,
             QString("The file is not plain text: line %1 has a zero byte.").arg(lineAt(decoded.text, at)), saveAsCsv);
    }
    // Text that is UTF-8 in places is damaged, and in no code page.
    const auto isBeyondAscii = [](QChar c) { return c.unicode() > 0x7f && c != QChar::ReplacementCharacter; };
    if (isUnmarked && !content.isValidUtf8() && std::ranges::none_of(std::as_const(decoded.text), isBeyondAscii)) {
        return decodedAsWestern(content);
    }
    refuseDamagedText(decoded, content);
    return decoded;
}

bool asksForEncoding(const Error& refusal)
{
    return refusal.trait() == ErrorTrait::NeedsEncoding;
}

} // namespace muster::sheets
