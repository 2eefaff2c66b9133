#include "site/ledger/ledger.h"
#include "site/ledger/log.h"
#include "site/ledger/secret_names.h"
#include "store/record_tables.h"
#include "store/sharing.h"

#include <QScopeGuard>

namespace muster::site {

// The part of a ledger that keeps it in step with other nodes.

WriteLock::WriteLock(Ledger& ledger) : m_ledger(ledger)
{
    store::Sharing* sharing = ledger.sharing();
    if (sharing == nullptr || ledger.m_writeLocks++ > 0) {
        return;
    }
    auto giveUp = qScopeGuard([&] {
        --ledger.m_writeLocks;
        sharing->releaseWriteLock();
    });
    sharing->takeWriteLock();
    ledger.readReplicationLog();
    giveUp.dismiss();
}

WriteLock::~WriteLock()
{
    if (store::Sharing* sharing = m_ledger.sharing(); sharing != nullptr && --m_ledger.m_writeLocks == 0) {
        sharing->releaseWriteLock();
    }
}

void Ledger::catchUp()
{
    if (sharing() != nullptr && m_writeLocks == 0) {
        readReplicationLog();
    }
}

void Ledger::reconnect()
{
    sharing()->reconnect();
    takeNews();
    saveWhatWasPutOff();
}

bool Ledger::isDatabaseAway() const
{
    return sharing() != nullptr && sharing()->isAway();
}

void Ledger::follow()
{
    // A folder may have been pointed at another site's database, whose records must not be touched.
    m_vault.get(secrets::tokenSigningKey);
    m_newsTimer.setSingleShot(true);
    m_newsTimer.callOnTimeout([this] { takeNews(); });
    sharing()->listen([this] { m_newsTimer.start(0); });
    sharing()->claimRun(m_run);
}

void Ledger::takeNews()
{
    if (!isDatabaseAway()) {
        logFailure("Following the other nodes", [this] { catchUp(); });
    }
    if (std::exchange(m_wasAway, isDatabaseAway()) != isDatabaseAway()) {
        qCWarning(siteLog) << (m_wasAway ? "The database is away. Changes are refused until it is back."
                                         : "The database is back.");
        announce({});
    }
}

void Ledger::readReplicationLog()
{
    const std::optional<std::vector<store::ReplicationLog::Entry>> entries = m_replicationLog.after(m_place);
    if (!entries) {
        readAnew();
        return;
    }
    for (const store::ReplicationLog::Entry& entry : *entries) {
        m_place = entry.place;
        takeIn(entry.edits(m_state));
    }
}

void Ledger::readAnew()
{
    m_state = read([] {});
    m_putOff.clear();
    ++m_reading;
    qCWarning(siteLog)
        << "This node has read the site anew: it was away for long, or the database has lost transactions.";
    announce({});
}

void Ledger::takeIn(const std::vector<Edit>& theirs)
{
    yieldTo(theirs);
    std::vector<Edit> made;
    for (const Edit& edit : theirs) {
        std::optional<Record> before = edit.after ? m_state.put(*edit.after) : m_state.erase(*edit.before);
        if (before || edit.after) {
            made.push_back({std::move(before), edit.after});
        }
        if (const auto* radio = std::get_if<Radio>(&edit.record())) {
            m_counters.radios = std::max(m_counters.radios, radio->number.value);
        } else if (const auto* key = std::get_if<Key>(&edit.record())) {
            m_counters.keys = std::max(m_counters.keys, key->number.value);
        }
    }
    announce(made);
}

// What was put off here rests on records as they were. Saved now, it might bring a void radio back, or overwrite what a
// radio has since told another node.
void Ledger::yieldTo(const std::vector<Edit>& theirs)
{
    if (m_putOff.empty()) {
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
    const auto overtaken = std::ranges::stable_partition(m_putOff, [&](const Edit& edit) {
        const auto* holding = std::get_if<Holding>(&edit.record());
        return !rows.contains(store::rowNameOf(edit.record())) &&
               (holding == nullptr || !moved.contains(holding->radio));
    });
    for (auto edit = overtaken.end(); edit != overtaken.begin();) {
        m_state.undo(*--edit);
    }
    m_putOff.erase(overtaken.begin(), overtaken.end());
}

store::ReplicationLog::Place Ledger::nextPlace() const
{
    return {m_place.number + 1, m_random.u32()};
}

void Ledger::adoptSharedPassphrase()
{
    store::SiteFile settings = m_settings;
    settings.key = store::loadSharedSiteFile(m_database).key;
    if (settings.key.sealed != m_settings.key.sealed) {
        saveSettings(std::move(settings));
        qCWarning(siteLog)
            << "The passphrase was changed on another node. This one needs the new one from its next start.";
    }
}

} // namespace muster::site
