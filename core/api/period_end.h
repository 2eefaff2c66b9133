#pragma once

#include "base/clock.h"

#include <QJsonValue>

#include <optional>

namespace muster::api {

/// As `parseIsoTime`, but a date alone stands for the last second of that day.
Instant parsePeriodEnd(const QString& text);

/// For `fields`: a time that is read in that way.
struct PeriodEnd {
    std::optional<Instant>& time;
};

QJsonValue toJson(const PeriodEnd& value);
void fromJson(const QJsonValue& json, PeriodEnd& value);

} // namespace muster::api
