#include "base/attempt.h"
#include "store/detail/engine.h"
#include "store/detail/postgres_standbys.h"
#include "store/sharing.h"

namespace muster::store::detail {
namespace {

/// The first halves of the advisory locks. The second is 0, or the run.
constexpr qint64 writerLock = 0x4d555301;
constexpr qint64 runLock = 0x4d555302;

// A node that has frozen, or whose machine is gone, must soon lose its locks. One that lives speaks twice a second.
constexpr std::array sessionSettings{
    "lock_timeout = '10s'",    "idle_session_timeout = '30s'", "idle_in_transaction_session_timeout = '30s'",
    "tcp_keepalives_idle = 2", "tcp_keepalives_interval = 1",  "tcp_user_timeout = 5000",
    "bytea_output = hex",      "client_min_messages = warning"};

std::unique_ptr<PostgresConnection> openSession(const QString& url)
{
    auto connection = std::make_unique<PostgresConnection>(url);
    for (const char* setting : sessionSettings) {
        connection->queue(QString("SET ") + setting);
    }
    // A key is marked as sent before it leaves, which is worth nothing unless that is on disk.
    connection->queue("SELECT set_config('synchronous_commit', 'on', false) "
                      "WHERE current_setting('synchronous_commit') = 'off'");
    connection->exchange();
    return connection;
}

class PostgresEngine final : public Engine, private Sharing {
public:
    explicit PostgresEngine(QString url) : m_url(std::move(url)) { PostgresEngine::reconnect(); }

    void execute(const QString& sql, const QVariantList& values, const std::function<void(Row)>& onRow) override
    {
        m_connection->queue(sql, values, onRow);
        if (onRow || !m_isInTransaction) {
            m_connection->exchange();
        }
    }

    void beginWriting() override
    {
        m_connection->queue("BEGIN ISOLATION LEVEL READ COMMITTED");
        m_connection->queue("SELECT pg_advisory_xact_lock(?, 0)", {writerLock});
        m_standbys.queueLookAtSettings(*m_connection);
        m_isInTransaction = true;
    }

    void beginReading() override
    {
        m_connection->queue("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
        // A read of the whole site may pause between statements, and holds no lock, so it has no idle timeout.
        m_connection->queue("SET LOCAL idle_in_transaction_session_timeout = 0");
        m_isInTransaction = true;
    }

    void commit() override
    {
        m_isInTransaction = false;
        m_standbys.requireEnough(*m_connection);
        try {
            m_standbys.commit(*m_connection);
        } catch (const Error& error) {
            if (error.code() != ErrorCode::DatabaseAway) {
                throw;
            }
            throw Error(error.code(), error.cause(),
                        std::string(uncertainOutcome) + ". Look once the database is back.", ErrorTrait::Uncertain);
        }
    }

    void rollBack() override
    {
        m_isInTransaction = false;
        runWhateverCameBefore("ROLLBACK");
    }

    QStringList tables() override
    {
        QStringList names;
        execute("SELECT tablename FROM pg_tables WHERE schemaname = current_schema()", {},
                [&names](Row row) { names.append(row.next().toString()); });
        return names;
    }

    void scrubJournal() override {}
    void checkIntegrity() override {}
    Sharing* sharing() override { return this; }

private:
    void takeWriteLock() override
    {
        m_connection->queue("SELECT pg_advisory_lock(?, 0)", {writerLock});
        m_standbys.queueLookAtSettings(*m_connection);
    }

    void releaseWriteLock() override { runQuietly(QString("SELECT pg_advisory_unlock(%1, 0)").arg(writerLock)); }
    void wakeOthers() override { m_connection->queue("NOTIFY muster"); }
    bool isAway() const override { return m_connection->isLost(); }
    std::function<bool()> probe() const override { return std::bind_front(PostgresConnection::serverAnswers, m_url); }

    void listen(std::function<void()> onNews) override
    {
        m_onNews = std::move(onNews);
        m_connection->onNews(m_onNews);
        execute("LISTEN muster", {}, {});
    }

    // The lock is a shared one, since the server may not yet know that this process's earlier connection is dead.
    void claimRun(qint32 run) override
    {
        m_run = run;
        execute("SELECT pg_advisory_lock_shared(?, ?)", {runLock, run}, {});
    }

    QSet<qint32> claimedRuns() override
    {
        QSet<qint32> runs;
        execute("SELECT objid FROM pg_locks WHERE locktype = 'advisory' AND classid = ? AND database = "
                "(SELECT oid FROM pg_database WHERE datname = current_database())",
                {runLock}, [&runs](Row row) { runs.insert(row.next().toInt()); });
        return runs;
    }

    QString identity() override
    {
        QString text;
        execute("SELECT system_identifier::text || '/' || oid::text FROM pg_control_system(), pg_database "
                "WHERE datname = current_database()",
                {}, [&text](Row row) { text = row.next().toString(); });
        return text;
    }

    void reconnect() override
    {
        m_connection = openSession(m_url);
        m_standbys.forget();
        if (m_run != 0) {
            claimRun(m_run);
        }
        if (m_onNews) {
            listen(m_onNews);
        }
    }

    // After a failure the server skips all that was queued with it.
    void runWhateverCameBefore(const QString& sql)
    {
        attempt([this] { m_connection->exchange(); });
        runQuietly(sql);
    }

    // A failure is ignored: these statements fail only with the connection, and its end has the same effect.
    void runQuietly(const QString& sql)
    {
        attempt([&] { execute(sql, {}, {}); });
    }

    QString m_url;
    std::unique_ptr<PostgresConnection> m_connection;
    PostgresStandbys m_standbys{std::bind_front(openSession, m_url)};
    bool m_isInTransaction = false;
    std::function<void()> m_onNews;
    qint32 m_run = 0;
};

} // namespace

std::unique_ptr<Engine> openPostgres(const QString& url)
{
    return std::make_unique<PostgresEngine>(url);
}

} // namespace muster::store::detail
