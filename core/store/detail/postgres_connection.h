#pragma once

#include "base/error.h"
#include "store/database.h"

#include <QHash>
#include <QSocketNotifier>

#include <libpq-fe.h>

#include <chrono>
#include <deque>
#include <optional>

namespace muster::store::detail {

/// One connection to PostgreSQL, in libpq's pipeline mode: statements are queued, and answered together. So a change of
/// ten thousand rows waits for the network a few times, and not for each.
class PostgresConnection {
public:
    /// Throws `DatabaseAway`, also if the server turns this client away.
    explicit PostgresConnection(const QString& url);
    PostgresConnection(const PostgresConnection&) = delete;
    PostgresConnection& operator=(const PostgresConnection&) = delete;

    static bool serverAnswers(const QString& url);

    /// `onRow` gets the statement's rows in a later `exchange`, unless that fails.
    void queue(const QString& sql, const QVariantList& values = {}, std::function<void(Row)> onRow = {});
    /// Waits for all that is queued, and throws the first failure.
    void exchange();
    /// Exchanges a COMMIT, and cancels it if the server is silent for longer than `patience`. False if the server has
    /// committed, but has stopped waiting for its standby.
    bool commit(std::optional<std::chrono::milliseconds> patience);

    /// The first half of `exchange`, for a connection that is then only asked whether it has been answered.
    void send();
    /// False once the server has been silent for that long.
    bool isAnsweredWithin(std::chrono::milliseconds patience);

    /// As `Sharing::listen`, for what this connection has been told to `LISTEN` to.
    void onNews(std::function<void()> callback);
    bool isLost() const { return !m_connection; }

private:
    using Result = std::unique_ptr<PGresult, decltype(&PQclear)>;

    struct Awaited {
        /// The statement, if the answer is to preparing it.
        QString prepared;
        std::function<void(Row)> onRow;
    };

    QByteArray prepared(const QString& sql);
    void cancel();
    void receive();
    Result nextResult();
    void takeNotifications();
    void requireConnection() const;
    Error loss() const;
    [[noreturn]] void lose(const QString& why);
    [[noreturn]] void refuse(const PGresult& failure);

    QString m_shownUrl;
    std::unique_ptr<PGconn, decltype(&PQfinish)> m_connection;
    QString m_whyLost;
    /// The server's name for each statement.
    QHash<QString, QByteArray> m_statements;
    quint64 m_statementsNamed = 0;
    /// One for each answer that is owed.
    std::deque<Awaited> m_awaited;
    bool m_gaveUpOnStandby = false;
    std::function<void()> m_onNews;
    std::unique_ptr<QSocketNotifier> m_notifier;
};

} // namespace muster::store::detail
