#include "site/operators/views/change_notifier.h"

#include "model/impact.h"
#include "site/operators/views/user_views.h"
#include "site/rules/groups/group_views.h"

namespace muster::site {
namespace {

constexpr std::chrono::seconds longestWait{30};

// It fits a JSON number exactly, with room to count on.
qint64 freshRevision(crypto::Random& random)
{
    return (qint64{random.u32()} << 20) + 1;
}

} // namespace

ChangeNotifier::ChangeNotifier(Ledger& ledger)
    : m_ledger(ledger),
      m_firstRevision(freshRevision(ledger.random())),
      m_revision(m_firstRevision),
      m_usersRevision(m_firstRevision)
{
    ledger.observe(this, [this](const std::vector<Edit>& edits) { noteEdits(edits); });
    m_patience.callOnTimeout(this, &ChangeNotifier::wakeWaiters);
    m_patience.start(longestWait);
}

api::BoardView ChangeNotifier::view(const api::SiteBoard& request) const
{
    const SiteState& state = m_ledger.state();
    api::BoardView view{.revision = m_revision,
                        .complete = !knowsChangesAfter(request.after),
                        .radiosOnline = static_cast<int>(m_ledger.presence().size()),
                        .radiosEnrolled = static_cast<int>(state.radiosEnrolled()),
                        .usersRevision = m_usersRevision,
                        .restoredFrom = state.policy().restoredFrom};
    for (const auto& [url, node] : state.nodes()) {
        (node.isRunning() ? view.nodesRunning : view.nodesStopped).append(url);
    }
    if (view.complete) {
        view.groups = listRegroups(m_ledger, {}) + listGroups(m_ledger, {});
        return view;
    }
    for (const auto& [id, revision] : m_changedAt.asKeyValueRange()) {
        if (revision <= request.after) {
            continue;
        }
        if (state.group(id) != nullptr || state.liveRegroup(id) != nullptr) {
            view.groups.append(groupSummary(m_ledger, id));
        } else {
            view.removed.append(id);
        }
    }
    return view;
}

api::UserChangesView ChangeNotifier::users(const api::UserChanges& request) const
{
    if (!knowsChangesAfter(request.after)) {
        return {m_revision, true, listUsers(m_ledger, {})};
    }
    api::UserChangesView view{m_revision, false};
    for (const auto& [id, revision] : m_userChangedAt.asKeyValueRange()) {
        if (revision <= request.after) {
            continue;
        }
        if (const User* user = m_ledger.state().user(id)) {
            view.users.append(userSummary(m_ledger, *user));
        } else {
            view.removed.append(id);
        }
    }
    std::ranges::sort(view.users, api::isListedBefore);
    return view;
}

void ChangeNotifier::awaitChange(qint64 after, std::function<void(qint64)> done)
{
    if (after != m_revision) {
        done(m_revision);
    } else {
        m_waiters.push_back(std::move(done));
    }
}

void ChangeNotifier::noteEdits(const std::vector<Edit>& edits)
{
    ++m_revision;
    if (std::exchange(m_reading, m_ledger.replication().reading()) != m_ledger.replication().reading()) {
        m_firstRevision = m_usersRevision = m_revision;
    }
    const Impact impact(m_ledger.state(), edits);
    for (const KeyOwner& id : impact.shown) {
        if (!id.isMusik()) {
            m_changedAt.insert(id.group(), m_revision);
        }
    }
    for (const UserId& id : impact.shownUsers) {
        m_userChangedAt.insert(id, m_revision);
    }
    if (!impact.shownUsers.isEmpty() || impact.operatorsChanged) {
        m_usersRevision = m_revision;
    }
    wakeWaiters();
}

void ChangeNotifier::raiseRevision()
{
    ++m_revision;
    wakeWaiters();
}

void ChangeNotifier::wakeWaiters()
{
    for (const auto& waiter : std::exchange(m_waiters, {})) {
        waiter(m_revision);
    }
}

} // namespace muster::site
