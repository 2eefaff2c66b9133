#pragma once

#include "model/relays.h"
#include "site/ledger/custody_writer.h"
#include "site/ledger/identities.h"
#include "site/ledger/replication.h"
#include "site/ledger/storage.h"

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
    const Identities& identities() const { return m_identities; }
    Storage& storage() { return m_storage; }
    const Storage& storage() const { return m_storage; }
    Replication& replication() { return m_replication; }
    const Replication& replication() const { return m_replication; }

    /// The observer hears of each change once it is made, for as long as `owner` lives.
    void observe(const QObject* owner, Observer observer);
    /// Does not wait for the moment that `Change::commitSoon` allows. A failure is only logged.
    void saveWhatWasPutOff();
    /// Gives the custody record any entry that it needs although nothing has changed.
    void keepCustodyInStep();
    /// Why the last transaction failed, until another has succeeded.
    const std::optional<Error>& saveFailure() const { return m_saveFailure; }
    /// Makes a transaction that changes nothing, so that `saveFailure` is up to date.
    void trySaving();
    bool hasCustodyBeenSilent() const { return m_custodyWriter.hasBeenSilent(m_state, now()); }

private:
    friend class Change;
    friend class Replication;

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

    const Clock& m_clock;
    crypto::Random& m_random;
    Identities m_identities;
    Storage m_storage;
    Replication m_replication;
    CustodyWriter m_custodyWriter;
    Counters m_counters;
    SiteState m_state;
    bool m_changing = false;
    std::optional<Error> m_saveFailure;
    /// Edits that are in the state, and have yet to be saved.
    std::vector<Edit> m_putOff;
    QTimer m_saveTimer;
    std::vector<std::pair<QPointer<const QObject>, Observer>> m_observers;
};

} // namespace muster::site
