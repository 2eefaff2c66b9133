#include "site/rules/users/alarms.h"

#include "model/text.h"
#include "site/ledger/lookup.h"

namespace muster::site {
namespace {

constexpr qsizetype mostAlarmsSpelledOut = 8;

QString sentenceOnAlarm(const SiteState& state, const Alarm& alarm)
{
    return QString(alarm.kind == AlarmKind::TwoClaimants ? "A second device claimed a radio of %1 at %2 (%3)."
                                                         : "%1 got a further radio at %2 (%3).")
        .arg(state.user(alarm.user)->name, timeText(alarm.since), alarm.source);
}

QList<Alarm> alarmsByAge(const SiteState& state)
{
    QList<Alarm> alarms;
    for (const auto& [id, alarm] : state.all<Alarm>()) {
        alarms.append(alarm);
    }
    std::ranges::stable_sort(alarms, {}, &Alarm::since);
    return alarms;
}

} // namespace

// `user` is a copy, since taking the write lock may erase the record that it came from.
void raiseAlarm(Ledger& ledger, UserId user, AlarmKind kind, const QString& source)
{
    const auto isNews = [&] {
        return ledger.state().user(user) != nullptr && ledger.state().find<Alarm>({user, kind}) == nullptr;
    };
    if (!isNews()) {
        return;
    }
    const WriteLock writeLock(ledger);
    if (!isNews()) {
        return;
    }
    Change change(ledger, "site");
    const Alarm alarm{std::move(user), kind, change.now(), source};
    change.put(alarm);
    change.describe(change.state().user(alarm.user)->name, sentenceOnAlarm(change.state(), alarm));
    change.commit("alarm.raise");
}

void forgetAlarmsOf(Change& change, const UserId& user)
{
    for (const AlarmKind kind : {AlarmKind::TwoClaimants, AlarmKind::FurtherRadio}) {
        if (const Alarm* alarm = change.state().find<Alarm>({user, kind})) {
            change.erase(Alarm(*alarm));
        }
    }
}

QList<api::AlarmView> listAlarms(const Ledger& ledger, const api::AlarmList& /*request*/)
{
    QList<api::AlarmView> views;
    for (const Alarm& alarm : alarmsByAge(ledger.state())) {
        views.append({{alarm.user, ledger.state().user(alarm.user)->name}, alarm.kind, alarm.since, alarm.source});
    }
    return views;
}

void dismissAlarms(Change& change, const api::AlarmDismiss& request)
{
    if (request.all == !request.users.isEmpty()) {
        fail(ErrorCode::InvalidValue, "Alarms are dismissed either for some users or for all.", "Give one of the two.");
    }
    const QList<UserId> named = findUsers(change.ledger(), request.users);
    QList<Alarm> alarms = alarmsByAge(change.state());
    alarms.removeIf([&](const Alarm& alarm) {
        return request.kind.value_or(alarm.kind) != alarm.kind || (!request.all && !named.contains(alarm.user));
    });
    if (alarms.isEmpty()) {
        change.describe(change.domain(), "There is no such alarm.");
        return;
    }
    QList<UserId> users;
    for (const Alarm& alarm : std::as_const(alarms)) {
        change.erase(alarm);
        users.append(alarm.user);
        if (change.warnings().size() < mostAlarmsSpelledOut) {
            change.warn(sentenceOnAlarm(change.state(), alarm));
        }
    }
    std::ranges::sort(users, std::less{});
    users.erase(std::unique(users.begin(), users.end()), users.end());
    change.warn("Dismissing shuts nobody out. If a stranger may have the radio or its file, lock the member out.");
    const QString names = listed(namesOf(change.state(), users));
    change.describe(names, QString("%1 about %2 %3 dismissed.")
                               .arg(counted(alarms.size(), "alarm"), names, alarms.size() == 1 ? "is" : "are"));
}

} // namespace muster::site
