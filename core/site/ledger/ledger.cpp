#include "site/ledger/ledger.h"

#include "base/attempt.h"
#include "model/text.h"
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
               const Clock& clock, crypto::Random& random, store::Salvage* salvage)
    : m_clock(clock),
      m_random(random),
      m_identities(file.domain),
      m_storage(std::move(paths), std::move(file)),
      m_replication(*this, m_storage.m_database, random)
{
    read(key, salvage);
    m_storage.unlock(key());
    m_clockWatch.start(m_seal.clock);
    renewEvidence();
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

void Ledger::prepareDatabase(const std::function<store::SiteKey()>& key)
{
    store::Database& database = m_storage.m_database;
    // The passphrase is checked before any migration, or a wrong one would leave a database that the running version
    // can no longer open.
    store::migrate(database, key);
    if (!m_storage.settings().isSealed) {
        const store::SiteKey siteKey = key();
        database.transact([&] { store::sealFirstTime(database, siteKey, m_random); });
    }
    // The last process may have died between erasing a secret and scrubbing the journal.
    database.scrubJournal();
    if (m_replication.sharing() != nullptr) {
        database.transact([this] {
            // Nobody reads the first entry. It is a place to start from.
            if (m_replication.m_log.end().number == 0) {
                m_replication.m_log.append({{1, m_random.u32()}, {0}}, now());
            }
        });
    }
}

void Ledger::read(const std::function<store::SiteKey()>& key, store::Salvage* salvage)
{
    store::Database& database = m_storage.m_database;
    prepareDatabase(key);
    store::SiteRecords records;
    store::ReplicationLog::Place place;
    const auto outcome = attempt([&] {
        database.readAtOneMoment([&] {
            if (salvage != nullptr) {
                *salvage = store::salvageRecords(database, key());
            }
            records = salvage != nullptr ? std::move(salvage->records) : store::readSealedRecords(database, key);
            place = m_replication.m_log.end();
        });
    });
    if (!outcome.ok() && outcome.error().code() == ErrorCode::Altered && !store::loadSeal(database, key())) {
        const auto shared = attempt([&] { return store::loadSharedSiteFile(database); });
        if (shared.ok() && shared.value().key.sealed != m_storage.settings().key.sealed) {
            fail(ErrorCode::WrongPassphrase, "That passphrase is not the one that the site's database is under.",
                 "If it was changed, give the new one. Otherwise check that this is the site's own database.");
        }
    }
    outcome.value();
    m_state = std::move(records.state);
    m_storage.m_secrets = std::move(records.secrets);
    m_seal = std::move(records.seal);
    m_replication.m_place = place;
}

void Ledger::observe(const QObject* owner, Observer observer)
{
    m_observers.emplace_back(owner, std::move(observer));
}

void Ledger::writeRecords(const std::vector<Edit>& edits, const Extras& extras, store::Seal& seal)
{
    store::RecordWriter writer(m_storage.m_database, m_storage.siteKey(), seal);
    if (extras.rewritesAll) {
        store::SealedSecrets secrets = m_storage.m_secrets;
        secrets.insert(extras.secrets);
        writer.saveAll(m_state, secrets);
        return;
    }
    for (const std::vector<Edit>* some : {&std::as_const(m_putOff), &edits}) {
        for (const Edit& edit : *some) {
            writer.save(edit);
        }
    }
    for (const auto& [name, sealed] : extras.secrets.asKeyValueRange()) {
        writer.saveSecret(name, m_storage.m_secrets.value(name), sealed);
    }
}

void Ledger::save(const std::vector<Edit>& edits, const Extras& extras)
{
    store::Seal seal = m_seal;
    seal.clock = m_clockWatch.mark();
    store::ReplicationLog::Entry entry{m_replication.m_place};
    const auto write = [&] {
        writeRecords(edits, extras, seal);
        if (extras.work) {
            extras.work(seal);
        }
        seal.custodyEntries +=
            m_custodyWriter.write(*m_storage.m_custody, m_state, {&m_putOff, &edits}, believedTime());
        store::saveSeal(m_storage.m_database, m_storage.siteKey(), seal, m_random);
        if (m_replication.sharing() != nullptr) {
            entry = store::ReplicationLog::entryAfter(m_replication.m_place, {&m_putOff, &edits}, extras.secrets, seal,
                                                      m_storage.siteKey(), m_random);
            m_replication.m_log.append(entry, settledTime());
        }
    };
    const auto saved = attempt([&] { m_storage.m_database.transact(write); });
    m_saveFailure = saved.ok() ? std::nullopt : std::optional(saved.error());
    saved.value();
    m_custodyWriter.noteSaved();
    m_storage.takeSecrets(extras.secrets);
    m_seal = std::move(seal);
    m_replication.m_place = entry.place;
    m_putOff.clear();
    m_saveTimer.stop();
}

void Ledger::putOff(const std::vector<Edit>& edits)
{
    std::ranges::copy_if(edits, std::back_inserter(m_putOff), [this](const Edit& edit) {
        return store::isKeptBy(m_storage.m_database, edit.record().index()) || custody::changesWhoIsOnline(edit);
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
            save({}, {});
        });
    }
}

void Ledger::trySaving()
{
    attempt([this] {
        const WriteLock writeLock(*this);
        const bool hadFailed = m_saveFailure.has_value();
        save({}, {});
        if (hadFailed) {
            announce({}); // Whatever has failed meanwhile tries again.
        }
    });
}

void Ledger::keepCustodyInStep()
{
    if (m_custodyWriter.isDue(m_storage.custody(), m_state, believedTime())) {
        const WriteLock writeLock(*this);
        save({}, {});
    }
}

void Ledger::noteAgreedClock()
{
    if (m_clockWatch.error().count() != 0) {
        m_clockWatch.noteAgreement();
        announce({});
    }
}

void Ledger::renewEvidence()
{
    const std::pair of(m_seal.auditRows, m_state.policy().epoch);
    if (m_state.policy().restoredFrom || m_storage.settings().drill) {
        m_evidence.clear();
    } else if (m_evidence.empty() || of != m_evidenceOf) {
        if (const auto row = attempt([&] { return m_storage.audit().row(of.first); }); row.ok() && row.value()) {
            m_evidence = store::writeEvidence(store::Evidence::of(*row.value(), of.second), m_storage.siteKey());
            m_evidenceOf = of;
        }
    }
}

void Ledger::announce(const std::vector<Edit>& edits)
{
    renewEvidence();
    for (const auto& [owner, observer] : m_observers) {
        if (owner) {
            observer(edits);
        }
    }
}

} // namespace muster::site
