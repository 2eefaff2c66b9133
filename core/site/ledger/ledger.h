#pragma once

#include "model/relays.h"
#include "site/ledger/clock_watch.h"
#include "site/ledger/custody_writer.h"
#include "site/ledger/identities.h"
#include "site/ledger/replication.h"
#include "site/ledger/storage.h"
#include "store/evidence.h"
#include "store/sealed_records.h"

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
    /// `key` is called once the records are read, so that it can be unwrapped meanwhile. Records that somebody else has
    /// changed throw `Altered`; unless `salvage` is given, which is then told what differs and was left out.
    Ledger(store::SitePaths paths, store::SiteFile file, const std::function<store::SiteKey()>& key, const Clock& clock,
           crypto::Random& random, store::Salvage* salvage = nullptr);
    ~Ledger();
    Ledger(const Ledger&) = delete;
    Ledger& operator=(const Ledger&) = delete;

    const SiteState& state() const { return m_state; }
    const Presence& presence() const { return m_state.presence(); }
    Instant now() const { return m_clock.now(); }
    /// The time by which keys count as expired, and records as old enough to erase: see `ClockWatch`.
    Instant settledTime() const { return m_clockWatch.settled(); }
    /// The wall clock, or the site's own reckoning while that has leapt for no known reason.
    Instant believedTime() const { return now() - m_clockWatch.error(); }
    ClockWatch& clockWatch() const { return m_clockWatch; }
    /// A radio has signed the present time.
    void noteAgreedClock();
    /// By the seal, which no other writer to the database can change.
    qint64 auditRows() const { return m_seal.auditRows; }
    /// Of the last audit row, for others to keep: see `Witness`. Empty on hold and in a drill.
    const std::string& evidence() const { return m_evidence; }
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
    bool hasCustodyBeenSilent() const { return m_custodyWriter.hasBeenSilent(m_state, believedTime()); }

private:
    friend class Change;
    friend class Replication;

    /// What a transaction holds beside edits to records.
    struct Extras {
        store::SealedSecrets secrets;
        /// Every row is written anew.
        bool rewritesAll = false;
        /// Runs within the transaction, and notes in the seal what it has added.
        std::function<void(store::Seal&)> work;
    };

    void read(const std::function<store::SiteKey()>& key, store::Salvage* salvage);
    void prepareDatabase(const std::function<store::SiteKey()>& key);
    /// One transaction: the edits that were put off, these, and the extras.
    void save(const std::vector<Edit>& edits, const Extras& extras);
    void writeRecords(const std::vector<Edit>& edits, const Extras& extras, store::Seal& seal);
    void renewEvidence();
    void putOff(const std::vector<Edit>& edits);
    void announce(const std::vector<Edit>& edits);

    const Clock& m_clock;
    crypto::Random& m_random;
    Identities m_identities;
    Storage m_storage;
    Replication m_replication;
    CustodyWriter m_custodyWriter;
    mutable ClockWatch m_clockWatch{m_clock};
    store::Seal m_seal;
    std::string m_evidence;
    /// The audit row and the epoch that it is of.
    std::pair<qint64, qint64> m_evidenceOf;
    SiteState m_state;
    bool m_changing = false;
    std::optional<Error> m_saveFailure;
    /// Edits that are in the state, and have yet to be saved.
    std::vector<Edit> m_putOff;
    QTimer m_saveTimer;
    std::vector<std::pair<QPointer<const QObject>, Observer>> m_observers;
};

} // namespace muster::site
