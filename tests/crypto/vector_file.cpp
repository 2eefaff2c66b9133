#include "tests/crypto/vector_file.h"

#include "tests/crypto/octets.h"
#include "tests/support/shared_files.h"

#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>

namespace muster::tests {
namespace {

void requireInVectors(bool present, std::string_view name)
{
    if (!present) {
        throw Error(ErrorCode::Malformed, "The test vectors have no usable \"" + std::string(name) + "\".");
    }
}

} // namespace

Vector Vector::load(const QString& fileName)
{
    QFile file(sharedFile("vectors/" + fileName));
    requireInVectors(file.open(QIODevice::ReadOnly), fileName.toStdString());
    const QJsonObject root = QJsonDocument::fromJson(file.readAll()).object();
    requireInVectors(!root.isEmpty(), fileName.toStdString());
    return Vector(root);
}

bool Vector::has(const char* name) const
{
    return m_object.contains(name);
}

Vector Vector::object(const char* name) const
{
    const QJsonObject inner = m_object[name].toObject();
    requireInVectors(!inner.isEmpty(), name);
    return Vector(inner);
}

std::vector<Vector> Vector::cases(const char* name) const
{
    const QJsonArray array = m_object[name].toArray();
    requireInVectors(!array.isEmpty(), name);
    std::vector<Vector> found;
    for (const auto& element : array) {
        found.emplace_back(element.toObject());
    }
    return found;
}

Vector Vector::find(const char* list, const char* field, std::string_view value) const
{
    const std::vector<Vector> all = cases(list);
    const auto found = std::ranges::find_if(all, [&](const Vector& vector) { return vector.text(field) == value; });
    requireInVectors(found != all.end(), value);
    return *found;
}

std::string Vector::text(const char* name) const
{
    std::string value = m_object[name].toString().toStdString();
    requireInVectors(!value.empty(), name);
    return value;
}

std::uint64_t Vector::number(const char* name) const
{
    const qint64 value = m_object[name].toInteger(-1);
    requireInVectors(value >= 0, name);
    return value;
}

Bytes Vector::padded(const char* name, std::size_t size) const
{
    return paddedTo(size, bytes(name));
}

} // namespace muster::tests
