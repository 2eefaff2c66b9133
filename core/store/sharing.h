#pragma once

#include <QSet>
#include <QString>

#include <functional>

namespace muster::store {

/// What the processes that share a database need of it, beyond SQL. Locks end with the connection, however that ends.
class Sharing {
public:
    virtual ~Sharing() = default;

    /// Until `releaseWriteLock`, no other connection writes. The wait for it, and any failure, come with the next
    /// statement.
    virtual void takeWriteLock() = 0;
    /// Never throws.
    virtual void releaseWriteLock() = 0;

    /// Within a transaction: has the others woken once it is committed.
    virtual void wakeOthers() = 0;
    /// `onNews` is called when another has done that, or the connection has ended. It may be called from within any
    /// statement, so it must only put work in the event loop.
    virtual void listen(std::function<void()> onNews) = 0;

    /// Shows the others that the process with this positive number lives.
    virtual void claimRun(qint32 run) = 0;
    virtual QSet<qint32> claimedRuns() = 0;

    /// Tells this database from a dump of it that was loaded elsewhere. A standby that is promoted has the same.
    virtual QString identity() = 0;

    /// The connection has ended, and every statement fails at once until `reconnect` has worked.
    virtual bool isAway() const = 0;
    /// Says whether a server answers. It may block for seconds, and may run on any thread.
    virtual std::function<bool()> probe() const = 0;
    /// Listens and claims as before.
    virtual void reconnect() = 0;
};

} // namespace muster::store
