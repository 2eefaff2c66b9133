#pragma once

#include "model/relays.h"
#include "site/ledger/identities.h"
#include "store/audit_log.h"
#include "store/site_file.h"
#include "store/vault.h"

#include <QPointer>
#include <QTimer>

namespace muster::site {

class Change;

/// The site's state: in memory, where everything reads it, and in the database, which has each change before anybody
/// hears of it. Only a `Change` alters it. It belongs to the site's thread.
class Ledger {
public:
    using Observer = std::function<void(const std::vector<Edit>&)>;

    Ledger(store::SitePaths paths, store::SiteFile file, const store::SiteKey& key, store::Database::Mode mode,
           const Clock& clock, crypto::Random& random);
    /// `key` is called once the records are read, so that it can be unwrapped meanwhile.
    Ledger(store::SitePaths paths, store::SiteFile file, const std::function<store::SiteKey()>& key,
           store::Database::Mode mode, const Clock& clock, crypto::Random& random);
    ~Ledger();
    Ledger(const Ledger&) = delete;
    Ledger& operator=(const Ledger&) = delete;

    const SiteState& state() const { return m_state; }
    const Presence& presence() const { return m_presence; }
    Instant now() const { return m_clock.now(); }
    crypto::Random& random() const { return m_random; }
    crypto::SecretBytes secret(const QString& name) const { return m_vault.get(name); }
    bool hasSecret(const QString& name) const { return m_vault.has(name); }
    const store::SiteKey& siteKey() const { return m_key; }
    const store::AuditLog& audit() const { return m_audit; }

    const store::SitePaths& paths() const { return m_paths; }
    const store::SiteFile& settings() const { return m_settings; }
    /// Writes `site.json`, whole or not at all.
    void saveSettings(store::SiteFile settings);
    const Identities& identities() const { return m_identities; }
    std::string httpsUrl() const;

    /// The observer hears of each change once it is made, for as long as `owner` lives.
    void observe(const QObject* owner, Observer observer);

    /// `radio` is the radio's record as it is from now on.
    void setPresent(Radio radio, bool present);
    /// The radio is present.
    void setSubscribed(RadioNumber radio, QSet<GroupId> groups) { m_presence[radio] = std::move(groups); }
    /// When each radio that is present last uploaded a CSK for each service.
    const QHash<RadioNumber, std::map<Service, Instant>>& cskUploads() const { return m_cskUploads; }
    void noteCskUpload(RadioNumber radio, Service service) { m_cskUploads[radio][service] = now(); }

    const PartnerContacts& contacts() const { return m_contacts; }
    /// `trouble` is empty if the exchange went well.
    void noteContact(const Partner& partner, const QString& trouble);
    void forgetContact(const QString& domain) { m_contacts.remove(domain); }
    bool isIwfConnected() const { return m_iwfIsConnected; }
    void setIwfConnected(bool connected);

    /// For after another connection has read the database, which keeps an erased secret in the journal so long.
    void scrubJournal() { m_database.scrubJournal(); }

private:
    friend class Change;

    struct Counters {
        qint64 radios = 0;
        qint64 keys = 0;

        bool operator==(const Counters&) const = default;
    };

    /// One transaction: the edits that were put off, and then `work`.
    void save(const std::function<void()>& work);
    void putOff(const std::vector<Edit>& edits);
    void saveWhatWasPutOff();
    void announce(const std::vector<Edit>& edits) const;

    const Clock& m_clock;
    crypto::Random& m_random;
    store::SitePaths m_paths;
    store::SiteFile m_settings;
    Identities m_identities;
    store::Database m_database;
    SiteState m_state;
    store::SiteKey m_key;
    store::Vault m_vault;
    store::AuditLog m_audit;

    Presence m_presence;
    QHash<RadioNumber, std::map<Service, Instant>> m_cskUploads;
    PartnerContacts m_contacts;
    bool m_iwfIsConnected = false;
    Counters m_counters;
    bool m_changing = false;
    std::vector<Edit> m_putOff;
    QTimer m_saveTimer;
    std::vector<std::pair<QPointer<const QObject>, Observer>> m_observers;
};

} // namespace muster::site
