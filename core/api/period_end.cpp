#include "api/period_end.h"

#include "api/json.h"
#include "model/text.h"

namespace muster::api {

Instant parsePeriodEnd(const QString& text)
{
    const Instant time = parseIsoTime(text);
    const bool isDateAlone = text.trimmed().size() == std::ssize(std::string_view("2030-01-31"));
    return isDateAlone ? time + std::chrono::days(1) - std::chrono::seconds(1) : time;
}

QJsonValue toJson(const PeriodEnd& value)
{
    return toJson(value.time);
}

void fromJson(const QJsonValue& json, PeriodEnd& value)
{
    requireType(json, QJsonValue::String);
    value.time = parsePeriodEnd(json.toString());
}

} // namespace muster::api
