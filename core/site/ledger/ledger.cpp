#include "site/ledger/ledger.h"

#include "base/attempt.h"
#include "site/ledger/custody_rows.h"
#include "site/ledger/log.h"
#include "store/migrations.h"
#include "store/record_tables.h"

namespace muster::site {
namespace {

constexpr std::chrono::milliseconds longestDelayOfSaving{200};

} // namespace

Ledger::Ledger(store::SitePaths paths, store::SiteFile file, const store::SiteKey& key, const Clock& clock,
               crypto::Random& random)
    : Ledger(std::move(paths), std::move(file), [&key] { return key; }, clock, random)
{
}

Ledger::Ledger(store::SitePaths paths, store::SiteFile file, const std::function<store::SiteKey()>& key,
               const Clock& clock, crypto::Random& random)
    : m_clock(clock),
      m_random(random),
      m_identities(file.domain),
      m_storage(std::move(paths), std::move(file)),
      m_replication(*this, m_storage.m_database, random),
      // The passphrase is checked before any migration, or a wrong one would leave a database that the running version
      // can no longer open.
      m_state(read(key))
{
    m_storage.unlock(key(), random);
    m_saveTimer.setSingleShot(true);
    m_saveTimer.setInterval(longestDelayOfSaving);
    m_saveTimer.callOnTimeout([this] { saveWhatWasPutOff(); });
    if (m_replication.sharing() != nullptr) {
        m_replication.follow();
    }
}

Ledger::~Ledger()
{
    saveWhatWasPutOff();
}

SiteState Ledger::read(const std::function<void()>& permitMigration)
{
    store::migrate(m_storage.m_database, permitMigration);
    // The last process may have died between erasing a secret and scrubbing the journal.
    m_storage.m_database.scrubJournal();
    if (m_replication.sharing() != nullptr) {
        m_storage.m_database.transact([this] {
            if (m_replication.m_log.end().number == 0) {
                m_replication.m_log.append(m_replication.nextPlace(), now(), {});
            }
        });
    }
    SiteState state;
    m_storage.m_database.readAtOneMoment([&] {
        store::loadRecords(m_storage.m_database, state);
        m_counters = {store::loadCounter(m_storage.m_database, "radios"),
                      store::loadCounter(m_storage.m_database, "keys")};
        m_replication.m_place = m_replication.m_log.end();
    });
    return state;
}

void Ledger::observe(const QObject* owner, Observer observer)
{
    m_observers.emplace_back(owner, std::move(observer));
}

void Ledger::save(const std::vector<Edit>& edits, const std::function<void()>& work)
{
    const store::ReplicationLog::Place next =
        m_replication.sharing() != nullptr ? m_replication.nextPlace() : m_replication.m_place;
    const auto write = [&] {
        if (m_replication.sharing() != nullptr) {
            m_replication.m_log.append(next, now(), {&m_putOff, &edits});
        }
        for (const std::vector<Edit>* some : {&std::as_const(m_putOff), &edits}) {
            for (const Edit& edit : *some) {
                store::saveEdit(m_storage.m_database, edit);
            }
        }
        work();
        m_custodyWriter.write(*m_storage.m_custody, m_state, {&m_putOff, &edits}, now());
    };
    const auto saved = attempt([&] { m_storage.m_database.transact(write); });
    m_saveFailure = saved.ok() ? std::nullopt : std::optional(saved.error());
    saved.value();
    m_custodyWriter.noteSaved();
    m_replication.m_place = next;
    m_putOff.clear();
    m_saveTimer.stop();
}

void Ledger::putOff(const std::vector<Edit>& edits)
{
    std::ranges::copy_if(edits, std::back_inserter(m_putOff), [this](const Edit& edit) {
        return store::isKeptBy(m_storage.m_database, edit) || custody::changesWhoIsOnline(edit);
    });
    if (!m_putOff.empty() && !m_saveTimer.isActive()) {
        m_saveTimer.start();
    }
}

void Ledger::saveWhatWasPutOff()
{
    // If this fails, the edits stay, and go in with the next transaction.
    if (!m_putOff.empty() && !m_replication.isDatabaseAway()) {
        logFailure("Saving the radios' answers", [this] {
            const WriteLock writeLock(*this);
            save({}, [] {});
        });
    }
}

void Ledger::trySaving()
{
    attempt([this] {
        const WriteLock writeLock(*this);
        save({}, [this] { store::saveCounter(m_storage.m_database, "tries", m_random.u32()); });
    });
}

void Ledger::keepCustodyInStep()
{
    if (m_custodyWriter.isDue(m_storage.custody(), m_state, now())) {
        const WriteLock writeLock(*this);
        save({}, [] {});
    }
}

void Ledger::announce(const std::vector<Edit>& edits) const
{
    for (const auto& [owner, observer] : m_observers) {
        if (owner) {
            observer(edits);
        }
    }
}

} // namespace muster::site
