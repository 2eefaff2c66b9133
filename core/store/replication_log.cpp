#include "store/replication_log.h"

#include "base/attempt.h"
#include "store/record_tables.h"
#include "store/sharing.h"
#include "store/sql_values.h"

#include <QCborArray>
#include <QCborValue>

namespace muster::store {
namespace {

/// A node that has been away for longer reads the site anew.
constexpr std::chrono::minutes logHistory{10};

std::string labelOfEntry(ReplicationLog::Place previous, ReplicationLog::Place own)
{
    return QString("log %1 %2 %3 %4").arg(previous.number).arg(previous.tag).arg(own.number).arg(own.tag).toStdString();
}

} // namespace

std::optional<ReplicationLog::Transaction> ReplicationLog::Entry::open(Place previous, const SiteKey& key,
                                                                       const SiteState& state) const
{
    const auto content = attempt([&] { return key.open(sealed, labelOfEntry(previous, place)); });
    if (!content.ok()) {
        return std::nullopt;
    }
    const QCborArray parts = QCborValue::fromCbor(QByteArrayView(content.value().reveal()).toByteArray()).toArray();
    Transaction transaction{.seal = Seal::read(asBytes(parts[2].toByteArray().toStdString()))};
    for (const QCborArray rows = parts[0].toArray(); const QCborValue row : rows) {
        QVariantList values;
        for (const QCborArray columns = row[2].toArray(); const QCborValue value : columns) {
            values.append(value.isUndefined() ? QVariant() : value.toVariant());
        }
        Edit& edit = transaction.edits.emplace_back();
        (row[1].toBool() ? edit.after : edit.before) = recordFrom(row[0].toInteger(), values, state);
    }
    for (const QCborArray secrets = parts[1].toArray(); const QCborValue secret : secrets) {
        fromSql(secret[1].toByteArray(), transaction.secrets[secret[0].toString()]);
    }
    return transaction;
}

ReplicationLog::Entry ReplicationLog::entryAfter(Place previous, std::initializer_list<const std::vector<Edit>*> edits,
                                                 const SealedSecrets& secrets, const Seal& seal, const SiteKey& key,
                                                 crypto::Random& random)
{
    QCborArray rows;
    for (const std::vector<Edit>* some : edits) {
        for (const Edit& edit : *some) {
            rows.append(QCborArray{static_cast<qint64>(edit.record().index()), edit.after.has_value(),
                                   QCborArray::fromVariantList(valuesOf(edit.record()))});
        }
    }
    QCborArray named;
    for (const auto& [name, sealed] : secrets.asKeyValueRange()) {
        named.append(QCborArray{name, toSql(sealed).toByteArray()});
    }
    const QByteArray content = QCborArray{rows, named, toSql(seal.write()).toByteArray()}.toCborValue().toCbor();
    const Place place{previous.number + 1, random.u32()};
    return {place, key.seal(asBytes({content.constData(), static_cast<std::size_t>(content.size())}),
                            labelOfEntry(previous, place), random)};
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
            entries.push_back({{row.next().toLongLong(), row.next().toLongLong()}});
            fromSql(row.next(), entries.back().sealed);
        });
    if (entries.empty() || entries.front().place != place) {
        return std::nullopt;
    }
    entries.erase(entries.begin());
    return entries;
}

void ReplicationLog::append(const Entry& entry, Instant time)
{
    const Place& place = entry.place;
    m_database.run("INSERT INTO feed (number, tag, time, edits) VALUES (?, ?, ?, ?)",
                   {place.number, place.tag, toSql(time), toSql(entry.sealed)});
    // The entries that remain must have no gap. They must also include the one before this, which the other nodes are
    // at, however old it is.
    m_database.run("DELETE FROM feed WHERE number < (SELECT MAX(number) FROM feed WHERE time < ? AND number < ?)",
                   {toSql(time - logHistory), place.number});
    m_database.sharing()->wakeOthers();
}

} // namespace muster::store
