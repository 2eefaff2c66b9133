#include "site/ledger/ledger.h"

#include "site/ledger/log.h"
#include "store/migrations.h"
#include "store/receipts.h"
#include "store/record_tables.h"
#include "transport/url.h"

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
      m_paths(std::move(paths)),
      m_settings(std::move(file)),
      m_identities(m_settings.domain),
      m_run(static_cast<qint32>(random.u32() >> 1U | 1U)),
      m_database(m_settings.databaseIn(m_paths), store::Database::Mode::Open),
      // A wrong passphrase must not leave the site too new for the version that serves it.
      m_state(read(key)),
      m_key(key()),
      m_vault(m_database, m_key, random),
      m_audit(m_database, m_key)
{
    m_saveTimer.setSingleShot(true);
    m_saveTimer.setInterval(longestDelayOfSaving);
    m_saveTimer.callOnTimeout([this] { saveWhatWasPutOff(); });
    if (sharing() != nullptr) {
        follow();
    }
}

Ledger::~Ledger()
{
    saveWhatWasPutOff();
}

SiteState Ledger::read(const std::function<void()>& permitMigration)
{
    store::migrate(m_database, permitMigration);
    // The last process may have died between erasing a secret and scrubbing the journal.
    m_database.scrubJournal();
    if (sharing() != nullptr) {
        m_database.transact([this] {
            if (m_replicationLog.end().number == 0) {
                m_replicationLog.append(nextPlace(), now(), {});
            }
        });
    }
    SiteState state;
    m_database.readAtOneMoment([&] {
        store::loadRecords(m_database, state);
        m_counters = {store::loadCounter(m_database, "radios"), store::loadCounter(m_database, "keys")};
        m_place = m_replicationLog.end();
    });
    return state;
}

std::string Ledger::httpsUrl() const
{
    return "https://" + transport::Url{.host = m_settings.host.toStdString(), .port = m_settings.httpsPort}.authority();
}

void Ledger::saveSettings(store::SiteFile settings)
{
    store::writeSiteFile(m_paths, settings);
    m_settings = std::move(settings);
}

void Ledger::observe(const QObject* owner, Observer observer)
{
    m_observers.emplace_back(owner, std::move(observer));
}

std::optional<QJsonObject> Ledger::receipt(const QString& id)
{
    return id.isEmpty() ? std::nullopt : store::loadReceipt(m_database, id);
}

void Ledger::requireNoReceipt(const QString& id)
{
    if (receipt(id)) {
        throw Error(ErrorCode::Replayed, "The change has been made already.");
    }
}

void Ledger::save(const std::vector<Edit>& edits, const std::function<void()>& work)
{
    const store::ReplicationLog::Place next = sharing() != nullptr ? nextPlace() : m_place;
    m_database.transact([&] {
        if (sharing() != nullptr) {
            m_replicationLog.append(next, now(), {&m_putOff, &edits});
        }
        for (const std::vector<Edit>* some : {&std::as_const(m_putOff), &edits}) {
            for (const Edit& edit : *some) {
                store::saveEdit(m_database, edit);
            }
        }
        work();
    });
    m_place = next;
    m_putOff.clear();
    m_saveTimer.stop();
}

void Ledger::putOff(const std::vector<Edit>& edits)
{
    std::ranges::copy_if(edits, std::back_inserter(m_putOff),
                         [this](const Edit& edit) { return store::isKeptBy(m_database, edit); });
    if (!m_putOff.empty() && !m_saveTimer.isActive()) {
        m_saveTimer.start();
    }
}

void Ledger::saveWhatWasPutOff()
{
    // If this fails, the edits stay, and go in with the next transaction.
    if (!m_putOff.empty() && !isDatabaseAway()) {
        logFailure("Saving the radios' answers", [this] {
            const WriteLock writeLock(*this);
            save({}, [] {});
        });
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
