#include "store/detail/postgres_connection.h"

#include "base/attempt.h"
#include "model/text.h"
#include "platform/process.h"
#include "store/database_url.h"

#include <array>

namespace muster::store::detail {
namespace {

/// A server that is silent for so long in the middle of an answer counts as gone.
constexpr std::chrono::seconds serverPatience{30};
constexpr std::size_t longestPipeline = 2000;

/// What the URL may override comes before it.
class ConnectionSettings {
public:
    explicit ConnectionSettings(const QString& url) : m_url(url.toUtf8())
    {
        add("connect_timeout", "3");
        add("keepalives_idle", "2");
        add("keepalives_interval", "1");
        add("tcp_user_timeout", "5000");
        add("target_session_attrs", "read-write");
        add("sslmode", isLocalDatabaseUrl(url) ? "prefer" : "verify-full");
        add("application_name", "muster");
        add("dbname", m_url.constData());
        add("client_encoding", "UTF8");
        add(nullptr, nullptr);
    }

    PGconn* connect() const { return PQconnectdbParams(m_names.data(), m_values.data(), 1); }
    PGPing ping() const { return PQpingParams(m_names.data(), m_values.data(), 1); }

private:
    void add(const char* name, const char* value)
    {
        m_names.push_back(name);
        m_values.push_back(value);
    }

    QByteArray m_url;
    std::vector<const char*> m_names;
    std::vector<const char*> m_values;
};

QString firstLineOf(const char* message)
{
    QString line = QString::fromUtf8(message).section(u'\n', 0, 0).simplified();
    if (line.endsWith(u'.')) {
        line.chop(1);
    }
    return line;
}

QByteArray withNumberedParameters(const QString& sql)
{
    QByteArray text;
    int count = 0;
    for (const char c : sql.toUtf8()) {
        text += c == '?' ? '$' + QByteArray::number(++count) : QByteArray(1, c);
    }
    return text;
}

QVariant valueIn(const PGresult* result, int row, int column)
{
    enum TypeId : Oid { Octets = 17, BigInteger = 20, Integer = 23 };
    if (PQgetisnull(result, row, column) != 0) {
        return {};
    }
    const auto text = QByteArray::fromRawData(PQgetvalue(result, row, column), PQgetlength(result, row, column));
    switch (PQftype(result, column)) {
    case Octets: return QByteArray::fromHex(text.sliced(QByteArrayView("\\x").size()));
    case BigInteger:
    case Integer: return text.toLongLong();
    default: return QString::fromUtf8(text);
    }
}

} // namespace

PostgresConnection::PostgresConnection(const QString& url)
    : m_shownUrl(shownDatabaseUrl(url)), m_connection(ConnectionSettings(url).connect(), PQfinish)
{
    PGconn* connection = m_connection.get();
    if (PQstatus(connection) != CONNECTION_OK || PQsetnonblocking(connection, 1) != 0 ||
        PQenterPipelineMode(connection) == 0) {
        fail(ErrorCode::DatabaseAway,
             QString("Cannot connect to the database %1: %2.").arg(m_shownUrl, firstLineOf(PQerrorMessage(connection))),
             "Check that PostgreSQL runs there, that the database exists, and that this account may use it.");
    }
    PQsetNoticeProcessor(connection, [](void* /*context*/, const char* /*notice*/) {}, nullptr);
}

bool PostgresConnection::serverAnswers(const QString& url)
{
    return ConnectionSettings(url).ping() == PQPING_OK;
}

void PostgresConnection::queue(const QString& sql, const QVariantList& values)
{
    requireConnection();
    if (m_awaited.size() >= longestPipeline) {
        exchange();
    }
    const QByteArray name = prepared(sql);

    // Text goes with its length too, so that a NUL in it is refused and does not cut it short.
    std::vector<QByteArray> contents;
    contents.reserve(values.size());
    std::vector<const char*> starts;
    std::vector<int> lengths;
    std::vector<int> areBinary;
    for (const QVariant& value : values) {
        const QByteArray& content = contents.emplace_back(value.toByteArray());
        starts.push_back(value.isValid() ? content.constData() : nullptr);
        lengths.push_back(static_cast<int>(content.size()));
        areBinary.push_back(value.typeId() == QMetaType::QString || value.typeId() == QMetaType::QByteArray ? 1 : 0);
    }
    if (PQsendQueryPrepared(m_connection.get(), name.constData(), static_cast<int>(values.size()), starts.data(),
                            lengths.data(), areBinary.data(), 0) == 0) {
        lose(firstLineOf(PQerrorMessage(m_connection.get())));
    }
    m_awaited.emplace_back();
}

QByteArray PostgresConnection::prepared(const QString& sql)
{
    QByteArray& name = m_statements[sql];
    if (name.isEmpty()) {
        name = 's' + QByteArray::number(++m_statementsNamed);
        if (PQsendPrepare(m_connection.get(), name.constData(), withNumberedParameters(sql).constData(), 0, nullptr) ==
            0) {
            lose(firstLineOf(PQerrorMessage(m_connection.get())));
        }
        m_awaited.push_back(sql);
    }
    return name;
}

void PostgresConnection::exchange(const std::function<void(Row)>& onRow)
{
    requireConnection();
    if (PQpipelineSync(m_connection.get()) == 0) {
        lose(firstLineOf(PQerrorMessage(m_connection.get())));
    }
    Result last(nullptr, PQclear);
    Result failure(nullptr, PQclear);
    for (const QString& statement : std::exchange(m_awaited, {})) {
        last = nextResult();
        const ExecStatusType status = PQresultStatus(last.get());
        if (status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK) {
            m_statements.remove(statement);
            if (!failure) {
                failure.swap(last);
            }
        }
        // Each statement's results end with a null one.
        while (nextResult()) {
        }
    }
    if (PQresultStatus(nextResult().get()) != PGRES_PIPELINE_SYNC) {
        lose(firstLineOf(PQerrorMessage(m_connection.get())));
    }
    takeNotifications();
    if (failure) {
        refuse(*failure);
    }
    int row = 0;
    const Row::Columns columns = [&](int column) { return valueIn(last.get(), row, column); };
    for (; onRow && row < PQntuples(last.get()); ++row) {
        onRow(Row(columns, PQnfields(last.get())));
    }
}

PostgresConnection::Result PostgresConnection::nextResult()
{
    PGconn* connection = m_connection.get();
    while (PQisBusy(connection) != 0) {
        const int unsent = PQflush(connection);
        if (unsent >= 0 && !platform::awaitSocket(PQsocket(connection), unsent > 0, serverPatience)) {
            lose("it does not answer");
        }
        if (unsent < 0 || PQconsumeInput(connection) == 0) {
            lose(firstLineOf(PQerrorMessage(connection)));
        }
    }
    if (PQstatus(connection) != CONNECTION_OK) {
        lose(firstLineOf(PQerrorMessage(connection)));
    }
    return {PQgetResult(connection), PQclear};
}

void PostgresConnection::onNews(std::function<void()> callback)
{
    requireConnection();
    m_onNews = std::move(callback);
    m_notifier = std::make_unique<QSocketNotifier>(PQsocket(m_connection.get()), QSocketNotifier::Read);
    QObject::connect(m_notifier.get(), &QSocketNotifier::activated, m_notifier.get(), [this] {
        // When the connection is lost, the listener is told, and every later statement fails with the reason.
        attempt([this] {
            if (PQconsumeInput(m_connection.get()) == 0) {
                lose(firstLineOf(PQerrorMessage(m_connection.get())));
            }
            takeNotifications();
        });
    });
}

void PostgresConnection::takeNotifications()
{
    while (PGnotify* notification = PQnotifies(m_connection.get())) {
        const bool isOwn = notification->be_pid == PQbackendPID(m_connection.get());
        PQfreemem(notification);
        if (!isOwn && m_onNews) {
            m_onNews();
        }
    }
}

void PostgresConnection::requireConnection() const
{
    if (isLost()) {
        throw loss();
    }
}

Error PostgresConnection::loss() const
{
    return {ErrorCode::DatabaseAway, QString("The database %1 is away: %2.").arg(m_shownUrl, m_whyLost).toStdString(),
            "Radios keep the keys that they have. The site goes on by itself once the database is back."};
}

void PostgresConnection::lose(const QString& why)
{
    if (m_notifier) {
        m_notifier->setEnabled(false);
    }
    m_whyLost = why.isEmpty() ? "the connection has ended" : why;
    m_connection.reset();
    if (m_onNews) {
        m_onNews();
    }
    throw loss();
}

void PostgresConnection::refuse(const PGresult& failure)
{
    const QByteArray code = PQresultErrorField(&failure, PG_DIAG_SQLSTATE);
    const QString cause = firstLineOf(PQresultErrorField(&failure, PG_DIAG_MESSAGE_PRIMARY));
    // A server that is shutting down, or has become a standby.
    if (code.isEmpty() || code.startsWith("08") || code.startsWith("57P") || code == "25006") {
        lose(cause);
    }
    if (code == "55P03") {
        fail(ErrorCode::TimedOut, "Another node has been changing the site for too long.", "Try again in a moment.");
    }
    const char* hint = code == "53100"   ? "Check that its disk has free space."
                       : code == "42501" ? "Make the account in the URL the owner of the database."
                                         : "";
    fail(ErrorCode::Storage, QString("The database %1 failed: %2.").arg(m_shownUrl, cause), hint);
}

} // namespace muster::store::detail
