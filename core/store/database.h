#pragma once

#include <QVariant>

#include <functional>
#include <memory>

class QSqlQuery;

namespace muster::store {

/// One row of a result, read from left to right.
class Row {
public:
    explicit Row(const QSqlQuery& query) : m_query(query) {}
    QVariant next();

private:
    const QSqlQuery& m_query;
    int m_column = 0;
};

/// A connection that belongs to the thread that opened it. Failures throw `Storage`. The SQL that we give it keeps to
/// what SQLite and PostgreSQL share.
class Database {
public:
    enum class Mode { Create, Open };

    Database(const QString& path, Mode mode);
    ~Database();
    Database(const Database&) = delete;
    Database& operator=(const Database&) = delete;

    /// Statements are prepared once and kept, so values go in `values` and never in `sql`.
    void run(const QString& sql, const QVariantList& values = {});
    void select(const QString& sql, const QVariantList& values, const std::function<void(Row)>& onRow);
    /// The first column of the first row; invalid if there is none.
    QVariant value(const QString& sql, const QVariantList& values = {});

    /// All of `work` is durable when this returns, and none of it has happened if this throws.
    void transact(const std::function<void()>& work);

    /// Deleted rows are overwritten at once, but older copies of their pages stay in the journal until this is called.
    /// It waits for no other connection, so call it again once one that was reading has finished.
    void scrubJournal();

    /// Writes all of it, as it is at one moment, to a new file. Other connections go on writing meanwhile.
    void copyTo(const QString& path);
    /// Reads every page and index, and throws if one is damaged.
    void checkIntegrity();

private:
    QSqlQuery& execute(const QString& sql, const QVariantList& values);

    struct Connection;
    std::unique_ptr<Connection> m_connection;
};

} // namespace muster::store
