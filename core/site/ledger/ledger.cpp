#include "site/ledger/ledger.h"

#include "site/ledger/change.h"
#include "site/ledger/log.h"
#include "store/migrations.h"
#include "store/record_tables.h"
#include "transport/url.h"

namespace muster::site {
namespace {

constexpr std::chrono::milliseconds longestDelayOfSaving{200};

} // namespace

Ledger::Ledger(store::SitePaths paths, store::SiteFile file, const store::SiteKey& key, store::Database::Mode mode,
               const Clock& clock, crypto::Random& random)
    : m_clock(clock),
      m_random(random),
      m_paths(std::move(paths)),
      m_settings(std::move(file)),
      m_identities(m_settings.domain),
      m_key(key),
      m_database(m_paths.database, mode),
      m_vault(m_database, m_key, random),
      m_audit(m_database, m_key)
{
    store::migrate(m_database, mode);
    // The last process may have died between erasing a secret and scrubbing the journal.
    m_database.scrubJournal();
    store::loadRecords(m_database, m_state);
    m_counters = {store::loadCounter(m_database, "radios"), store::loadCounter(m_database, "keys")};

    m_saveTimer.setSingleShot(true);
    m_saveTimer.setInterval(longestDelayOfSaving);
    m_saveTimer.callOnTimeout([this] { saveWhatWasPutOff(); });
}

Ledger::~Ledger()
{
    saveWhatWasPutOff();
}

std::string Ledger::httpsUrl() const
{
    return "https://" + transport::Url{.host = m_settings.host.toStdString(), .port = m_settings.httpsPort}.authority();
}

void Ledger::observe(const QObject* owner, Observer observer)
{
    m_observers.emplace_back(owner, std::move(observer));
}

void Ledger::setPresent(Radio radio, bool present)
{
    if (present) {
        m_presence.insert(radio.number, m_presence.value(radio.number));
    } else {
        m_presence.remove(radio.number);
    }
    if (m_state.radio(radio.number) != nullptr) {
        Change change(*this);
        radio.lastSeen = change.now();
        change.put(std::move(radio));
        change.commitSoon();
    } else {
        announce({});
    }
}

void Ledger::save(const std::function<void()>& work)
{
    m_database.transact([&] {
        for (const Edit& edit : m_putOff) {
            store::saveEdit(m_database, edit);
        }
        work();
    });
    m_putOff.clear();
    m_saveTimer.stop();
}

void Ledger::putOff(const std::vector<Edit>& edits)
{
    m_putOff.insert(m_putOff.end(), edits.begin(), edits.end());
    if (!m_saveTimer.isActive()) {
        m_saveTimer.start();
    }
}

void Ledger::saveWhatWasPutOff()
{
    // If this fails, the edits stay, and go in with the next transaction.
    if (!m_putOff.empty()) {
        logFailure("Saving the radios' answers", [this] { save([] {}); });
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
