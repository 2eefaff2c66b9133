#pragma once

#include "crypto/secret.h"

#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct json_t; // NOLINT(readability-identifier-naming)

namespace muster::documents {

/// A JSON object that may hold secrets: all memory behind it is wiped when it is freed. Copies, and the objects that
/// the getters return, refer to the same data, so one tree belongs to one thread at a time.
///
/// A getter throws `Malformed`, naming the field but never its value, if that is missing or of another type.
class SecretJson {
public:
    /// An empty object.
    SecretJson();
    /// Takes UTF-8 or UTF-16, with or without a byte order mark. `subject` starts the sentences of errors, as in
    /// "The enrolment file". Throws `Malformed` or `TooLarge`.
    static SecretJson parse(ByteView bytes, std::string subject);

    enum class Layout { Compact, Indented };
    /// UTF-8, with the fields in the order in which they were set.
    crypto::SecretBytes write(Layout layout = Layout::Indented) const;

    /// A field that is null counts as missing.
    bool has(std::string_view field) const;
    std::string text(std::string_view field) const;
    std::string textOr(std::string_view field, std::string_view fallback = {}) const;
    std::int64_t integer(std::string_view field) const;
    /// With or without a fraction.
    double number(std::string_view field) const;
    bool boolean(std::string_view field) const;
    /// Octets that are written as hex.
    crypto::SecretBytes octets(std::string_view field) const;
    /// The same, and there must be `size` of them.
    crypto::SecretBytes octets(std::string_view field, std::size_t size) const;
    template <typename SecretType>
    SecretType secret(std::string_view field) const
    {
        return SecretType(octets(field, SecretType::size).reveal());
    }
    SecretJson object(std::string_view field) const;
    std::vector<SecretJson> objects(std::string_view field) const;
    std::vector<std::string> texts(std::string_view field) const;

    /// Throws `InvalidValue` unless the text is UTF-8.
    SecretJson& setText(std::string_view field, std::string_view value);
    SecretJson& setInteger(std::string_view field, std::int64_t value);
    SecretJson& setBoolean(std::string_view field, bool value);
    SecretJson& setOctets(std::string_view field, ByteView value);
    SecretJson& setObject(std::string_view field, const SecretJson& value);
    SecretJson& setObjects(std::string_view field, const std::vector<SecretJson>& values);
    SecretJson& setTexts(std::string_view field, const std::vector<std::string>& values);

private:
    /// Takes over one reference to `object`.
    SecretJson(json_t* object, std::string subject);
    json_t* find(std::string_view field) const;
    SecretJson& adopt(std::string_view field, json_t* value);
    [[noreturn]] void refuse(std::string_view field, std::string_view expected) const;

    std::shared_ptr<json_t> m_object;
    std::string m_subject;
};

} // namespace muster::documents
