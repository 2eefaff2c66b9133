#include "site/rules/upkeep/node_watch.h"

#include "model/text.h"
#include "site/ledger/log.h"
#include "site/rules/nodes/nodes.h"
#include "store/sharing.h"

namespace muster::site {
namespace {

constexpr std::chrono::milliseconds betweenLooksAtNodes{500};
/// A restart of the database costs no radio its connection. After that, another node may be better off than this one.
constexpr std::chrono::milliseconds keepsRadiosFor = std::chrono::seconds(10);
/// After such a restart, the others need a moment to show that they live.
constexpr std::chrono::milliseconds graceForOthers = std::chrono::seconds(3);

} // namespace

bool isStandbyAway(const Ledger& ledger)
{
    return ledger.saveFailure() && ledger.saveFailure()->code() == ErrorCode::StandbyAway;
}

NodeWatch::NodeWatch(Ledger& ledger, Workers& workers) : m_ledger(ledger), m_workers(workers)
{
    // A site that cannot be changed can still be looked at.
    if (const auto mended = attempt([this] { mendList(); }); !isStandbyAway(ledger)) {
        mended.value();
    }
    m_timer.callOnTimeout(this, &NodeWatch::look);
    m_timer.start(betweenLooksAtNodes);
}

NodeWatch::~NodeWatch()
{
    if (!m_serves || m_ledger.replication().isDatabaseAway()) {
        return;
    }
    logFailure("Noting that this node stops", [this] {
        const WriteLock writeLock(m_ledger);
        Change change(m_ledger);
        bury(change, ownNode(m_ledger));
        change.commitUnaudited();
    });
}

void NodeWatch::enter()
{
    const WriteLock writeLock(m_ledger);
    mendList();
    if (const Node* twin = m_ledger.state().node(ownNode(m_ledger).url); twin != nullptr && twin->isRunning()) {
        fail(ErrorCode::SiteInUse, QString("Another node serves the site as %1.").arg(twin->url),
             "Give this one an address of its own, with `musterctl site address`.");
    }
    m_serves = true;
    mendList();
}

void NodeWatch::look()
{
    if (m_ledger.replication().isDatabaseAway()) {
        lookForDatabase();
        return;
    }
    logFailure("Watching the nodes", [this] {
        m_ledger.replication().catchUp();
        if (awaitsStandby()) {
            lookForStandby();
            return;
        }
        mendList();
    });
}

void NodeWatch::lookForDatabase()
{
    if (!m_sinceLoss.isValid()) {
        m_sinceLoss.start();
    } else if (m_sinceLoss.hasExpired(keepsRadiosFor.count())) {
        dismissOwnRadios();
    }
    if (std::exchange(m_isProbing, true)) {
        return;
    }
    const auto takeProbe = [this](const Outcome<bool>& answers) {
        m_isProbing = false;
        if (answers.ok() && answers.value() &&
            logFailure("Connecting again", [this] { m_ledger.replication().reconnect(); })) {
            m_sinceLoss.invalidate();
            m_sinceReturn.start();
            look();
        }
    };
    m_workers.run(m_ledger.replication().sharing()->probe(), takeProbe, Workers::Urgency::Urgent);
}

// The audit row wakes whatever work has failed meanwhile.
void NodeWatch::lookForStandby()
{
    if (!std::exchange(m_awaitsStandby, true)) {
        qCWarning(siteLog) << "The database's standby is away. Changes are refused until it is back.";
    }
    m_ledger.trySaving();
    if (isStandbyAway(m_ledger)) {
        return;
    }
    m_awaitsStandby = false;
    const WriteLock writeLock(m_ledger);
    Change change(m_ledger, "site");
    change.describe(change.domain(), "The database takes changes again, after a wait for its standby.");
    change.commit("site.standby-back");
}

QList<Node> NodeWatch::deadNodes() const
{
    QList<Node> dead;
    if (m_ledger.replication().sharing() == nullptr ||
        (m_sinceReturn.isValid() && !m_sinceReturn.hasExpired(graceForOthers.count()))) {
        return dead;
    }
    const QSet<qint32> living = m_ledger.replication().sharing()->claimedRuns();
    for (const auto& [url, node] : m_ledger.state().nodes()) {
        if (node.isRunning() && !living.contains(node.run)) {
            dead.append(node);
        }
    }
    return dead;
}

bool NodeWatch::isEntered() const
{
    const Node own = ownNode(m_ledger);
    const Node* listed = m_ledger.state().node(own.url);
    return listed != nullptr && listed->run == own.run && listed->sipPort == own.sipPort;
}

void NodeWatch::mendList()
{
    if ((!m_serves || isEntered()) && deadNodes().isEmpty()) {
        return;
    }
    const WriteLock writeLock(m_ledger);
    Change change(m_ledger);
    for (const Node& node : deadNodes()) {
        qCWarning(siteLog).noquote() << "The node" << node.url << "is gone.";
        bury(change, node);
    }
    if (m_serves && !isEntered()) {
        Node own = ownNode(m_ledger);
        if (const crypto::BoxKey* key = m_ledger.storage().boxKey()) {
            own.boxKey = QString::fromStdString(toHex(key->publicKey()));
        }
        for (const auto nodes = change.state().nodes(); const auto& [url, node] : nodes) {
            if (node.run == own.run) {
                own.hasIwf = node.hasIwf;
                change.erase(node);
            } else if (url == own.url && node.isRunning()) {
                bury(change, node);
            }
        }
        change.put(own);
    }
    change.commitUnaudited();
}

void NodeWatch::bury(Change& change, const Node& node)
{
    const SiteState& state = change.state();
    endRadioConnectionsOf(change, node.run);
    change.put(Node{node.url, node.sipHost, node.sipPort, 0, change.now()});
    if (std::ranges::none_of(state.nodes(), [](const auto& entry) { return entry.second.isRunning(); })) {
        for (const Rows<PartnerContact> contacts = state.all<PartnerContact>();
             const auto& [domain, contact] : contacts) {
            change.erase(contact);
        }
    }
}

void NodeWatch::dismissOwnRadios()
{
    Change change(m_ledger);
    endRadioConnectionsOf(change, m_ledger.replication().run());
    change.commitSoon();
}

} // namespace muster::site
