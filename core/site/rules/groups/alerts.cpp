#include "site/rules/groups/alerts.h"

#include "model/membership.h"
#include "site/ledger/lookup.h"

namespace muster::site {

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
    const QString name = change.state().nameOf(group);
    if (change.state().alert(group, user.id) == nullptr) {
        fail(ErrorCode::NotFound, QString("%1 has no emergency alert in %2.").arg(user.name, name),
             "It may have been cancelled already.");
    }
    change.erase(Alert{group, user.id});
    change.describe(name, QString("The emergency alert of %1 in %2 is cancelled.").arg(user.name, name));
}

void dropAlerts(Change& change, const std::function<bool(const Alert&)>& condition)
{
    for (const Alert& alert : change.state().alertsWhere(condition)) {
        change.erase(alert);
    }
}

} // namespace muster::site
