#include "store/replication_log.h"

#include "store/record_tables.h"
#include "store/sharing.h"
#include "store/sql_values.h"

#include <QCborArray>
#include <QCborValue>

namespace muster::store {
namespace {

/// A node that has been away for longer reads the site anew.
constexpr std::chrono::minutes logHistory{10};

} // namespace

std::vector<Edit> ReplicationLog::Entry::edits(const SiteState& state) const
{
    std::vector<Edit> all;
    for (const QCborArray rows = QCborValue::fromCbor(content).toArray(); const QCborValue row : rows) {
        QVariantList values;
        for (const QCborArray columns = row[2].toArray(); const QCborValue value : columns) {
            values.append(value.isUndefined() ? QVariant() : value.toVariant());
        }
        Edit& edit = all.emplace_back();
        (row[1].toBool() ? edit.after : edit.before) = recordFrom(row[0].toInteger(), values, state);
    }
    return all;
}

ReplicationLog::Place ReplicationLog::end() const
{
    Place place;
    m_database.select("SELECT number, tag FROM feed ORDER BY number DESC LIMIT 1", {},
                      [&place](Row row) { place = {row.next().toLongLong(), row.next().toLongLong()}; });
    return place;
}

std::optional<std::vector<ReplicationLog::Entry>> ReplicationLog::after(Place place) const
{
    std::vector<Entry> entries;
    m_database.select(
        "SELECT number, tag, CASE WHEN number > ? THEN edits END FROM feed WHERE number >= ? ORDER BY number",
        {place.number, place.number}, [&entries](Row row) {
            entries.push_back({{row.next().toLongLong(), row.next().toLongLong()}, row.next().toByteArray()});
        });
    if (entries.empty() || entries.front().place != place) {
        return std::nullopt;
    }
    entries.erase(entries.begin());
    return entries;
}

void ReplicationLog::append(Place place, Instant time, std::initializer_list<const std::vector<Edit>*> edits)
{
    QCborArray rows;
    for (const std::vector<Edit>* some : edits) {
        for (const Edit& edit : *some) {
            rows.append(QCborArray{static_cast<qint64>(edit.record().index()), edit.after.has_value(),
                                   QCborArray::fromVariantList(valuesOf(edit.record()))});
        }
    }
    m_database.run("INSERT INTO feed (number, tag, time, edits) VALUES (?, ?, ?, ?)",
                   {place.number, place.tag, toSql(time), rows.toCborValue().toCbor()});
    // The entries that remain must have no gap. They must also include the one before this, which the other nodes are
    // at, however old it is.
    m_database.run("DELETE FROM feed WHERE number < (SELECT MAX(number) FROM feed WHERE time < ? AND number < ?)",
                   {toSql(time - logHistory), place.number});
    m_database.sharing()->wakeOthers();
}

} // namespace muster::store
