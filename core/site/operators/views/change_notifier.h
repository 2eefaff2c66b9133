#pragma once

#include "api/requests/site_requests.h"
#include "api/requests/user_requests.h"
#include "site/ledger/ledger.h"

namespace muster::site {

/// Counts the site's changes, tells consoles of them, and remembers which groups and users each one touched so that a
/// console fetches only those.
class ChangeNotifier : public QObject {
public:
    explicit ChangeNotifier(Ledger& ledger);

    api::BoardView view(const api::SiteBoard& request) const;
    api::UserChangesView users(const api::UserChanges& request) const;
    /// `done` gets the revision as soon as it differs from `after`, or in half a minute.
    void awaitChange(qint64 after, std::function<void(qint64)> done);
    void wakeWaiters();
    /// For what a console shows although no record has changed.
    void raiseRevision();

private:
    bool knowsChangesAfter(qint64 revision) const { return revision >= m_firstRevision && revision <= m_revision; }
    void noteEdits(const std::vector<Edit>& edits);

    const Ledger& m_ledger;
    int m_reading = m_ledger.replication().reading();
    /// Revisions start at random, so that one from another node, or from before a restart, is not taken for one of
    /// these.
    qint64 m_firstRevision;
    qint64 m_revision;
    qint64 m_usersRevision;
    QHash<GroupId, qint64> m_changedAt;
    QHash<UserId, qint64> m_userChangedAt;
    std::vector<std::function<void(qint64)>> m_waiters;
    QTimer m_patience;
};

} // namespace muster::site
