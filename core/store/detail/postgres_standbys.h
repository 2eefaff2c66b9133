#pragma once

#include "store/detail/postgres_connection.h"

namespace muster::store::detail {

/// Commits on a server that may have synchronous standbys. Left to itself, such a server commits first, and then waits
/// for them without end.
class PostgresStandbys {
public:
    /// `connect` opens a further connection to the same server.
    explicit PostgresStandbys(std::function<std::unique_ptr<PostgresConnection>()> connect)
        : m_connect(std::move(connect))
    {
    }

    /// Has the connection's next exchange also tell whether commits wait for standbys.
    void queueLookAtSettings(PostgresConnection& connection);
    /// Throws `StandbyAway` if the open transaction has written, and its commit would wait in vain.
    void requireEnough(PostgresConnection& connection);
    /// Throws `StandbyAway`, as `Uncertain`, if the transaction is committed on the primary alone.
    void commit(PostgresConnection& connection);
    /// For when the connection leads to another server, or to one that has restarted.
    void forget() { m_canary.reset(); }

private:
    void sendCanary();
    bool isStalled();

    std::function<std::unique_ptr<PostgresConnection>()> m_connect;
    /// The server's `synchronous_standby_names`; empty if commits wait for nobody.
    QString m_names;
    /// After a commit that was not confirmed, this waits in an empty one of its own until the standby has caught up.
    /// Any account can learn it that way.
    std::unique_ptr<PostgresConnection> m_canary;
};

} // namespace muster::store::detail
