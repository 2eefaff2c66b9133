#pragma once

#include "store/database.h"

namespace muster::store::detail {

/// What differs between SQLite and PostgreSQL. `Database` says what each function is for.
class Engine {
public:
    virtual ~Engine() = default;

    /// Without `onRow`, and inside a transaction, a failure may show only in a later call.
    virtual void execute(const QString& sql, const QVariantList& values, const std::function<void(Row)>& onRow) = 0;
    virtual void beginWriting() = 0;
    virtual void beginReading() = 0;
    virtual void commit() = 0;
    /// Never throws.
    virtual void rollBack() = 0;

    virtual QStringList tables() = 0;
    virtual void scrubJournal() = 0;
    virtual void checkIntegrity() = 0;
    virtual Sharing* sharing() = 0;
};

std::unique_ptr<Engine> openSqlite(const QString& path, Database::Mode mode);
std::unique_ptr<Engine> openPostgres(const QString& url);

} // namespace muster::store::detail
