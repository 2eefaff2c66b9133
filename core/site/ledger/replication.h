#pragma once

#include "crypto/random.h"
#include "store/replication_log.h"

#include <QDeadlineTimer>
#include <QTimer>

namespace muster::site {

class Ledger;

/// Keeps a ledger in step with the other processes that share its PostgreSQL database. On SQLite there are none, and it
/// does nothing.
class Replication {
public:
    Replication(Ledger& ledger, store::Database& database, crypto::Random& random);

    /// Names this process among those that have the site open.
    qint32 run() const { return m_run; }
    /// Null unless other processes can have the site open too.
    store::Sharing* sharing() const { return m_database.sharing(); }
    /// Takes in what the others have changed, and tells the ledger's observers. Any record may be gone afterwards.
    /// Throws `DatabaseAway`.
    void catchUp();
    bool isDatabaseAway() const;
    /// Only for when the database is away. Throws `DatabaseAway` if it still is.
    void reconnect();
    /// Rises when the whole state has had to be read anew. Observers then hear of no edits, and must look themselves.
    int reading() const { return m_reading; }
    /// The last such reading was for an entry in the log that no node has written.
    bool metForgery() const { return m_metForgery; }

private:
    friend class Ledger;
    friend class WriteLock;

    void follow();
    void takeNews();
    void readLog();
    void readAnew(bool metForgery);
    void takeIn(const std::vector<Edit>& theirs);
    void yieldTo(const std::vector<Edit>& theirs);

    Ledger& m_ledger;
    store::Database& m_database;
    qint32 m_run;
    store::ReplicationLog m_log{m_database};
    store::ReplicationLog::Place m_place;
    int m_writeLocks = 0;
    int m_reading = 0;
    bool m_wasAway = false;
    bool m_metForgery = false;
    /// Why the site could not be read anew, and where the log ended then. It is tried again when that moves, or in
    /// time.
    std::optional<std::pair<Error, store::ReplicationLog::Place>> m_unreadable;
    QDeadlineTimer m_nextTry;
    QTimer m_newsTimer;
};

/// While this lives, no other node changes the site, and the state is up to date. Take it before reading what a durable
/// change will rest on; a commit without it fails if another node has come between. One inside another costs nothing.
class WriteLock {
public:
    /// Throws as `Replication::catchUp` does, and `TimedOut`.
    explicit WriteLock(Ledger& ledger);
    ~WriteLock();
    WriteLock(const WriteLock&) = delete;
    WriteLock& operator=(const WriteLock&) = delete;

private:
    Replication& m_replication;
};

} // namespace muster::site
