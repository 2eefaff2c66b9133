#include "site/ledger/replication.h"

#include "base/attempt.h"
#include "site/ledger/ledger.h"
#include "site/ledger/log.h"
#include "store/record_tables.h"
#include "store/sharing.h"

#include <QScopeGuard>

namespace muster::site {

Replication::Replication(Ledger& ledger, store::Database& database, crypto::Random& random)
    : m_ledger(ledger), m_database(database), m_run(static_cast<qint32>(random.u32() >> 1U | 1U))
{
}

WriteLock::WriteLock(Ledger& ledger) : m_replication(ledger.replication())
{
    store::Sharing* sharing = m_replication.sharing();
    if (sharing == nullptr || m_replication.m_writeLocks++ > 0) {
        return;
    }
    auto giveUp = qScopeGuard([&] {
        --m_replication.m_writeLocks;
        sharing->releaseWriteLock();
    });
    sharing->takeWriteLock();
    m_replication.readLog();
    giveUp.dismiss();
}

WriteLock::~WriteLock()
{
    if (store::Sharing* sharing = m_replication.sharing(); sharing != nullptr && --m_replication.m_writeLocks == 0) {
        sharing->releaseWriteLock();
    }
}

void Replication::catchUp()
{
    if (sharing() != nullptr && m_writeLocks == 0) {
        readLog();
    }
}

void Replication::reconnect()
{
    sharing()->reconnect();
    takeNews();
    m_ledger.saveWhatWasPutOff();
}

bool Replication::isDatabaseAway() const
{
    return sharing() != nullptr && sharing()->isAway();
}

void Replication::follow()
{
    m_newsTimer.setSingleShot(true);
    m_newsTimer.callOnTimeout([this] { takeNews(); });
    sharing()->listen([this] { m_newsTimer.start(0); });
    sharing()->claimRun(m_run);
}

void Replication::takeNews()
{
    if (!isDatabaseAway()) {
        logFailure("Following the other nodes", [this] { catchUp(); });
    }
    if (std::exchange(m_wasAway, isDatabaseAway()) != isDatabaseAway()) {
        qCWarning(siteLog) << (m_wasAway ? "The database is away. Changes are refused until it is back."
                                         : "The database is back.");
        m_ledger.announce({});
    }
}

void Replication::readLog()
{
    const std::optional<std::vector<store::ReplicationLog::Entry>> entries = m_log.after(m_place);
    if (!entries) {
        readAnew(false);
        return;
    }
    Storage& storage = m_ledger.m_storage;
    for (const store::ReplicationLog::Entry& entry : *entries) {
        // An observer may have read the log meanwhile, by taking the write lock.
        if (entry.place.number <= m_place.number) {
            continue;
        }
        std::optional<store::ReplicationLog::Transaction> theirs =
            entry.open(m_place, storage.siteKey(), m_ledger.m_state);
        const bool hasNewKey = !theirs && storage.takeLaterKey();
        if (hasNewKey) {
            theirs = entry.open(m_place, storage.siteKey(), m_ledger.m_state);
        }
        // The entry may be under a key that came between the old one and the new.
        if (!theirs) {
            readAnew(!hasNewKey);
            return;
        }
        m_place = entry.place;
        m_ledger.m_seal = std::move(theirs->seal);
        storage.takeSecrets(theirs->secrets);
        takeIn(theirs->edits);
    }
}

void Replication::readAnew(bool metForgery)
{
    const store::ReplicationLog::Place end = m_log.end();
    if (m_unreadable && m_unreadable->second == end && !m_nextTry.hasExpired()) {
        throw Error(m_unreadable->first);
    }
    m_ledger.m_storage.takeLaterKey();
    const auto read = attempt([this] { m_ledger.read([this] { return m_ledger.m_storage.siteKey(); }, nullptr); });
    if (!read.ok() &&
        (read.error().code() == ErrorCode::Altered || read.error().code() == ErrorCode::WrongPassphrase)) {
        const Error& why = read.error();
        m_nextTry.setRemainingTime(std::chrono::seconds(30));
        throw Error(m_unreadable.emplace(Error(ErrorCode::Altered, why.cause(), why.hint()), end).first);
    }
    read.value();
    m_metForgery = metForgery && !m_unreadable;
    m_unreadable.reset();
    m_ledger.m_evidence.clear();
    m_ledger.m_putOff.clear();
    m_ledger.m_custodyWriter.doubt();
    ++m_reading;
    qCWarning(siteLog)
        << "This node has read the site anew: it was away for long, or the database has lost transactions.";
    m_ledger.announce({});
}

void Replication::takeIn(const std::vector<Edit>& theirs)
{
    yieldTo(theirs);
    std::vector<Edit> made;
    for (const Edit& edit : theirs) {
        std::optional<Record> before =
            edit.after ? m_ledger.m_state.put(*edit.after) : m_ledger.m_state.erase(*edit.before);
        if (before || edit.after) {
            made.push_back({std::move(before), edit.after});
        }
    }
    m_ledger.announce(made);
}

// This node's unsaved edits were made on records that another node has since changed, so those edits are dropped. Saved
// now, they might bring a void radio back, or overwrite what a radio has told that node.
void Replication::yieldTo(const std::vector<Edit>& theirs)
{
    if (m_ledger.m_putOff.empty()) {
        return;
    }
    QSet<QString> rows;
    QSet<RadioNumber> moved;
    for (const Edit& edit : theirs) {
        rows.insert(store::rowNameOf(edit.record()));
        if (const auto* connected = std::get_if<RadioConnection>(&edit.record());
            connected != nullptr && edit.after && connected->run != m_run) {
            moved.insert(connected->radio);
        }
    }
    const auto overtaken = std::ranges::stable_partition(m_ledger.m_putOff, [&](const Edit& edit) {
        const auto* holding = std::get_if<Holding>(&edit.record());
        return !rows.contains(store::rowNameOf(edit.record())) &&
               (holding == nullptr || !moved.contains(holding->radio));
    });
    for (auto edit = overtaken.end(); edit != overtaken.begin();) {
        m_ledger.m_state.undo(*--edit);
    }
    m_ledger.m_putOff.erase(overtaken.begin(), overtaken.end());
}

} // namespace muster::site
