#include "documents/common/utf8.h"

#include <QStringDecoder>
#include <QStringEncoder>

namespace muster::documents {

crypto::SecretBytes toUtf8(ByteView bytes, char16_t likelyStart)
{
    const auto encoding = QStringConverter::encodingForData(bytes, likelyStart).value_or(QStringConverter::Utf8);
    if (encoding == QStringConverter::Utf8) {
        return crypto::SecretBytes(bytes);
    }
    QStringDecoder decoder(encoding);
    crypto::SecretBytes wide(static_cast<std::size_t>(decoder.requiredSpace(std::ssize(bytes))) * sizeof(QChar));
    auto* const first = reinterpret_cast<QChar*>(wide.writable().data());
    const QStringView text(first, decoder.appendToBuffer(first, bytes));

    QStringEncoder encoder(QStringConverter::Utf8);
    crypto::SecretBytes narrow(static_cast<std::size_t>(encoder.requiredSpace(text.size())));
    auto* const start = reinterpret_cast<char*>(narrow.writable().data());
    return crypto::SecretBytes(
        narrow.reveal().first(static_cast<std::size_t>(encoder.appendToBuffer(start, text) - start)));
}

std::string_view withoutByteOrderMark(std::string_view utf8)
{
    constexpr std::string_view mark = "\xef\xbb\xbf";
    return utf8.substr(utf8.starts_with(mark) ? mark.size() : 0);
}

} // namespace muster::documents
