#include "model/text.h"
#include "platform/files.h"
#include "store/detail/engine.h"

#include <QFileInfo>
#include <QScopeGuard>
#include <QSqlDatabase>
#include <QSqlError>
#include <QSqlQuery>
#include <QSqlRecord>

#include <unordered_map>

namespace muster::store::detail {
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

/// Qt keeps each connection under a name, which must be given back after all else.
struct ConnectionName {
    ~ConnectionName() { QSqlDatabase::removeDatabase(text); }

    QString text = QString::number(reinterpret_cast<quintptr>(this), 16);
};

class SqliteEngine final : public Engine {
public:
    SqliteEngine(QString path, Database::Mode mode) : m_path(std::move(path))
    {
        // SQLite gives its journal the permissions of this file.
        if (mode == Database::Mode::Create) {
            platform::createPrivateFile(m_path, {});
        } else if (!QFileInfo::exists(m_path)) {
            fail(ErrorCode::Storage, QString("The database %1 is missing.").arg(m_path),
                 "Put back a copy of the site's folder.");
        }
        m_sql.setDatabaseName(m_path);
        if (!m_sql.open()) {
            failWith(m_path, m_sql.lastError());
        }
        for (const char* setting : {"journal_mode = WAL", "synchronous = FULL", "secure_delete = ON",
                                    "temp_store = MEMORY", "cache_size = -32768"}) {
            run(QString("PRAGMA ") + setting);
        }
    }

    void execute(const QString& sql, const QVariantList& values, const std::function<void(Row)>& onRow) override
    {
        QSqlQuery& query = started(sql, values);
        const auto finisher = qScopeGuard([&query] { query.finish(); });
        if (!onRow) {
            return;
        }
        const Row::Columns columns = [&query](int column) { return query.value(column); };
        for (const int size = query.record().count(); query.next();) {
            onRow(Row(columns, size));
        }
        if (query.lastError().isValid()) {
            failWith(m_path, query.lastError());
        }
    }

    void beginWriting() override { run("BEGIN IMMEDIATE"); }
    void beginReading() override { run("BEGIN"); }
    void commit() override { run("COMMIT"); }
    void rollBack() override { m_sql.rollback(); }
    QStringList tables() override { return m_sql.tables(); }
    Sharing* sharing() override { return nullptr; }

    void scrubJournal() override
    {
        const QString patience = answerTo("PRAGMA busy_timeout");
        run("PRAGMA busy_timeout = 0");
        const auto bePatientAgain = qScopeGuard([&] { QSqlQuery(m_sql).exec("PRAGMA busy_timeout = " + patience); });
        run("PRAGMA wal_checkpoint(TRUNCATE)");
    }

    void checkIntegrity() override
    {
        if (const QString verdict = answerTo("PRAGMA integrity_check(1)"); verdict != "ok") {
            fail(ErrorCode::Storage, QString("The site's database is damaged: %1.").arg(verdict.simplified()),
                 "Restore an earlier backup.");
        }
    }

private:
    void run(const QString& sql) { started(sql, {}).finish(); }

    QString answerTo(const QString& sql)
    {
        QString answer;
        execute(sql, {}, [&answer](Row row) { answer = row.next().toString(); });
        return answer;
    }

    QSqlQuery& started(const QString& sql, const QVariantList& values)
    {
        auto found = m_statements.find(sql);
        if (found == m_statements.end()) {
            auto prepared = std::make_unique<QSqlQuery>(m_sql);
            prepared->setForwardOnly(true);
            if (!prepared->prepare(sql)) {
                failWith(m_path, prepared->lastError());
            }
            found = m_statements.emplace(sql, std::move(prepared)).first;
        }
        QSqlQuery& query = *found->second;
        for (int i = 0; i < values.size(); ++i) {
            query.bindValue(i, values[i]);
        }
        if (!query.exec()) {
            failWith(m_path, query.lastError());
        }
        return query;
    }

    QString m_path;
    ConnectionName m_name;
    QSqlDatabase m_sql = QSqlDatabase::addDatabase("QSQLITE", m_name.text);
    std::unordered_map<QString, std::unique_ptr<QSqlQuery>> m_statements;
};

} // namespace

std::unique_ptr<Engine> openSqlite(const QString& path, Database::Mode mode)
{
    return std::make_unique<SqliteEngine>(path, mode);
}

} // namespace muster::store::detail
