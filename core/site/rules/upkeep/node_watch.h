#pragma once

#include "site/ledger/change.h"
#include "site/ledger/workers.h"

#include <QElapsedTimer>

namespace muster::site {

/// Whether the last transaction failed for want of the database's synchronous standby.
bool isStandbyAway(const Ledger& ledger);

/// Keeps the list of nodes true. It enters this process there, notices when another has died, so that its radios no
/// longer count as connected, and brings back the connection to a database that was away.
class NodeWatch : public QObject {
public:
    NodeWatch(Ledger& ledger, Workers& workers);
    /// Enters this process as stopped.
    ~NodeWatch() override;
    NodeWatch(const NodeWatch&) = delete;
    NodeWatch& operator=(const NodeWatch&) = delete;

    /// This process serves from now on. Throws `SiteInUse` if another does under the same URL.
    void enter();
    /// True from when a transaction has missed the standby until the ledger's observers have heard that it is back.
    bool awaitsStandby() const { return m_awaitsStandby || isStandbyAway(m_ledger); }

private:
    void look();
    void lookForDatabase();
    void lookForStandby();
    QList<Node> deadNodes() const;
    bool isEntered() const;
    void mendList();
    static void bury(Change& change, const Node& node);
    void dismissOwnRadios();

    Ledger& m_ledger;
    Workers& m_workers;
    QTimer m_timer;
    bool m_serves = false;
    bool m_isProbing = false;
    bool m_awaitsStandby = false;
    /// Each is invalid at other times.
    QElapsedTimer m_sinceLoss;
    QElapsedTimer m_sinceReturn;
};

} // namespace muster::site
