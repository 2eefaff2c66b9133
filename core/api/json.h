#pragma once

#include "model/ids.h"
#include "model/reason.h"
#include "model/states.h"

#include <QJsonArray>
#include <QJsonObject>

#include <optional>

/// Requests and views name their JSON fields once, in a member `fields`, which serves both directions. On reading, a
/// missing field keeps its default, and one of the wrong type throws `InvalidValue`.
namespace muster::api {

struct FieldWriter;

template <typename Type>
concept HasFields = requires(Type value, FieldWriter& writer) { value.fields(writer); };

void requireType(const QJsonValue& json, QJsonValue::Type type);

inline QJsonValue toJson(const QString& value)
{
    return value;
}
QJsonValue toJson(bool value);
QJsonValue toJson(int value);
QJsonValue toJson(qint64 value);
QJsonValue toJson(Instant value);
QJsonValue toJson(std::chrono::seconds value);
QJsonValue toJson(const Tally& value);
QJsonValue toJson(const Reason& value);
template <typename Tag>
QJsonValue toJson(const McId<Tag>& value);
template <NamedEnum Enum>
QJsonValue toJson(Enum value);
template <typename Type>
QJsonValue toJson(const std::optional<Type>& value);
template <typename Type>
QJsonValue toJson(const QList<Type>& value);
template <HasFields Type>
QJsonValue toJson(Type value);

void fromJson(const QJsonValue& json, QString& value);
void fromJson(const QJsonValue& json, bool& value);
void fromJson(const QJsonValue& json, int& value);
void fromJson(const QJsonValue& json, qint64& value);
void fromJson(const QJsonValue& json, Instant& value);
void fromJson(const QJsonValue& json, std::chrono::seconds& value);
void fromJson(const QJsonValue& json, Tally& value);
void fromJson(const QJsonValue& json, Reason& value);
template <typename Tag>
void fromJson(const QJsonValue& json, McId<Tag>& value);
template <NamedEnum Enum>
void fromJson(const QJsonValue& json, Enum& value);
template <typename Type>
void fromJson(const QJsonValue& json, std::optional<Type>& value);
template <typename Type>
void fromJson(const QJsonValue& json, QList<Type>& value);
template <HasFields Type>
void fromJson(const QJsonValue& json, Type& value);

struct FieldWriter {
    QJsonObject object;

    void operator()(const char* name, const auto& value) { object.insert(QLatin1String(name), toJson(value)); }
};

struct FieldReader {
    QJsonObject object;

    void operator()(const char* name, auto& value) const
    {
        const QJsonValue json = object.value(QLatin1String(name));
        if (json.isUndefined() || json.isNull()) {
            return;
        }
        try {
            fromJson(json, value);
        } catch (const Error& error) {
            throw Error(error.code(), std::string(name) + ": " + error.cause(), error.hint());
        }
    }
};

template <typename Tag>
QJsonValue toJson(const McId<Tag>& value)
{
    return value.isNull() ? QJsonValue() : value.text();
}

template <NamedEnum Enum>
QJsonValue toJson(Enum value)
{
    return nameOf(value);
}

template <typename Type>
QJsonValue toJson(const std::optional<Type>& value)
{
    return value ? toJson(*value) : QJsonValue();
}

template <typename Type>
QJsonValue toJson(const QList<Type>& value)
{
    QJsonArray array;
    for (const Type& item : value) {
        array.append(toJson(item));
    }
    return array;
}

template <HasFields Type>
QJsonValue toJson(Type value)
{
    FieldWriter writer;
    value.fields(writer);
    return writer.object;
}

/// Only views hold typed IDs, and those come from the site. Requests hold what a person typed.
template <typename Tag>
void fromJson(const QJsonValue& json, McId<Tag>& value)
{
    requireType(json, QJsonValue::String);
    value = McId<Tag>::stored(json.toString());
}

template <NamedEnum Enum>
void fromJson(const QJsonValue& json, Enum& value)
{
    requireType(json, QJsonValue::String);
    value = named<Enum>(json.toString());
}

template <typename Type>
void fromJson(const QJsonValue& json, std::optional<Type>& value)
{
    Type read{};
    fromJson(json, read);
    value = std::move(read);
}

template <typename Type>
void fromJson(const QJsonValue& json, QList<Type>& value)
{
    requireType(json, QJsonValue::Array);
    const QJsonArray array = json.toArray();
    value.clear();
    value.reserve(array.size());
    for (const auto& item : array) {
        fromJson(item, value.emplace_back());
    }
}

template <HasFields Type>
void fromJson(const QJsonValue& json, Type& value)
{
    requireType(json, QJsonValue::Object);
    FieldReader reader{json.toObject()};
    value.fields(reader);
}

} // namespace muster::api
