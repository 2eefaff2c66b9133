#include "model/text.h"

#include <QDateTime>
#include <QRegularExpression>

#include <algorithm>
#include <array>

namespace muster {
namespace {

constexpr std::array<std::pair<const char*, int>, 5> unitsOfTime{
    {{"week", 604'800}, {"day", 86'400}, {"hour", 3600}, {"minute", 60}, {"second", 1}}};

} // namespace

void fail(ErrorCode code, const QString& cause, const QString& hint, ErrorTrait trait)
{
    throw Error(code, cause.toStdString(), hint.toStdString(), trait);
}

QString quoted(const QString& text)
{
    constexpr qsizetype longest = 80;
    QString shown = text.size() > longest ? text.left(longest) + u'…' : text;
    for (QChar& c : shown) {
        if (c.category() == QChar::Other_Control) {
            c = QChar::ReplacementCharacter;
        }
    }
    return u'"' + shown + u'"';
}

QString counted(qsizetype count, const QString& noun)
{
    return QString::number(count) + u' ' + noun + (count == 1 ? "" : "s");
}

QString listed(const QStringList& names, qsizetype most)
{
    if (names.size() > most) {
        return QString("%1 and %2 more").arg(names.first(most).join(", "), QString::number(names.size() - most));
    }
    if (names.size() < 2) {
        return names.value(0);
    }
    return names.first(names.size() - 1).join(", ") + " and " + names.last();
}

QString checkedName(const QString& text)
{
    constexpr qsizetype longest = 120;
    QString name = text.normalized(QString::NormalizationForm_C).simplified();
    if (name.isEmpty()) {
        fail(ErrorCode::InvalidValue, "A name cannot be empty.");
    }
    if (name.size() > longest) {
        fail(ErrorCode::InvalidValue, QString("The name %1 is too long.").arg(quoted(name)),
             QString("Keep it to %1 characters.").arg(longest));
    }
    const auto unprintable = [](QChar c) { return c.category() == QChar::Other_Control || c.isNonCharacter(); };
    if (std::ranges::any_of(name, unprintable) || !name.isValidUtf16()) {
        fail(ErrorCode::InvalidValue, QString("The name %1 has a character that cannot be shown.").arg(quoted(name)),
             "Type it again.");
    }
    return name;
}

QString isoTime(Instant instant)
{
    // Status replies hold one of these for each member, and QDateTime takes several times as long.
    return QString::fromStdString(utcText(instant));
}

QString timeText(Instant instant)
{
    return isoTime(instant).replace(u'T', u' ').replace(u'Z', " UTC");
}

Instant parseIsoTime(const QString& text)
{
    QDateTime time = QDateTime::fromString(text.trimmed(), Qt::ISODateWithMs);
    if (!time.isValid()) {
        fail(ErrorCode::InvalidValue, quoted(text) + " is not a time.", "Write it like 2030-01-31T14:00:00Z.");
    }
    if (time.timeSpec() == Qt::LocalTime) {
        time =
            QDateTime::fromString(text.trimmed() + (text.trimmed().size() > 10 ? "Z" : "T00:00Z"), Qt::ISODateWithMs);
    }
    return Instant(std::chrono::milliseconds(time.toMSecsSinceEpoch()));
}

QString durationText(std::chrono::seconds duration)
{
    const auto& [name, length] =
        *std::ranges::find_if(unitsOfTime, [&](const auto& unit) { return duration.count() % unit.second == 0; });
    return counted(duration.count() / length, name);
}

QString intervalText(std::chrono::seconds interval)
{
    const QString length = durationText(interval);
    return "every " + (length.startsWith("1 ") ? length.mid(2) : length);
}

std::chrono::seconds parseDuration(const QString& text)
{
    // "ms" is not the plural of "m".
    static const QRegularExpression form(R"(^([0-9]{1,7}) ?(?!ms$)([a-z]+?)s?$)");
    const QString typed = text.simplified().toLower();
    if (typed == "never") {
        return {};
    }
    const QRegularExpressionMatch parts = form.match(typed);
    for (const auto& [name, length] : unitsOfTime) {
        if (parts.hasMatch() && QString(name).startsWith(parts.captured(2))) {
            return std::chrono::seconds(parts.captured(1).toLongLong() * length);
        }
    }
    fail(ErrorCode::InvalidValue, quoted(text) + " is not a length of time.",
         "Write it like 30d, 12h, 90min or never.");
}

} // namespace muster
