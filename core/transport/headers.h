#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace muster::transport {

struct Header {
    std::string name;
    std::string value;

    bool operator==(const Header&) const = default;
};

/// The header fields of a SIP or HTTP message, in order. Names match in any case, and SIP's compact names, such as `f`
/// and `i`, match their long forms.
///
/// `add` and `set` throw `InvalidValue` for a name that is no token, and for a value with a line break or another
/// control character, so that no value can pass for a further field.
class Headers {
public:
    Headers() = default;
    Headers(std::initializer_list<Header> fields);

    void add(std::string name, std::string value);
    /// Replaces every field of that name.
    void set(std::string name, std::string value);
    void remove(std::string_view name);

    bool has(std::string_view name) const;
    /// Of the first field of that name; empty if there is none.
    std::string value(std::string_view name) const;
    /// Of every field of that name. Commas are left alone.
    std::vector<std::string> values(std::string_view name) const;
    /// Of every field of that name, split at the commas that stand outside quotes and angle brackets.
    std::vector<std::string> items(std::string_view name) const;

    std::size_t size() const { return m_fields.size(); }
    auto begin() const { return m_fields.begin(); }
    auto end() const { return m_fields.end(); }
    bool operator==(const Headers&) const = default;

private:
    std::vector<Header> m_fields;
};

bool sameHeaderName(std::string_view a, std::string_view b);

/// What stands before a value's first `;`, in lower case: a media type, an event package, a subscription state.
std::string leadingToken(std::string_view value);

} // namespace muster::transport
