#include "transport/headers.h"

#include "base/error.h"
#include "transport/detail/syntax.h"

#include <algorithm>
#include <array>

namespace muster::transport {

namespace {

std::string_view longName(std::string_view name)
{
    // The compact forms in IANA's registry of SIP header fields.
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 19> compactNames{{
        {"a", "Accept-Contact"},
        {"b", "Referred-By"},
        {"c", "Content-Type"},
        {"d", "Request-Disposition"},
        {"e", "Content-Encoding"},
        {"f", "From"},
        {"i", "Call-ID"},
        {"j", "Reject-Contact"},
        {"k", "Supported"},
        {"l", "Content-Length"},
        {"m", "Contact"},
        {"o", "Event"},
        {"r", "Refer-To"},
        {"s", "Subject"},
        {"t", "To"},
        {"u", "Allow-Events"},
        {"v", "Via"},
        {"x", "Session-Expires"},
        {"y", "Identity"},
    }};
    if (name.size() == 1) {
        for (const auto& [compact, full] : compactNames) {
            if (detail::equalIgnoringCase(name, compact)) {
                return full;
            }
        }
    }
    return name;
}

void requireWritable(const std::string& name, std::string_view value)
{
    if (!detail::isToken(name)) {
        throw Error(ErrorCode::InvalidValue, "The name of a header field holds a character that it may not.");
    }
    if (!detail::isOneLine(value)) {
        throw Error(ErrorCode::InvalidValue, "The " + name + " field holds a line break or a control character.");
    }
}

} // namespace

Headers::Headers(std::initializer_list<Header> fields)
{
    for (const Header& field : fields) {
        add(field.name, field.value);
    }
}

void Headers::add(std::string name, std::string value)
{
    requireWritable(name, value);
    m_fields.push_back({std::move(name), std::move(value)});
}

void Headers::set(std::string name, std::string value)
{
    requireWritable(name, value);
    remove(name);
    m_fields.push_back({std::move(name), std::move(value)});
}

void Headers::remove(std::string_view name)
{
    std::erase_if(m_fields, [name](const Header& field) { return sameHeaderName(field.name, name); });
}

bool Headers::has(std::string_view name) const
{
    return std::ranges::any_of(m_fields, [name](const Header& field) { return sameHeaderName(field.name, name); });
}

std::string Headers::value(std::string_view name) const
{
    for (const Header& field : m_fields) {
        if (sameHeaderName(field.name, name)) {
            return field.value;
        }
    }
    return {};
}

std::vector<std::string> Headers::values(std::string_view name) const
{
    std::vector<std::string> found;
    for (const Header& field : m_fields) {
        if (sameHeaderName(field.name, name)) {
            found.push_back(field.value);
        }
    }
    return found;
}

std::vector<std::string> Headers::items(std::string_view name) const
{
    std::vector<std::string> found;
    for (const std::string& list : values(name)) {
        for (const std::string_view item : detail::splitUnquoted(list, ',')) {
            found.emplace_back(item);
        }
    }
    return found;
}

bool sameHeaderName(std::string_view a, std::string_view b)
{
    return detail::equalIgnoringCase(longName(a), longName(b));
}

std::string leadingToken(std::string_view value)
{
    return detail::lowerCase(detail::trimmed(value.substr(0, value.find(';'))));
}

} // namespace muster::transport
