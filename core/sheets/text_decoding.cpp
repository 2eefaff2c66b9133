#include "sheets/text_decoding.h"

#include "model/text.h"

#include <QStringDecoder>

#include <uchardet.h>

#include <algorithm>
#include <memory>

namespace muster::sheets {
namespace {

constexpr const char* western = "windows-1252";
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

// The form of Unicode that the first bytes show, if any.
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

// A short file gives uchardet little to go on, and a misread name is worse than a refusal. So its guess counts only
// where it reads the file just as Windows-1252 does. That name itself is also its answer when no language fits.
bool isWestern(QByteArrayView content)
{
    const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), content.data(), static_cast<std::size_t>(content.size()));
    uchardet_data_end(detector.get());
    const char* guess = uchardet_get_charset(detector.get());
    QStringDecoder guessed(guess);
    return guessed.isValid() && qstricmp(guess, western) != 0 &&
           QString(guessed(content)) == QString(QStringDecoder(western)(content));
}

DecodedText decodedAsWestern(QByteArrayView content)
{
    const QString text = decodedAs(western, content);
    const qsizetype first = std::ranges::find_if(text, [](QChar c) { return c.unicode() > 0x7f; }) - text.begin();
    return {text, western,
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
    if (isUnmarked && !content.isValidUtf8() && std::ranges::none_of(std::as_const(decoded.text), isBeyondAscii) &&
        isWestern(content)) {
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
