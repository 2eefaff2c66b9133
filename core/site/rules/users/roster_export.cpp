#include "model/name_order.h"
#include "site/ledger/lookup.h"
#include "site/rules/users/rosters.h"

namespace muster::site {
namespace {

template <typename Entry>
void sortRosterEntries(QList<Entry>& entries)
{
    std::ranges::sort(entries, [](const Entry& a, const Entry& b) {
        return a.name != b.name ? comesBefore(a.name, b.name) : a.id < b.id;
    });
}

} // namespace

api::RosterView exportRoster(const Ledger& ledger, const api::RosterExport& /*request*/)
{
    const SiteState& state = ledger.state();
    api::RosterView view;
    for (const auto& [id, group] : state.groups()) {
        view.groups.append({id.text(), group.name, group.preconfigured});
    }
    sortRosterEntries(view.groups);

    for (const auto& [id, user] : state.users()) {
        QStringList all;
        QStringList receiveOnly;
        for (const GroupId& group : groupsByName(state, id)) {
            all.append(group.text());
            if (state.isReceiveOnly(group, id)) {
                receiveOnly.append(group.text());
            }
        }
        view.users.append(
            {id.text(), user.name, all, receiveOnly, user.mcvideoId.text(), user.mcdataId.text(), user.mayRegroup});
    }
    sortRosterEntries(view.users);
    return view;
}

} // namespace muster::site
