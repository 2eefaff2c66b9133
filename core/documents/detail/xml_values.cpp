#include "documents/detail/xml_values.h"

#include <QDateTime>

namespace muster::documents::detail {

bool toBoolean(const XmlElement& at, std::string_view text)
{
    text = stripped(text);
    if (text != "true" && text != "1" && text != "false" && text != "0") {
        at.refuse("has a value that is neither true nor false");
    }
    return text == "true" || text == "1";
}

Instant toInstant(const XmlElement& at, std::string_view text)
{
    text = stripped(text);
    const std::size_t timeOfDay = text.find('T');
    const bool hasZone = text.find_first_of("Z+-", timeOfDay) != std::string_view::npos;
    const QDateTime time = QDateTime::fromString(QString::fromUtf8(text) + (hasZone ? "" : "Z"), Qt::ISODateWithMs);
    if (timeOfDay == std::string_view::npos || !time.isValid()) {
        at.refuse("has a value that is not a date and time");
    }
    return Instant(std::chrono::milliseconds(time.toMSecsSinceEpoch()));
}

Bytes hexIn(const XmlElement& element)
{
    const crypto::SecretBytes digits = element.secretValue();
    try {
        return fromHex(asText(digits.reveal()));
    } catch (const Error&) {
        element.refuse("is not hexadecimal");
    }
}

Bytes base64In(const XmlElement& element)
{
    const std::string digits = element.value();
    try {
        return fromBase64(digits);
    } catch (const Error&) {
        element.refuse("is not base64");
    }
}

bool isTrue(const std::optional<XmlElement>& element)
{
    return element && toBoolean(*element, element->value());
}

QString nameIn(const std::optional<XmlElement>& element)
{
    return element ? QString::fromStdString(element->text()) : QString();
}

std::string_view booleanText(bool value)
{
    return value ? "true" : "false";
}

std::string dateTimeText(Instant instant)
{
    static const QDateTime epoch = QDateTime::fromSecsSinceEpoch(0).toUTC();
    const std::int64_t milliseconds = instant.time_since_epoch().count();
    return epoch.addMSecs(milliseconds)
        .toString(milliseconds % 1000 == 0 ? Qt::ISODate : Qt::ISODateWithMs)
        .toStdString();
}

void requireUnderstood(const XmlElement& root, std::initializer_list<std::string_view> namespaces,
                       std::initializer_list<std::string_view> names)
{
    for (const auto& [element, mark] : root.withAttribute("must-understand")) {
        const bool known =
            std::ranges::count(namespaces, element.namespaceUri()) > 0 && std::ranges::count(names, element.name()) > 0;
        if (!known && toBoolean(element, mark)) {
            throw Error(ErrorCode::Unsupported, std::string(root.subject()) + " may be used only by those who know <" +
                                                    std::string(element.name()) + ">, which Muster does not.");
        }
    }
}

} // namespace muster::documents::detail
