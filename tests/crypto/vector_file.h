#pragma once

#include "base/bytes.h"

#include <QJsonObject>

namespace muster::tests {

/// An object in a file of test vectors. Whatever is missing, empty or of another type throws `Malformed`, so that no
/// test passes for want of data.
class Vector {
public:
    /// Of ../shared/vectors.
    static Vector load(const QString& fileName);
    explicit Vector(QJsonObject object) : m_object(std::move(object)) {}

    bool has(const char* name) const;
    Vector object(const char* name) const;
    std::vector<Vector> cases(const char* name = "cases") const;
    /// The case in `list` whose `field` is `value`.
    Vector find(const char* list, const char* field, std::string_view value) const;

    std::string text(const char* name) const;
    std::uint64_t number(const char* name) const;
    Bytes bytes(const char* name) const { return fromHex(text(name)); }
    /// One of the `Secret` types, which may be written without its leading zeros.
    template <typename SecretType>
    SecretType secret(const char* name) const
    {
        return SecretType(padded(name, SecretType::size));
    }
    template <typename Identifier>
    Identifier id(const char* name) const
    {
        return Identifier::fromHex(text(name));
    }

private:
    Bytes padded(const char* name, std::size_t size) const;

    QJsonObject m_object;
};

} // namespace muster::tests
