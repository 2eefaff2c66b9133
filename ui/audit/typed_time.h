#pragma once

#include "model/text.h"
#include "ui/theme/wording.h"

#include <QDateTime>

namespace muster::ui {

/// The day, minute or second that somebody has typed, in UTC.
class TypedTime {
    Q_DECLARE_TR_FUNCTIONS(muster::ui::TypedTime)

public:
    /// A time of day alone is today's. Throws `InvalidValue`.
    TypedTime(const QString& text, Instant now);

    Instant first;
    Instant last;
};

inline TypedTime::TypedTime(const QString& text, Instant now)
{
    using namespace std::chrono_literals;
    const QString today = Wording::dateAndTime(now).section(u' ', 0, 0);
    const QStringList parts = (text.contains(u'-') ? text : today + u' ' + text).split(u' ', Qt::SkipEmptyParts);
    const QDate day = QDate::fromString(parts.value(0), u"yyyy-M-d");
    const QString clock = parts.value(1, "0:00");
    const bool hasSeconds = clock.count(u':') == 2;
    const QTime time = QTime::fromString(clock, hasSeconds ? "H:mm:ss" : "H:mm");
    if (!day.isValid() || !time.isValid() || parts.size() > 2) {
        fail(ErrorCode::InvalidValue, tr("“%1” is not a time.").arg(text),
             tr("Write 14:05 for today, 2030-01-31 for a whole day, or 2030-01-31 14:05."));
    }
    first = Instant(std::chrono::days(QDate(1970, 1, 1).daysTo(day)) +
                    std::chrono::milliseconds(time.msecsSinceStartOfDay()));
    const std::chrono::seconds precision = hasSeconds ? 1s : 60s;
    last = first + (parts.size() == 1 ? std::chrono::seconds(24h) : precision) - 1ms;
}

} // namespace muster::ui
