#include "api/json.h"

#include <utility>

namespace muster::api {

void requireType(const QJsonValue& json, QJsonValue::Type type)
{
    if (json.type() != type) {
        const char* expected = type == QJsonValue::String   ? "text"
                               : type == QJsonValue::Bool   ? "true or false"
                               : type == QJsonValue::Double ? "a number"
                               : type == QJsonValue::Array  ? "a list"
                                                            : "an object";
        fail(ErrorCode::InvalidValue, QString("It must be %1.").arg(expected));
    }
}

QJsonValue toJson(bool value)
{
    return value;
}

QJsonValue toJson(int value)
{
    return value;
}

QJsonValue toJson(qint64 value)
{
    return value;
}

QJsonValue toJson(Instant value)
{
    return isoTime(value);
}

QJsonValue toJson(std::chrono::seconds value)
{
    return toJson(qint64{value.count()});
}

QJsonValue toJson(const Tally& value)
{
    QJsonObject object;
    for (std::size_t i = 0; i < value.counts.size(); ++i) {
        object.insert(QLatin1String(namesOf(HoldingState{})[i]), value.counts[i]);
    }
    return object;
}

QJsonValue toJson(const Reason& value)
{
    return reasonToJson(value);
}

void fromJson(const QJsonValue& json, QString& value)
{
    requireType(json, QJsonValue::String);
    value = json.toString();
}

void fromJson(const QJsonValue& json, bool& value)
{
    requireType(json, QJsonValue::Bool);
    value = json.toBool();
}

void fromJson(const QJsonValue& json, int& value)
{
    qint64 wide = 0;
    fromJson(json, wide);
    if (!std::in_range<int>(wide)) {
        fail(ErrorCode::InvalidValue, "The number is too large.");
    }
    value = static_cast<int>(wide);
}

void fromJson(const QJsonValue& json, qint64& value)
{
    requireType(json, QJsonValue::Double);
    if (json.toInteger(0) != json.toInteger(1)) {
        fail(ErrorCode::InvalidValue, "It must be a whole number.");
    }
    value = json.toInteger();
}

void fromJson(const QJsonValue& json, Instant& value)
{
    requireType(json, QJsonValue::String);
    value = parseIsoTime(json.toString());
}

void fromJson(const QJsonValue& json, std::chrono::seconds& value)
{
    qint64 seconds = 0;
    fromJson(json, seconds);
    value = std::chrono::seconds(seconds);
}

void fromJson(const QJsonValue& json, Tally& value)
{
    requireType(json, QJsonValue::Object);
    const FieldReader reader{json.toObject()};
    for (std::size_t i = 0; i < value.counts.size(); ++i) {
        reader(namesOf(HoldingState{})[i], value.counts[i]);
    }
}

void fromJson(const QJsonValue& json, Reason& value)
{
    value = reasonFromJson(json);
}

} // namespace muster::api
