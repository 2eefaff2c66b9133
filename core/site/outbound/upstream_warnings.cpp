#include "site/outbound/upstream_warnings.h"

#include "api/requests/upstream_requests.h"
#include "model/membership.h"
#include "site/ledger/stored_settings.h"

namespace muster::site {
namespace {

bool isLiveUpstream(const Regroup* regroup)
{
    return regroup != nullptr && !regroup->ended && regroup->isUpstream();
}

bool locksOut(const Edit& edit)
{
    return isOneOf<User>(edit) && edit.before && edit.after && !std::get<User>(*edit.before).lockedOut &&
           std::get<User>(*edit.after).lockedOut;
}

QList<const Regroup*> regroupsLosingMembers(const SiteState& state, const Edit& edit)
{
    if (locksOut(edit)) {
        return regroupsOf(state, std::get<User>(*edit.after).id);
    }
    if (const auto* membership = std::get_if<Membership>(&edit.record()); membership != nullptr && !edit.after) {
        return {state.regroupHolding(membership->group)};
    }
    const auto* regroup = std::get_if<Regroup>(&edit.record());
    return regroup != nullptr && edit.before ? QList{state.regroup(regroup->id)} : QList<const Regroup*>();
}

} // namespace

void warnOfUpstream(Change& change)
{
    const SiteState& state = change.state();
    const std::optional<api::UpstreamView> settings = storedSettings<api::UpstreamView>(state);
    if (!settings) {
        return;
    }
    const QString& server = settings->server;
    for (const Edit& edit : change.edits()) {
        if (locksOut(edit)) {
            change.warn(QString("%1 is not told of this lock-out. Have the user barred there too.").arg(server));
        }
        for (const Regroup* regroup : regroupsLosingMembers(state, edit)) {
            if (isLiveUpstream(regroup)) {
                change.warn(QString("This takes nobody out of %1 at %2. End that regroup and create it again.")
                                .arg(regroup->name, server));
            }
        }
        const auto* key = edit.before ? nullptr : std::get_if<Key>(&edit.record());
        if (key != nullptr && key->kind == KeyKind::Seed && isLiveUpstream(state.regroup(key->owner.group()))) {
            change.warn(QString("The new seed of %1 does not reach %2. End that regroup and create it again.")
                            .arg(state.nameOf(key->owner), server));
        }
        const auto* emergency = edit.before ? nullptr : std::get_if<Emergency>(&edit.record());
        if (emergency != nullptr && isLiveUpstream(state.regroup(emergency->group))) {
            change.warn(QString("%1 is not told of this emergency.").arg(server));
        }
    }
}

} // namespace muster::site
