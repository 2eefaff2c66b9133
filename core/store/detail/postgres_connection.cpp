#include "store/detail/postgres_connection.h"

#include "base/attempt.h"
#include "model/text.h"
#include "platform/process.h"
#include "store/database_url.h"
#include "store/detail/postgres_options.h"

#include <array>
#include <future>
#include <thread>

namespace muster::store::detail {
namespace {

/// A server that is silent for so long in the middle of an answer counts as gone.
constexpr std::chrono::seconds serverPatience{30};
constexpr std::size_t longestPipeline = 2000;
constexpr std::chrono::seconds patienceForCancel{5};

PostgresParameters parametersOf(const QString& url)
{
    return {ownOptionsFor(url), url, {{"client_encoding", "UTF8"}}};
}

QString firstLineOf(const char* message)
{
    QString line = QString::fromUtf8(message).section(u'\n', 0, 0).simplified();
    if (line.endsWith(u'.')) {
        line.chop(1);
    }
    return line;
}

// libpq gives a line for each host that it has tried, and indents its guesses at the cause.
QString faultOfEachHost(const char* message)
{
    QStringList faults;
    for (const QByteArray& line : QByteArray(message).split('\n')) {
        if (!line.isEmpty() && !line.startsWith('\t')) {
            faults.append(firstLineOf(line.constData()));
        }
    }
    faults.removeDuplicates();
    return faults.join("; ");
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

void passRows(const PGresult& result, const std::function<void(Row)>& onRow)
{
    int row = 0;
    const Row::Columns columns = [&](int column) { return valueIn(&result, row, column); };
    for (; row < PQntuples(&result); ++row) {
        onRow(Row(columns, PQnfields(&result)));
    }
}

} // namespace

PostgresConnection::PostgresConnection(const QString& url)
    : m_shownUrl(shownDatabaseUrl(url)), m_connection(parametersOf(url).passTo(PQconnectdbParams), PQfinish)
{
    PGconn* connection = m_connection.get();
    if (PQstatus(connection) != CONNECTION_OK || PQsetnonblocking(connection, 1) != 0 ||
        PQenterPipelineMode(connection) == 0) {
        fail(ErrorCode::DatabaseAway,
             QString("Cannot connect to the database %1: %2.")
                 .arg(m_shownUrl, faultOfEachHost(PQerrorMessage(connection))),
             "Check that PostgreSQL runs there, that the database exists, and that this account may use it.");
    }
    // The server's warning has no code of its own, and its words depend on the server's language.
    const auto takeNotice = [](void* self, const PGresult* notice) {
        if (qstrcmp(PQresultErrorField(notice, PG_DIAG_SOURCE_FUNCTION), "SyncRepWaitForLSN") == 0) {
            static_cast<PostgresConnection*>(self)->m_gaveUpOnStandby = true;
        }
    };
    PQsetNoticeReceiver(connection, takeNotice, this);
}

bool PostgresConnection::serverAnswers(const QString& url)
{
    return parametersOf(url).passTo(PQpingParams) == PQPING_OK;
}

void PostgresConnection::queue(const QString& sql, const QVariantList& values, std::function<void(Row)> onRow)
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
    m_awaited.push_back({.onRow = std::move(onRow)});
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
        m_awaited.push_back({.prepared = sql});
    }
    return name;
}

void PostgresConnection::exchange()
{
    send();
    receive();
}

bool PostgresConnection::commit(std::optional<std::chrono::milliseconds> patience)
{
    m_gaveUpOnStandby = false;
    queue("COMMIT");
    send();
    if (patience && !isAnsweredWithin(*patience)) {
        cancel();
    }
    receive();
    return !m_gaveUpOnStandby;
}

void PostgresConnection::send()
{
    requireConnection();
    if (PQpipelineSync(m_connection.get()) == 0) {
        lose(firstLineOf(PQerrorMessage(m_connection.get())));
    }
}

bool PostgresConnection::isAnsweredWithin(std::chrono::milliseconds patience)
{
    requireConnection();
    PGconn* connection = m_connection.get();
    while (PQisBusy(connection) != 0) {
        const int unsent = PQflush(connection);
        if (unsent >= 0 && !platform::awaitSocket(PQsocket(connection), unsent > 0, patience)) {
            return false;
        }
        if (unsent < 0 || PQconsumeInput(connection) == 0) {
            lose(firstLineOf(PQerrorMessage(connection)));
        }
    }
    return true;
}

// PQcancel has no time limit. If it is late, the connection is given up, so that it cannot hit a later statement.
void PostgresConnection::cancel()
{
    std::packaged_task<void()> request(
        [handle = std::shared_ptr<PGcancel>(PQgetCancel(m_connection.get()), PQfreeCancel)] {
            std::array<char, 256> fault{};
            PQcancel(handle.get(), fault.data(), static_cast<int>(fault.size()));
        });
    const std::future<void> made = request.get_future();
    std::thread thread(std::move(request));
    if (made.wait_for(patienceForCancel) != std::future_status::ready) {
        thread.detach();
        lose("it does not answer");
    }
    thread.join();
}

void PostgresConnection::receive()
{
    std::vector<std::pair<Result, std::function<void(Row)>>> answers;
    Result failure(nullptr, PQclear);
    for (Awaited& awaited : std::exchange(m_awaited, {})) {
        Result result = nextResult();
        const ExecStatusType status = PQresultStatus(result.get());
        if (status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK) {
            m_statements.remove(awaited.prepared);
            if (!failure) {
                failure = std::move(result);
            }
        } else if (awaited.onRow) {
            answers.emplace_back(std::move(result), std::move(awaited.onRow));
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
    for (const auto& [result, onRow] : answers) {
        passRows(*result, onRow);
    }
}

PostgresConnection::Result PostgresConnection::nextResult()
{
    if (!isAnsweredWithin(serverPatience)) {
        lose("it does not answer");
    }
    PGconn* connection = m_connection.get();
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
