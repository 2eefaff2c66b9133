#pragma once

#include "model/relays.h"
#include "site/ledger/identities.h"
#include "store/audit_log.h"
#include "store/replication_log.h"
#include "store/site_file.h"
#include "store/vault.h"

#include <QJsonObject>
#include <QPointer>
#include <QTimer>

namespace muster::site {

class Change;

/// The site's state: in memory, where everything reads it, and in the database, which has each change before anybody
/// hears of it. Only a `Change` alters it, here or on another node. It belongs to the site's thread.
class Ledger {
public:
    using Observer = std::function<void(const std::vector<Edit>&)>;

    Ledger(store::SitePaths paths, store::SiteFile file, const store::SiteKey& key, const Clock& clock,
           crypto::Random& random);
    /// `key` is called once the records are read, so that it can be unwrapped meanwhile.
    Ledger(store::SitePaths paths, store::SiteFile file, const std::function<store::SiteKey()>& key, const Clock& clock,
           crypto::Random& random);
    ~Ledger();
    Ledger(const Ledger&) = delete;
    Ledger& operator=(const Ledger&) = delete;

    const SiteState& state() const { return m_state; }
    const Presence& presence() const { return m_state.presence(); }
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

    /// Names this process among those that have the site open.
    qint32 run() const { return m_run; }
    /// Null unless other processes can have it open too.
    store::Sharing* sharing() const { return m_database.sharing(); }
    /// Takes in what the others have changed, and tells the observers. Any record may be gone afterwards. Throws
    /// `DatabaseAway`.
    void catchUp();
    /// Only for when the database is away. Throws `DatabaseAway` if it still is.
    void reconnect();
    bool isDatabaseAway() const;
    /// Only with a shared database: puts a passphrase that was changed on another node in `site.json`.
    void adoptSharedPassphrase();
    /// Rises when the whole state has had to be read anew. Observers then hear of no edits, and must look themselves.
    int reading() const { return m_reading; }

    /// The answer that was saved with the change of that ID.
    std::optional<QJsonObject> receipt(const QString& id);
    /// Throws `Replayed` if there is one.
    void requireNoReceipt(const QString& id);
    /// Does not wait for the moment that `Change::commitSoon` allows. A failure is only logged.
    void saveWhatWasPutOff();

    /// For after another connection has read the database, which keeps an erased secret in the journal so long.
    void scrubJournal() { m_database.scrubJournal(); }

private:
    friend class Change;
    friend class WriteLock;

    struct Counters {
        qint64 radios = 0;
        qint64 keys = 0;

        bool operator==(const Counters&) const = default;
    };

    SiteState read(const std::function<void()>& permitMigration);
    /// One transaction: the edits that were put off, these, and then `work`.
    void save(const std::vector<Edit>& edits, const std::function<void()>& work);
    void putOff(const std::vector<Edit>& edits);
    void announce(const std::vector<Edit>& edits) const;

    void follow();
    void takeNews();
    void readReplicationLog();
    void readAnew();
    void takeIn(const std::vector<Edit>& theirs);
    void yieldTo(const std::vector<Edit>& theirs);
    store::ReplicationLog::Place nextPlace() const;

    const Clock& m_clock;
    crypto::Random& m_random;
    store::SitePaths m_paths;
    store::SiteFile m_settings;
    Identities m_identities;
    qint32 m_run;
    store::Database m_database;
    store::ReplicationLog m_replicationLog{m_database};
    store::ReplicationLog::Place m_place;
    Counters m_counters;
    SiteState m_state;
    store::SiteKey m_key;
    store::Vault m_vault;
    store::AuditLog m_audit;

    bool m_changing = false;
    int m_writeLocks = 0;
    int m_reading = 0;
    bool m_wasAway = false;
    std::vector<Edit> m_putOff;
    QTimer m_saveTimer;
    QTimer m_newsTimer;
    std::vector<std::pair<QPointer<const QObject>, Observer>> m_observers;
};

/// While this lives, no other node changes the site, and the state is up to date. Take it before reading what a durable
/// change will rest on; a commit without it fails if another node has come between. One inside another costs nothing.
class WriteLock {
public:
    /// As `Ledger::catchUp`. Also throws `TimedOut`.
    explicit WriteLock(Ledger& ledger);
    ~WriteLock();
    WriteLock(const WriteLock&) = delete;
    WriteLock& operator=(const WriteLock&) = delete;

private:
    Ledger& m_ledger;
};

} // namespace muster::site
