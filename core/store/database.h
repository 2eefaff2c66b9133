#pragma once

#include <QStringList>
#include <QVariant>

#include <functional>
#include <memory>

namespace muster::store {

class Sharing;
namespace detail {
class Engine;
}

/// One row of a result, read from left to right.
class Row {
public:
    using Columns = std::function<QVariant(int)>;

    Row(const Columns& columns, int size) : m_columns(columns), m_size(size) {}

    QVariant next() { return m_columns(m_column++); }
    bool atEnd() const { return m_column >= m_size; }

private:
    const Columns& m_columns;
    int m_size;
    int m_column = 0;
};

/// A connection that belongs to the thread that opened it. Failures throw `Storage`, or `DatabaseAway` if a server
/// cannot be reached. The SQL that we give it keeps to what SQLite and PostgreSQL share.
class Database {
public:
    enum class Mode { Create, Open };

    /// `place` is the path of a file, or the URL of a PostgreSQL database, which must exist in either mode.
    Database(const QString& place, Mode mode);
    ~Database();
    Database(const Database&) = delete;
    Database& operator=(const Database&) = delete;

    /// Statements are prepared once and kept, so values go in `values` and never in `sql`.
    void run(const QString& sql, const QVariantList& values = {});
    void select(const QString& sql, const QVariantList& values, const std::function<void(Row)>& onRow);
    /// The first column of the first row; invalid if there is none.
    QVariant value(const QString& sql, const QVariantList& values = {});

    /// All of `work` is durable when this returns, and no other connection writes meanwhile. If this throws, none of it
    /// has happened; except after an `Uncertain` failure, when all of it may have.
    void transact(const std::function<void()>& work);
    /// All that `work` reads is of one moment. Other connections go on writing meanwhile.
    void readAtOneMoment(const std::function<void()>& work);

    QStringList tables();
    /// SQLite overwrites deleted rows at once, but older copies of their pages stay in its journal until this is
    /// called. It waits for no other connection, so call it again once one that was reading has finished. PostgreSQL
    /// has no such thing.
    void scrubJournal();
    /// Reads every page and index of a file, and throws if one is damaged. A server sees to that itself.
    void checkIntegrity();

    /// Null unless several processes can have the database open.
    Sharing* sharing() const;

private:
    std::unique_ptr<detail::Engine> m_engine;
};

} // namespace muster::store
