#include "ui/theme/wording.h"

#include "model/group_key_status.h"

#include <QDateTime>
#include <QLocale>
#include <QTimeZone>

namespace muster::ui {
namespace {

QDateTime inUtc(Instant instant)
{
    return QDateTime::fromMSecsSinceEpoch(instant.time_since_epoch().count(), QTimeZone::utc());
}

} // namespace

QString Wording::state(HoldingState state)
{
    switch (state) {
    case HoldingState::Rejected: return tr("Rejected");
    case HoldingState::Withdrawing: return tr("Withdrawing");
    case HoldingState::Unproven: return tr("Unproven");
    case HoldingState::Pending: return tr("Pending");
    case HoldingState::Withdrawn: return tr("Withdrawn");
    case HoldingState::Sent: return tr("Sent");
    case HoldingState::Relayed: return tr("Relayed");
    case HoldingState::Acknowledged: return tr("Acknowledged");
    case HoldingState::Confirmed: return tr("Confirmed");
    }
    return {};
}

QString Wording::check(CheckResult result)
{
    switch (result) {
    case CheckResult::Failed: return tr("Failed");
    case CheckResult::Waiting: return tr("Waiting");
    case CheckResult::Unchecked: return tr("Unchecked");
    case CheckResult::Passed: return tr("Passed");
    }
    return {};
}

QString Wording::keyKind(KeyKind kind)
{
    switch (kind) {
    case KeyKind::Gmk: return tr("Group key");
    case KeyKind::Seed: return tr("Regroup seed");
    case KeyKind::Inherited: return tr("Inherited key");
    case KeyKind::Floor: return tr("Floor key");
    case KeyKind::Musik:
    case KeyKind::Csk: return tr("Signalling key");
    }
    return {};
}

QString Wording::emergency(EmergencyMode mode)
{
    switch (mode) {
    case EmergencyMode::Securing: return tr("In emergency, being secured");
    case EmergencyMode::Secure: return tr("In emergency");
    case EmergencyMode::Refused: return tr("In emergency, and not all can hear");
    case EmergencyMode::Clear: return tr("In emergency, and IN CLEAR");
    }
    return {};
}

QString Wording::service(Service service)
{
    switch (service) {
    case Service::Mcptt: return tr("MCPTT");
    case Service::Mcvideo: return tr("MCVideo");
    case Service::Mcdata: return tr("MCData");
    }
    return {};
}

QString Wording::services(const QList<Service>& services)
{
    QStringList names;
    for (const Service each : services) {
        names.append(service(each));
    }
    return list(names);
}

QString Wording::list(const QStringList& names, qsizetype most)
{
    if (names.size() > most) {
        return tr("%1 and %2 more").arg(names.first(most).join(tr(", ")), QString::number(names.size() - most));
    }
    if (names.size() < 2) {
        return names.value(0);
    }
    return tr("%1 and %2").arg(names.first(names.size() - 1).join(tr(", ")), names.last());
}

QString Wording::ordinal(int number)
{
    const QStringList words{tr("First"), tr("Second"), tr("Third"), tr("Fourth"), tr("Fifth")};
    return words.value(number - 1, tr("No. %1").arg(number));
}

QString Wording::timeOfDay(Instant instant)
{
    return inUtc(instant).toString(u"HH:mm:ss");
}

QString Wording::dateAndTime(Instant instant)
{
    return inUtc(instant).toString(u"yyyy-MM-dd HH:mm:ss");
}

QString Wording::moment(Instant instant, Instant now)
{
    if (instant == Instant()) {
        return {};
    }
    const QDateTime time = inUtc(instant);
    const QDate today = inUtc(now).date();
    if (time.date() == today) {
        return timeOfDay(instant);
    }
    if (time.date().year() == today.year()) {
        return QLocale().toString(time, tr("d MMM HH:mm"));
    }
    return QLocale().toString(time, instant > now ? tr("d MMM yyyy HH:mm") : tr("d MMM yyyy"));
}

QString Wording::roughly(Instant instant, Instant now)
{
    const QDateTime time = inUtc(instant);
    const QDate today = inUtc(now).date();
    if (time.date() == today) {
        return time.toString(u"HH:mm");
    }
    if (time.date().daysTo(today) == 1) {
        return tr("yesterday");
    }
    return QLocale().toString(time, time.date().year() == today.year() ? tr("d MMM") : tr("d MMM yyyy"));
}

QString Wording::age(Instant since, Instant now)
{
    const qint64 minutes = std::chrono::floor<std::chrono::minutes>(now - since).count();
    const qint64 hours = minutes / 60;
    if (minutes < 1) {
        return tr("under 1 min");
    }
    if (hours < 1) {
        return tr("%1 min").arg(minutes);
    }
    return hours < 24 ? tr("%1 h %2 min").arg(hours).arg(minutes % 60) : tr("%1 d").arg(hours / 24);
}

QString Wording::phrase(QString text)
{
    if (!text.isEmpty()) {
        text[0] = text[0].toUpper();
    }
    return text;
}

QString Wording::reason(const Reason& code, const QString& english)
{
    return code.isEmpty() ? english : translated(code);
}

QString Wording::why(const api::MemberStatus& member, Instant now)
{
    if (!member.offlineSince) {
        return phrase(reason(member.reasonCode, member.reason));
    }
    const QString since = roughly(*member.offlineSince, now);
    const Reason& code = member.reasonCode;
    const bool saysOffline = code.code == ReasonCode::Offline && !code.detail.empty();
    const QString rest = reason(saysOffline ? code.detail.front() : code, member.reason);
    return rest.isEmpty() ? tr("Offline since %1").arg(since) : tr("Offline since %1; %2").arg(since, rest);
}

QString plainToolTip(const QString& text)
{
    return text.isEmpty() ? text : "<p style='white-space:pre-wrap'>" + text.toHtmlEscaped() + "</p>";
}

QString withoutMnemonic(QString text)
{
    return text.replace(u'&', "&&");
}

} // namespace muster::ui
