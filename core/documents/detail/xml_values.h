#pragma once

#include "base/clock.h"
#include "documents/detail/xml_reader.h"
#include "model/ids.h"

#include <charconv>

// The simple types of XML Schema, and MC IDs. Each reader takes the text of the element `at` or of one of its
// attributes, and throws `Malformed` in that element's name.
namespace muster::documents::detail {

bool toBoolean(const XmlElement& at, std::string_view text);
/// A time without a zone is in UTC.
Instant toInstant(const XmlElement& at, std::string_view text);
Bytes hexIn(const XmlElement& element);
Bytes base64In(const XmlElement& element);

template <typename Integer>
Integer integerIn(const XmlElement& at, std::string_view text)
{
    text = stripped(text);
    Integer number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size()) {
        at.refuse("has a value that is not a whole number in range");
    }
    return number;
}

template <typename Integer>
Integer integerIn(const XmlElement& element)
{
    return integerIn<Integer>(element, element.value());
}

template <typename Id>
Id toId(const XmlElement& at, std::string_view text)
{
    try {
        return Id::parse(QString::fromUtf8(text));
    } catch (const Error&) {
        at.refuse("has a value that is not an MC ID");
    }
}

/// False if there is no such element.
bool isTrue(const std::optional<XmlElement>& element);
/// Text for people. Empty if there is no such element.
QString nameIn(const std::optional<XmlElement>& element);

std::string_view booleanText(bool value);
/// In UTC, with milliseconds only if there are any.
std::string dateTimeText(Instant instant);

/// Throws `Unsupported` if an element has `must-understand="true"` (TS 24.481), unless it has one of
/// these namespaces and one of these names.
void requireUnderstood(const XmlElement& root, std::initializer_list<std::string_view> namespaces,
                       std::initializer_list<std::string_view> names);

/// Runs `work`, and gives what it finds `Malformed` or `TooLarge` another code.
template <typename Work>
auto failingAs(ErrorCode code, Work&& work)
{
    try {
        return work();
    } catch (const Error& error) {
        if (error.code() != ErrorCode::Malformed && error.code() != ErrorCode::TooLarge) {
            throw;
        }
        throw Error(code, error.cause(), error.hint());
    }
}

} // namespace muster::documents::detail
