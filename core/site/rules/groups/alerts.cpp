#include "site/rules/groups/alerts.h"

#include "model/membership.h"
#include "site/ledger/lookup.h"

namespace muster::site {
namespace {

QList<Alert> alertsShownIn(const SiteState& state, const GroupId& group, const UserId& user)
{
    return state.alertsWhere(
        [&](const Alert& alert) { return alert.user == user && groupShowing(state, alert) == group; });
}

void endAlerts(Change& change, const User& user, const QList<Alert>& alerts)
{
    const QString name = change.state().nameOf(groupShowing(change.state(), alerts.first()));
    for (const Alert& alert : alerts) {
        change.erase(alert);
    }
    change.describe(name, QString("The emergency alert of %1 in %2 is cancelled.").arg(user.name, name));
}

bool cutsOffSender(const SiteState& state, const Edit& edit, const Alert& alert)
{
    if (!edit.before) {
        return false;
    }
    if (const auto* user = std::get_if<User>(&*edit.before)) {
        return user->id == alert.user && !user->lockedOut && state.user(alert.user)->lockedOut;
    }
    if (const auto* radio = std::get_if<Radio>(&*edit.before)) {
        return radio->user == alert.user && !radio->isVoid && (!edit.after || std::get<Radio>(*edit.after).isVoid);
    }
    if (const auto* regroup = std::get_if<Regroup>(&*edit.before)) {
        return (regroup->id == alert.group || regroup->groups.contains(alert.group)) &&
               isMember(state, *regroup, alert.user) && !isMemberOfEither(state, regroup->id, alert.user);
    }
    const auto* left = edit.after ? nullptr : std::get_if<Membership>(&*edit.before);
    const Regroup* regroup = state.liveRegroup(alert.group);
    return left != nullptr && left->user == alert.user &&
           (groupsKeying(state, alert.group).contains(left->group) ||
            (regroup != nullptr && regroup->groups.contains(left->group) && !isMember(state, *regroup, alert.user)));
}

} // namespace

std::optional<documents::Warning> raiseAlert(Change& change, const User& user, const GroupId& id)
{
    const SiteState& state = change.state();
    const Regroup* regroup = state.liveRegroup(id);
    if (regroup != nullptr ? !isMember(state, *regroup, user.id) : !state.isMember(id, user.id)) {
        return documents::Warning::NotAffiliated;
    }
    if (regroup == nullptr && state.group(id)->preconfigured) {
        return documents::Warning::AlertOnPreconfiguredGroup;
    }
    if (state.alert(id, user.id) == nullptr) {
        change.put(Alert{id, user.id, change.now()});
        change.describe(state.nameOf(id),
                        QString("%1 raises an emergency alert in %2.").arg(user.name, state.nameOf(id)));
        change.commit("alert.raise");
    }
    return std::nullopt;
}

void cancelAlert(Change& change, const api::AlertCancel& request)
{
    const GroupId group = findGroupOrRegroup(change.ledger(), request.group);
    const User& user = findUser(change.ledger(), request.user);
    const QList<Alert> alerts = alertsShownIn(change.state(), group, user.id);
    if (alerts.isEmpty()) {
        fail(ErrorCode::NotFound,
             QString("%1 has no emergency alert in %2.").arg(user.name, change.state().nameOf(group)),
             "It may have been cancelled already.");
    }
    endAlerts(change, user, alerts);
}

void cancelOwnAlert(Change& change, const User& user, const GroupId& id)
{
    const Alert* raised = change.state().alert(id, user.id);
    const QList<Alert> alerts = raised != nullptr ? QList{*raised} : alertsShownIn(change.state(), id, user.id);
    if (!alerts.isEmpty()) {
        endAlerts(change, user, alerts);
        change.commit(api::AlertCancel::route.name);
    }
}

void carryAlertsOver(Change& change, const GroupId& gone, const QString& name)
{
    const SiteState& state = change.state();
    for (const Alert& alert : state.alertsWhere([&](const Alert& any) { return hasOutlivedItsGroup(state, any); })) {
        const GroupId showing = groupShowing(state, alert);
        if (showing.isNull()) {
            requireNoAlertOf(state, alert.user);
        }
        if (alert.group == gone) {
            change.note("alert.move", showing,
                        QString("The emergency alert of %1 in %2 goes on in %3.")
                            .arg(state.user(alert.user)->name, name, state.nameOf(showing)),
                        {alert.user});
        }
    }
}

void requireNoAlertOf(const SiteState& state, const UserId& user)
{
    if (!state.alertsWhere([&user](const Alert& alert) { return alert.user == user; }).isEmpty()) {
        fail(ErrorCode::Conflict, QString("%1 has a live emergency alert.").arg(state.user(user)->name),
             "Cancel the alert first.");
    }
}

QStringList warningsOfAlerts(const Change& change)
{
    const SiteState& state = change.state();
    QStringList warnings;
    for (const Alert& alert : state.alertsWhere([&](const Alert& any) {
             return std::ranges::any_of(change.edits(),
                                        [&](const Edit& edit) { return cutsOffSender(state, edit, any); });
         })) {
        warnings.append(QString("This cuts off %1, who has a live emergency alert. The alert goes on in %2.")
                            .arg(state.user(alert.user)->name, state.nameOf(groupShowing(state, alert))));
    }
    warnings.removeDuplicates();
    return warnings;
}

} // namespace muster::site
