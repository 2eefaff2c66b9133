#pragma once

#include "base/clock.h"
#include "base/error.h"

#include <QString>
#include <QStringList>

namespace muster {

/// Throws an `Error` whose sentences are Qt strings.
[[noreturn]] void fail(ErrorCode code, const QString& cause, const QString& hint = {},
                       ErrorTrait trait = ErrorTrait::None);

/// Somebody's text inside one of our sentences: in quotes, on one line, and cut if it is long.
QString quoted(const QString& text);
/// "1 member", "2 members".
QString counted(qsizetype count, const QString& noun);
/// "A, B and C"; beyond `most` names, "A, B and 7 more".
QString listed(const QStringList& names, qsizetype most = 5);

/// The name of a user, group or regroup as it is stored: NFC, trimmed, with single spaces. Throws `InvalidValue` if it
/// is empty, too long, or has control characters.
QString checkedName(const QString& text);

/// ISO 8601 in UTC, to the second.
QString isoTime(Instant instant);
/// For sentences: "2030-01-31 14:09:40 UTC".
QString timeText(Instant instant);
/// ISO 8601. A time with no zone is UTC. Throws `InvalidValue`.
Instant parseIsoTime(const QString& text);

/// In the largest unit that fits it whole: "30 days", "90 minutes".
QString durationText(std::chrono::seconds duration);
/// As in "every day" and "every 30 days".
QString intervalText(std::chrono::seconds interval);
/// A whole number and a unit, as in "30d", "12 h" or "2 weeks"; or "never", which is zero. Throws `InvalidValue`.
std::chrono::seconds parseDuration(const QString& text);

} // namespace muster
