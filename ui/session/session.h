#pragma once

#include "api/client/client.h"
#include "api/requests/partner_requests.h"
#include "api/requests/site_requests.h"
#include "api/requests/user_requests.h"
#include "ui/session/worker.h"
#include "ui/theme/theme.h"

#include <QElapsedTimer>
#include <QTimer>

namespace muster::ui {

/// Keeps one view fresh with at most one request in flight. However often the site changes, it rests between requests
/// for as long as the last one took, so that a large view leaves the site time for its radios.
class Refresher : public QObject {
    Q_OBJECT

public:
    /// `ask` calls `request` or `preview` once, or not at all if there is nothing to show.
    Refresher(api::Client& client, std::function<void()> ask);

    /// The answer may have changed.
    void refresh();
    /// The question has changed: an answer that is on its way is dropped, and there is no rest.
    void restart();

    template <typename Request>
    void request(const Request& request, api::Client::Callback<Request> done)
    {
        m_client.request(request, this, track(std::move(done)));
    }

    template <typename Request>
    void preview(const Request& request, api::Client::Callback<Request> done, const QString& basis = {})
    {
        m_client.preview(request, this, track(std::move(done)), basis);
    }

private:
    template <typename Callback>
    Callback track(Callback done)
    {
        m_inFlight = true;
        m_took.start();
        return [this, done = std::move(done)](const auto& reply) {
            if (!m_outdated) {
                done(reply);
            }
            land();
        };
    }

    void askIfDue();
    void land();

    api::Client& m_client;
    std::function<void()> m_ask;
    QTimer m_rest;
    QElapsedTimer m_took;
    bool m_inFlight = false;
    bool m_wanted = false;
    bool m_outdated = false;
};

/// The console's connection to one open site, and what all pages share: the board and the users, kept up to date.
class Session : public QObject {
    Q_OBJECT

public:
    Session(std::unique_ptr<api::Client> client, const Clock& clock, const Theme& theme, Worker& worker);

    api::Client& client() const { return *m_client; }
    const Clock& clock() const { return m_clock; }
    const Theme& theme() const { return m_theme; }
    Worker& worker() const { return m_worker; }

    /// While the session is stale, its problems are those of a site that answers but shows no board, or none.
    const api::SiteStatusView& site() const { return m_site; }
    bool hasBoard() const { return m_revision.has_value(); }
    /// Groups and live regroups.
    const QHash<GroupId, api::GroupSummary>& groups() const { return m_groups; }
    /// Null if there is none. Good until `boardChanged`.
    const api::GroupSummary* group(const GroupId& id) const;
    /// Regroups, newest first; then groups, and then preconfigured groups, by name. Good until `boardChanged`.
    QList<const api::GroupSummary*> groupsInOrder() const;
    /// Their IDs, in that order. It is sorted anew only when one comes, goes or changes its place.
    const QList<GroupId>& groupOrder() const { return m_order; }

    /// By name.
    const QList<api::UserSummary>& users() const { return m_users; }
    /// Null if there is none. Good until `usersChanged`.
    const api::UserSummary* user(const QString& id) const;

    /// By domain.
    const QList<api::PartnerView>& partners() const { return m_partners; }
    /// When the console lost touch with the site, if it has. What it shows is then out of date.
    std::optional<Instant> staleSince() const { return m_staleSince; }
    /// Whether the console is out of date because no node can reach the database.
    bool isDatabaseAway() const;
    /// The URLs of the site's running nodes, and of its stopped ones.
    const QStringList& nodesRunning() const { return m_nodesRunning; }
    const QStringList& nodesStopped() const { return m_nodesStopped; }
    /// The operator's role, which the site enforces and the window only reflects. Viewer until the site has answered.
    Role role() const { return m_role; }
    bool isSignedOut() const { return m_signedOut; }

signals:
    void siteChanged();
    void boardChanged();
    void usersChanged();
    void partnersChanged();
    void staleChanged();
    void roleChanged();
    /// The sign-in is gone, and this session will hear nothing more.
    void signedOut();
    /// Every second, for clocks and ages.
    void ticked();
    /// What this console has just done, in a sentence.
    void done(const QString& summary);
    /// Asks the window to bring a group or regroup into view, perhaps with only the members in one state.
    void groupWanted(const muster::GroupId& id, std::optional<muster::HoldingState> state = {});
    /// The same for a member's page, and for a key's.
    void userWanted(const muster::UserId& id);
    void keyWanted(const QString& keyId);
    /// And for the history of a group or regroup, which may be gone.
    void pastWanted(const muster::GroupId& id);

private:
    void askBoard();
    void askSite();
    void askUsers();
    void askRole();
    void askPartners();
    void takeBoard(const api::BoardView& board);
    void takeUsers(const api::UserChangesView& changes);
    void sortGroups();
    void retryLater(Refresher& refresher);
    void setStale(bool stale);

    std::unique_ptr<api::Client> m_client;
    const Clock& m_clock;
    const Theme& m_theme;
    Worker& m_worker;
    Refresher m_siteRefresher;
    Refresher m_boardRefresher;
    Refresher m_usersRefresher;
    Refresher m_roleRefresher;
    Refresher m_partnersRefresher;
    QTimer m_ticker;

    api::SiteStatusView m_site;
    QHash<GroupId, api::GroupSummary> m_groups;
    QList<GroupId> m_order;
    QList<api::UserSummary> m_users;
    QList<api::PartnerView> m_partners;
    QStringList m_nodesRunning;
    QStringList m_nodesStopped;
    std::optional<qint64> m_revision;
    std::optional<qint64> m_usersRevision;
    /// The revision that `m_users` is of.
    qint64 m_usersAsOf = 0;
    std::optional<Instant> m_staleSince;
    bool m_linkUp = true;
    Role m_role = Role::Viewer;
    bool m_signedOut = false;
};

/// Counts locked-out members as `withdrawn`, since their rejection is intended and needs no attention.
Tally tallyToShow(const api::GroupSummary& group);

} // namespace muster::ui
