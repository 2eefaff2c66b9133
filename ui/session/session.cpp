#include "ui/session/session.h"

#include "api/requests/operator_requests.h"
#include "model/name_order.h"

namespace muster::ui {

Refresher::Refresher(api::Client& client, std::function<void()> ask) : m_client(client), m_ask(std::move(ask))
{
    m_rest.setSingleShot(true);
    connect(&m_rest, &QTimer::timeout, this, &Refresher::askIfDue);
}

void Refresher::refresh()
{
    m_wanted = true;
    askIfDue();
}

void Refresher::restart()
{
    m_outdated = m_inFlight;
    m_rest.stop();
    refresh();
}

void Refresher::askIfDue()
{
    if (m_wanted && !m_inFlight && !m_rest.isActive()) {
        m_wanted = false;
        m_ask();
    }
}

void Refresher::land()
{
    constexpr qint64 longestRestMs = 500;
    m_inFlight = false;
    if (std::exchange(m_outdated, false)) {
        askIfDue();
    } else {
        m_rest.start(std::chrono::milliseconds(std::min(m_took.elapsed(), longestRestMs)));
    }
}

namespace {

// Few change at a time, so each is placed by a search, and the rest are compared by nothing but their IDs.
QList<api::UserSummary> withChanges(const QList<api::UserSummary>& before, const api::UserChangesView& changes)
{
    QSet<UserId> outdated(changes.removed.begin(), changes.removed.end());
    for (const api::UserSummary& user : changes.users) {
        outdated.insert(user.id);
    }
    QList<api::UserSummary> after;
    after.reserve(before.size() + changes.users.size());
    auto next = before.begin();
    const auto keepUpTo = [&](QList<api::UserSummary>::const_iterator end) {
        std::copy_if(std::exchange(next, end), end, std::back_inserter(after),
                     [&outdated](const api::UserSummary& user) { return !outdated.contains(user.id); });
    };
    for (const api::UserSummary& user : changes.users) {
        keepUpTo(std::lower_bound(next, before.end(), user, api::isListedBefore));
        after.append(user);
    }
    keepUpTo(before.end());
    return after;
}

} // namespace

Session::Session(std::unique_ptr<api::Client> client, const Clock& clock, const Theme& theme, Worker& worker)
    : m_client(std::move(client)),
      m_clock(clock),
      m_theme(theme),
      m_worker(worker),
      m_siteRefresher(*m_client, [this] { askSite(); }),
      m_boardRefresher(*m_client, [this] { askBoard(); }),
      m_usersRefresher(*m_client, [this] { askUsers(); }),
      m_roleRefresher(*m_client, [this] { askRole(); }),
      m_partnersRefresher(*m_client, [this] { askPartners(); })
{
    connect(m_client.get(), &api::Client::changed, &m_boardRefresher, &Refresher::refresh);
    connect(m_client.get(), &api::Client::linkChanged, this, [this](bool up) {
        m_linkUp = up;
        m_site.problems.clear();
        setStale(true);
        emit siteChanged();
        m_boardRefresher.restart();
    });
    connect(m_client.get(), &api::Client::signedOut, this, [this] {
        m_signedOut = true;
        emit signedOut();
    });
    // The change may have been one of address.
    connect(this, &Session::done, &m_siteRefresher, &Refresher::refresh);
    connect(&m_ticker, &QTimer::timeout, this, &Session::ticked);
    m_ticker.setTimerType(Qt::PreciseTimer);
    m_ticker.start(std::chrono::seconds(1));
    m_roleRefresher.refresh();
    m_siteRefresher.refresh();
    m_boardRefresher.refresh();
    m_client->watch();
}

const api::GroupSummary* Session::group(const GroupId& id) const
{
    const auto found = m_groups.constFind(id);
    return found == m_groups.cend() ? nullptr : &*found;
}

QList<const api::GroupSummary*> Session::groupsInOrder() const
{
    QList<const api::GroupSummary*> ordered;
    ordered.reserve(m_order.size());
    for (const GroupId& id : m_order) {
        ordered.append(group(id));
    }
    return ordered;
}

void Session::sortGroups()
{
    QList<const api::GroupSummary*> ordered;
    ordered.reserve(m_groups.size());
    for (const api::GroupSummary& summary : std::as_const(m_groups)) {
        ordered.append(&summary);
    }
    const auto rank = [](const api::GroupSummary* summary) {
        return std::tuple(!summary->regroup, summary->preconfigured,
                          summary->regroup ? -summary->regroup->created.time_since_epoch().count() : 0);
    };
    std::ranges::sort(ordered, [&](const api::GroupSummary* a, const api::GroupSummary* b) {
        return rank(a) != rank(b) ? rank(a) < rank(b) : comesBefore(a->name, b->name);
    });
    m_order.clear();
    std::ranges::transform(ordered, std::back_inserter(m_order), &api::GroupSummary::id);
}

const api::UserSummary* Session::user(const QString& id) const
{
    const auto found = std::ranges::find(m_users, UserId::stored(id), &api::UserSummary::id);
    return found == m_users.cend() ? nullptr : &*found;
}

bool Session::isDatabaseAway() const
{
    return m_client->linkFailure() && m_client->linkFailure()->code() == ErrorCode::DatabaseAway;
}

void Session::askSite()
{
    m_siteRefresher.request(api::SiteStatus{}, [this](const Outcome<api::SiteStatusView>& reply) {
        if (!reply.ok()) {
            retryLater(m_siteRefresher);
            return;
        }
        m_site.domain = reply.value().domain;
        m_site.serving = reply.value().serving;
        m_site.training = reply.value().training;
        m_site.drill = reply.value().drill;
        m_site.url = reply.value().url;
        m_site.sipUri = reply.value().sipUri;
        if (m_staleSince && m_linkUp) {
            m_site.problems = reply.value().problems;
        }
        emit siteChanged();
    });
}

void Session::askBoard()
{
    if (!m_linkUp) {
        return;
    }
    // After a break the site may have restarted, and count its revisions anew.
    const api::SiteBoard request{.after = m_staleSince ? 0 : m_revision.value_or(0)};
    m_boardRefresher.request(request, [this](const Outcome<api::BoardView>& reply) {
        if (reply.ok()) {
            takeBoard(reply.value());
        } else {
            retryLater(m_boardRefresher);
            // A site that cannot save shows no board, and its status says why.
            m_siteRefresher.refresh();
        }
        setStale(!reply.ok());
    });
}

void Session::takeBoard(const api::BoardView& board)
{
    if (board.complete) {
        m_groups.clear();
    }
    for (const GroupId& id : board.removed) {
        m_groups.remove(id);
    }
    bool orderDiffers = board.complete || !board.removed.isEmpty();
    for (const api::GroupSummary& summary : board.groups) {
        const api::GroupSummary* known = group(summary.id);
        orderDiffers = orderDiffers || known == nullptr || known->name != summary.name ||
                       known->preconfigured != summary.preconfigured;
        m_groups.insert(summary.id, summary);
    }
    if (orderDiffers) {
        sortGroups();
    }
    m_revision = board.revision;
    m_partnersRefresher.refresh();
    const bool usersDiffer = std::exchange(m_usersRevision, board.usersRevision) != board.usersRevision || m_staleSince;
    if (usersDiffer) {
        m_roleRefresher.refresh();
        m_usersRefresher.refresh();
    }
    if (m_site.radiosOnline != board.radiosOnline || m_site.radiosEnrolled != board.radiosEnrolled ||
        m_site.restoredFrom != board.restoredFrom || m_nodesRunning != board.nodesRunning ||
        m_nodesStopped != board.nodesStopped || m_site.problems != board.problems) {
        m_site.problems = board.problems;
        m_nodesRunning = board.nodesRunning;
        m_nodesStopped = board.nodesStopped;
        m_site.restoredFrom = board.restoredFrom;
        m_site.radiosOnline = board.radiosOnline;
        m_site.radiosEnrolled = board.radiosEnrolled;
        emit siteChanged();
    }
    if (board.complete || !board.groups.isEmpty() || !board.removed.isEmpty()) {
        emit boardChanged();
    }
}

void Session::askUsers()
{
    m_usersRefresher.request(api::UserChanges{m_usersAsOf}, [this](const Outcome<api::UserChangesView>& reply) {
        if (reply.ok()) {
            takeUsers(reply.value());
        } else {
            retryLater(m_usersRefresher);
        }
    });
}

void Session::takeUsers(const api::UserChangesView& changes)
{
    m_usersAsOf = changes.revision;
    if (changes.complete) {
        m_users = changes.users;
    } else if (changes.users.isEmpty() && changes.removed.isEmpty()) {
        return;
    } else {
        m_users = withChanges(m_users, changes);
    }
    emit usersChanged();
}

void Session::askRole()
{
    m_roleRefresher.request(api::OperatorSelf{}, [this](const Outcome<api::Identity>& reply) {
        if (!reply.ok()) {
            retryLater(m_roleRefresher);
        } else if (std::exchange(m_role, reply.value().role) != reply.value().role) {
            emit roleChanged();
        }
    });
}

void Session::askPartners()
{
    m_partnersRefresher.request(api::PartnerList{}, [this](const Outcome<QList<api::PartnerView>>& reply) {
        if (reply.ok() && !(m_partners.isEmpty() && reply.value().isEmpty())) {
            m_partners = reply.value();
            emit partnersChanged();
        }
    });
}

void Session::retryLater(Refresher& refresher)
{
    connect(this, &Session::ticked, &refresher, &Refresher::refresh, Qt::SingleShotConnection);
}

void Session::setStale(bool stale)
{
    if (stale != m_staleSince.has_value()) {
        m_staleSince = stale ? std::optional(m_clock.now()) : std::nullopt;
        emit staleChanged();
    }
}

Tally tallyToShow(const api::GroupSummary& group)
{
    Tally tally = group.tally;
    tally[HoldingState::Rejected] -= group.lockedOutCount;
    tally[HoldingState::Withdrawn] += group.lockedOutCount;
    return tally;
}

} // namespace muster::ui
