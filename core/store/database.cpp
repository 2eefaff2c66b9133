#include "store/database.h"

#include "model/text.h"
#include "platform/files.h"

#include <QFileInfo>
#include <QScopeGuard>
#include <QSqlDatabase>
#include <QSqlError>
#include <QSqlQuery>

#include <unordered_map>

namespace muster::store {
namespace {

[[noreturn]] void failWith(const QString& path, const QSqlError& error)
{
    enum SqliteCode { ReadOnly = 8, InputOutput = 10, Corrupt = 11, Full = 13, CannotOpen = 14, NotADatabase = 26 };
    QString hint;
    switch (error.nativeErrorCode().toInt() & 0xff) {
    case Full:
    case InputOutput: hint = "Check that its disk has free space."; break;
    case ReadOnly:
    case CannotOpen: hint = "Check the permissions of the site's folder."; break;
    case Corrupt:
    case NotADatabase: hint = "It is damaged: put back a copy of the site's folder."; break;
    default: break;
    }
    fail(ErrorCode::Storage,
         QString("The database %1 failed: %2.")
             .arg(path, error.databaseText().isEmpty() ? error.driverText() : error.databaseText()),
         hint);
}

} // namespace

QVariant Row::next()
{
    return m_query.value(m_column++);
}

struct Database::Connection {
    explicit Connection(QString at) : path(std::move(at)) {}
    ~Connection()
    {
        statements.clear();
        sql = {};
        QSqlDatabase::removeDatabase(name);
    }

    QString path;
    QString name = QString::number(reinterpret_cast<quintptr>(this), 16);
    QSqlDatabase sql = QSqlDatabase::addDatabase("QSQLITE", name);
    std::unordered_map<QString, std::unique_ptr<QSqlQuery>> statements;
};

Database::Database(const QString& path, Mode mode) : m_connection(std::make_unique<Connection>(path))
{
    // SQLite gives its journal the permissions of this file.
    if (mode == Mode::Create) {
        platform::createPrivateFile(path, {});
    } else if (!QFileInfo::exists(path)) {
        fail(ErrorCode::Storage, QString("The database %1 is missing.").arg(path),
             "Put back a copy of the site's folder.");
    }
    m_connection->sql.setDatabaseName(path);
    if (!m_connection->sql.open()) {
        failWith(path, m_connection->sql.lastError());
    }
    for (const char* setting : {"journal_mode = WAL", "synchronous = FULL", "secure_delete = ON", "temp_store = MEMORY",
                                "cache_size = -32768"}) {
        run(QString("PRAGMA ") + setting);
    }
}

Database::~Database() = default;

QSqlQuery& Database::execute(const QString& sql, const QVariantList& values)
{
    auto found = m_connection->statements.find(sql);
    if (found == m_connection->statements.end()) {
        auto prepared = std::make_unique<QSqlQuery>(m_connection->sql);
        prepared->setForwardOnly(true);
        if (!prepared->prepare(sql)) {
            failWith(m_connection->path, prepared->lastError());
        }
        found = m_connection->statements.emplace(sql, std::move(prepared)).first;
    }
    QSqlQuery& query = *found->second;
    for (int i = 0; i < values.size(); ++i) {
        query.bindValue(i, values[i]);
    }
    if (!query.exec()) {
        failWith(m_connection->path, query.lastError());
    }
    return query;
}

void Database::run(const QString& sql, const QVariantList& values)
{
    execute(sql, values).finish();
}

void Database::select(const QString& sql, const QVariantList& values, const std::function<void(Row)>& onRow)
{
    QSqlQuery& query = execute(sql, values);
    const auto finisher = qScopeGuard([&query] { query.finish(); });
    while (query.next()) {
        onRow(Row(query));
    }
    if (query.lastError().isValid()) {
        failWith(m_connection->path, query.lastError());
    }
}

QVariant Database::value(const QString& sql, const QVariantList& values)
{
    QVariant first;
    select(sql, values, [&first](Row row) {
        if (!first.isValid()) {
            first = row.next();
        }
    });
    return first;
}

void Database::transact(const std::function<void()>& work)
{
    run("BEGIN IMMEDIATE");
    auto undo = qScopeGuard([this] { m_connection->sql.rollback(); });
    work();
    run("COMMIT");
    undo.dismiss();
}

void Database::scrubJournal()
{
    const QString patience = value("PRAGMA busy_timeout").toString();
    run("PRAGMA busy_timeout = 0");
    const auto bePatientAgain =
        qScopeGuard([&] { QSqlQuery(m_connection->sql).exec("PRAGMA busy_timeout = " + patience); });
    run("PRAGMA wal_checkpoint(TRUNCATE)");
}

void Database::copyTo(const QString& path)
{
    platform::createPrivateFile(path, {});
    run("VACUUM INTO ?", {path});
}

void Database::checkIntegrity()
{
    if (const QString verdict = value("PRAGMA integrity_check(1)").toString(); verdict != "ok") {
        fail(ErrorCode::Storage, QString("The site's database is damaged: %1.").arg(verdict.simplified()),
             "Restore an earlier backup.");
    }
}

} // namespace muster::store
