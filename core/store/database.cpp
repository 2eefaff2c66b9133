#include "store/database.h"

#include "store/database_url.h"
#include "store/detail/engine.h"

#include <QScopeGuard>

namespace muster::store {

Database::Database(const QString& place, Mode mode)
    : m_engine(isDatabaseUrl(place) ? detail::openPostgres(place) : detail::openSqlite(place, mode))
{
}

Database::~Database() = default;

void Database::run(const QString& sql, const QVariantList& values)
{
    m_engine->execute(sql, values, {});
}

void Database::select(const QString& sql, const QVariantList& values, const std::function<void(Row)>& onRow)
{
    m_engine->execute(sql, values, onRow);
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
    m_engine->beginWriting();
    auto undo = qScopeGuard([this] { m_engine->rollBack(); });
    work();
    m_engine->commit();
    undo.dismiss();
}

void Database::readAtOneMoment(const std::function<void()>& work)
{
    m_engine->beginReading();
    const auto end = qScopeGuard([this] { m_engine->rollBack(); });
    work();
}

QStringList Database::tables()
{
    return m_engine->tables();
}

void Database::scrubJournal()
{
    m_engine->scrubJournal();
}

void Database::checkIntegrity()
{
    m_engine->checkIntegrity();
}

Sharing* Database::sharing() const
{
    return m_engine->sharing();
}

} // namespace muster::store
