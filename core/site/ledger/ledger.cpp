#include "site/ledger/ledger.h"

#include "site/ledger/change.h"
#include "site/ledger/log.h"
#include "store/migrations.h"
#include "store/record_tables.h"
#include "transport/url.h"

namespace muster::site {
namespace {

constexpr std::chrono::milliseconds longestDelayOfSaving{200};

SiteState stateIn(store::Database& database, store::Database::Mode mode, const std::function<store::SiteKey()>& key)
{
    // A wrong passphrase must not leave the site too new for the version that serves it.
    store::migrate(database, mode, key);
    // The last process may have died between erasing a secret and scrubbing the journal.
    database.scrubJournal();
    SiteState state;
    store::loadRecords(database, state);
    return state;
}

} // namespace

Ledger::Ledger(store::SitePaths paths, store::SiteFile file, const store::SiteKey& key, store::Database::Mode mode,
               const Clock& clock, crypto::Random& random)
    : Ledger(std::move(paths), std::move(file), [&key] { return key; }, mode, clock, random)
{
}

Ledger::Ledger(store::SitePaths paths, store::SiteFile file, const std::function<store::SiteKey()>& key,
               store::Database::Mode mode, const Clock& clock, crypto::Random& random)
    : m_clock(clock),
      m_random(random),
      m_paths(std::move(paths)),
      m_settings(std::move(file)),
      m_identities(m_settings.domain),
      m_database(m_paths.database, mode),
      m_state(stateIn(m_database, mode, key)),
      m_key(key()),
      m_vault(m_database, m_key, random),
      m_audit(m_database, m_key)
{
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

void Ledger::saveSettings(store::SiteFile settings)
{
    store::writeSiteFile(m_paths, settings);
    m_settings = std::move(settings);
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
        m_cskUploads.remove(radio.number);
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

void Ledger::noteContact(const Partner& partner, const QString& trouble)
{
    const auto known = m_contacts.constFind(partner.domain);
    if (known == m_contacts.cend() || known->trouble != trouble) {
        const bool goesOn = known != m_contacts.cend() && known->isUp() == trouble.isEmpty();
        m_contacts.insert(partner.domain, {trouble, goesOn ? known->since : now()});
        announce({{partner, partner}});
    }
}

void Ledger::setIwfConnected(bool connected)
{
    if (std::exchange(m_iwfIsConnected, connected) != connected) {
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
