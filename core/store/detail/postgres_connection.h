#pragma once

#include "base/error.h"
#include "store/database.h"

#include <QHash>
#include <QSocketNotifier>

#include <libpq-fe.h>

#include <deque>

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

    void queue(const QString& sql, const QVariantList& values = {});
    /// Waits for all that is queued, and throws the first failure. `onRow` gets the rows of the last statement.
    void exchange(const std::function<void(Row)>& onRow = {});

    /// As `Sharing::listen`, for what this connection has been told to `LISTEN` to.
    void onNews(std::function<void()> callback);
    bool isLost() const { return !m_connection; }

private:
    using Result = std::unique_ptr<PGresult, decltype(&PQclear)>;

    QByteArray prepared(const QString& sql);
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
    /// One for each answer that is owed: the statement, if the answer is to preparing it.
    std::deque<QString> m_awaited;
    std::function<void()> m_onNews;
    std::unique_ptr<QSocketNotifier> m_notifier;
};

} // namespace muster::store::detail
