#include "store/sealed_records.h"

#include "base/attempt.h"
#include "base/byte_reader.h"
#include "model/text.h"
#include "store/record_tables.h"
#include "store/sql_values.h"

#include <future>

namespace muster::store {
namespace {

constexpr const char* remedyForAltered = "Find out who can write to the database. Then restore a backup, or run "
                                         "`musterctl site repair`, which drops what the site did not write.";

/// Two parts of one keyed hash.
struct RowHash {
    explicit RowHash(const crypto::Mac& mac)
    {
        ByteReader reader(mac.reveal(), "A hash");
        std::ranges::copy(reader.take(share.size()), share.begin());
        tag = static_cast<qint64>(reader.integer(sizeof tag));
    }

    /// Its part in the sum of its table.
    Seal::Sum share{};
    /// Stored with the row. It only tells which row is at fault.
    qint64 tag = 0;
};

void toggle(Seal::Sum& sum, const Seal::Sum& share)
{
    std::ranges::transform(sum, share, sum.begin(), std::bit_xor<std::uint8_t>());
}

// Columns that have their defaults are left out, so a later version can add one without changing any hash.
RowHash hashOfRow(const crypto::RepeatedHmac& hash, std::size_t kind, const QVariantList& values)
{
    const QVariantList& defaults = defaultValuesOf(kind);
    thread_local Bytes data;
    data.assign(1, static_cast<std::uint8_t>(kind));
    for (qsizetype column = 0; column < values.size(); ++column) {
        const QVariant& value = values[column];
        if (value == defaults[column]) {
            continue;
        }
        const bool isText = value.typeId() == QMetaType::QString;
        const QByteArray text = isText ? value.toString().toUtf8() : QByteArray();
        data.push_back(static_cast<std::uint8_t>(column));
        data.push_back(isText ? 't' : value.isValid() ? 'i' : 'n');
        appendInteger(data, isText ? text.size() : value.toLongLong(), isText ? 4 : 8);
        data.insert(data.end(), text.begin(), text.end());
    }
    return RowHash(hash(data));
}

Seal::Sum shareOfSecret(const crypto::RepeatedHmac& hash, const QString& name, ByteView sealed)
{
    Bytes data{0xff};
    appendWithLength(data, asBytes(name.toStdString()));
    append(data, sealed);
    return RowHash(hash(data)).share;
}

using RecordVisitor = std::function<void(const Record&)>;

void forEachHolding(const SiteState& state, const RecordVisitor& visit)
{
    for (const auto& [number, key] : state.keys()) {
        const auto visitRow = [&visit](const auto& row) { visit(row.second); };
        std::ranges::for_each(state.holdingsOf(number), visitRow);
        std::ranges::for_each(state.exportsOf(number), visitRow);
    }
}

void forEachButHoldings(const SiteState& state, const RecordVisitor& visit)
{
    [&]<typename... Kinds>(std::variant<Kinds...>*) {
        (std::ranges::for_each(state.all<Kinds>(), [&visit](const auto& row) { visit(row.second); }), ...);
    }(static_cast<Record*>(nullptr));
    for (const auto& [id, group] : state.groups()) {
        for (const UserId& member : state.membersOf(id)) {
            visit(state.membership(id, member));
        }
    }
}

// The two halves are of different tables, and a large site has some hundred thousand rows in each.
std::vector<Seal::Sum> sumsOf(const SiteState& state, const SiteKey& key)
{
    std::vector<Seal::Sum> sums(std::variant_size_v<Record>);
    const auto adder = [&sums, &key] {
        return [&sums, hash = key.recordHash()](const Record& record) {
            toggle(sums[record.index()], hashOfRow(hash, record.index(), valuesOf(record)).share);
        };
    };
    auto ofHoldings = std::async(std::launch::async, [&] { forEachHolding(state, adder()); });
    forEachButHoldings(state, adder());
    ofHoldings.get();
    return sums;
}

Seal::Sum sumOf(const SealedSecrets& secrets, const SiteKey& key)
{
    const crypto::RepeatedHmac hash = key.recordHash();
    Seal::Sum sum{};
    for (const auto& [name, sealed] : secrets.asKeyValueRange()) {
        toggle(sum, shareOfSecret(hash, name, sealed));
    }
    return sum;
}

SealedSecrets loadSecrets(Database& database)
{
    SealedSecrets secrets;
    database.select("SELECT name, sealed FROM secrets", {}, [&secrets](Row row) {
        Bytes& sealed = secrets[row.next().toString()];
        fromSql(row.next(), sealed);
    });
    return secrets;
}

[[noreturn]] void failOnBrokenSeal()
{
    fail(ErrorCode::Altered, "The seal over the site's records is missing, was changed, or is another site's.",
         "Check that this is the site's own database, and who can write to it. Then restore a backup.");
}

Seal requiredSeal(Database& database, const SiteKey& key)
{
    std::optional<Seal> seal = loadSeal(database, key);
    if (!seal) {
        failOnBrokenSeal();
    }
    // A backup of a shared database has left out what concerns only its running nodes.
    for (std::size_t kind = 0; kind < seal->tables.size(); ++kind) {
        seal->tables[kind] = isKeptBy(database, kind) ? seal->tables[kind] : Seal::Sum();
    }
    return *seal;
}

qint64 lastNumberIn(Database& database, const QString& table)
{
    return database.value("SELECT MAX(number) FROM " + table).toLongLong();
}

// Reading all of both chains takes too long for a start. `audit verify` does that.
QStringList differencesOfChains(Database& database, const Seal& seal)
{
    QStringList differences;
    if (const qint64 last = lastNumberIn(database, "audit"); last != seal.auditRows) {
        differences.append(QString("The audit log ends at row %1, and should at %2.").arg(last).arg(seal.auditRows));
    }
    if (const qint64 last = lastNumberIn(database, "custody"); last != seal.custodyEntries) {
        differences.append(
            QString("The custody record ends at entry %1, and should at %2.").arg(last).arg(seal.custodyEntries));
    }
    return differences;
}

class Salvager {
public:
    Salvager(Database& database, const SiteKey& key) : m_database(database), m_key(key), m_hash(key.recordHash()) {}

    Salvage run()
    {
        const Seal& seal = m_found.records.seal = requiredSeal(m_database, m_key);
        for (std::size_t kind = 0; kind < seal.tables.size(); ++kind) {
            takeTable(kind, seal.tables[kind]);
        }
        takeSecrets(seal.secrets);
        m_found.differences += differencesOfChains(m_database, seal);
        if (m_dependent > 0) {
            m_found.differences.append(
                QString("%1 depended on what is missing.").arg(counted(m_dependent, "other row")));
        }
        return std::move(m_found);
    }

private:
    void noteRow(std::size_t kind, const QVariantList& values, const char* fault)
    {
        QStringList key;
        for (const QVariant& value : values.first(keyColumnsOf(kind))) {
            key.append(quoted(value.toString()));
        }
        m_found.differences.append(QString("In %1, the row of %2 %3.").arg(tableOf(kind), listed(key), fault));
    }

    void doubt(const QString& table)
    {
        m_found.doubtedTables.append(table);
        m_found.differences.append(QString("In %1, a row was removed, or put back from an older copy.").arg(table));
    }

    /// `surplus` starts as the table's sum, and each row that the site once wrote is taken out of it.
    void takeTable(std::size_t kind, Seal::Sum surplus)
    {
        SiteState& state = m_found.records.state;
        std::vector<std::pair<Record, Seal::Sum>> genuine;
        const qsizetype before = m_found.differences.size();
        forEachRow(m_database, kind, [&](const QVariantList& values, qint64 tag) {
            const Outcome<Record> record = attempt([&] { return recordFrom(kind, values, state); });
            const RowHash hash = hashOfRow(m_hash, kind, record.ok() ? valuesOf(record.value()) : values);
            if (record.ok() && hash.tag == tag) {
                genuine.emplace_back(record.value(), hash.share);
                toggle(surplus, hash.share);
            } else {
                noteRow(kind, values, "was added or changed by somebody else");
            }
        });
        const auto replayed = std::ranges::find(genuine, surplus, &std::pair<Record, Seal::Sum>::second);
        if (replayed != genuine.end()) {
            noteRow(kind, valuesOf(replayed->first), "was put back from an older copy");
            genuine.erase(replayed);
        } else if (surplus != Seal::Sum() && m_found.differences.size() > before) {
            // A changed row leaves the same trace as a removed one, so it may hide one.
            m_found.doubtedTables.append(tableOf(kind));
        } else if (surplus != Seal::Sum()) {
            doubt(tableOf(kind));
        }
        for (auto& [record, share] : genuine) {
            if (hasItsReferences(state, record)) {
                state.put(std::move(record));
            } else {
                ++m_dependent;
            }
        }
    }

    void takeSecrets(Seal::Sum surplus)
    {
        SealedSecrets& secrets = m_found.records.secrets = loadSecrets(m_database);
        const auto drop = [&](const char* fault, const auto& condition) {
            for (const QString& name : secrets.keys()) {
                if (condition(name)) {
                    secrets.remove(name);
                    m_found.differences.append(QString("The secret %1 %2.").arg(quoted(name), fault));
                }
            }
        };
        drop("was added or changed by somebody else",
             [&](const QString& name) { return !attempt([&] { return openSecret(m_key, secrets, name); }).ok(); });
        const Seal::Sum expected = surplus;
        toggle(surplus, sumOf(secrets, m_key));
        drop("was put back from an older copy",
             [&](const QString& name) { return shareOfSecret(m_hash, name, secrets.value(name)) == surplus; });
        if (sumOf(secrets, m_key) != expected) {
            doubt("secrets");
        }
    }

    Database& m_database;
    const SiteKey& m_key;
    crypto::RepeatedHmac m_hash;
    Salvage m_found;
    qsizetype m_dependent = 0;
};

} // namespace

RecordWriter::RecordWriter(Database& database, const SiteKey& key, Seal& seal)
    : m_database(database), m_hash(key.recordHash()), m_seal(seal)
{
}

void RecordWriter::save(const Edit& edit)
{
    const std::size_t kind = edit.record().index();
    if (!isKeptBy(m_database, kind)) {
        return;
    }
    const QVariantList after = edit.after ? valuesOf(*edit.after) : QVariantList();
    if (edit.before) {
        const QVariantList before = valuesOf(*edit.before);
        toggle(m_seal.tables[kind], hashOfRow(m_hash, kind, before).share);
        // A name that differs only in letter case is the same record, and another row.
        if (const qsizetype keys = keyColumnsOf(kind); before.first(keys) != after.mid(0, keys)) {
            eraseRow(m_database, kind, before);
        }
    }
    if (edit.after) {
        const RowHash hash = hashOfRow(m_hash, kind, after);
        toggle(m_seal.tables[kind], hash.share);
        saveRow(m_database, kind, after, hash.tag);
    }
}

void RecordWriter::saveSecret(const QString& name, ByteView before, ByteView after)
{
    if (!before.empty()) {
        toggle(m_seal.secrets, shareOfSecret(m_hash, name, before));
    }
    if (after.empty()) {
        m_database.run("DELETE FROM secrets WHERE name = ?", {name});
        return;
    }
    toggle(m_seal.secrets, shareOfSecret(m_hash, name, after));
    m_database.run(
        "INSERT INTO secrets (name, sealed) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET sealed = excluded.sealed",
        {name, toSql(copyOf(after))});
}

void RecordWriter::saveAll(const SiteState& state, const SealedSecrets& secrets)
{
    m_seal.secrets = {};
    m_seal.tables.assign(std::variant_size_v<Record>, {});
    for (std::size_t kind = 0; kind < m_seal.tables.size(); ++kind) {
        m_database.run("DELETE FROM " + tableOf(kind));
    }
    m_database.run("DELETE FROM secrets");
    const RecordVisitor add = [this](const Record& record) { save({.after = record}); };
    forEachButHoldings(state, add);
    forEachHolding(state, add);
    for (const auto& [name, sealed] : secrets.asKeyValueRange()) {
        saveSecret(name, {}, sealed);
    }
}

SiteRecords readSealedRecords(Database& database, const std::function<SiteKey()>& key)
{
    SiteRecords records{.secrets = loadSecrets(database)};
    const auto loaded = attempt([&] { loadRecords(database, records.state); });
    const SiteKey siteKey = key();
    records.seal = requiredSeal(database, siteKey);
    if (loaded.ok() && sumsOf(records.state, siteKey) == records.seal.tables &&
        sumOf(records.secrets, siteKey) == records.seal.secrets &&
        differencesOfChains(database, records.seal).isEmpty()) {
        return records;
    }
    const QString differences = salvageRecords(database, siteKey).summary();
    if (differences.isEmpty()) {
        loaded.value();
    }
    fail(ErrorCode::Altered, "The database is not as the site left it, so the site gives out no key. " + differences,
         remedyForAltered);
}

QString Salvage::summary() const
{
    constexpr qsizetype mostShown = 20;
    const qsizetype more = differences.size() - mostShown;
    return differences.mid(0, mostShown).join(u' ') +
           (more > 0 ? QString(" There are %1.").arg(counted(more, "more difference")) : QString());
}

Salvage salvageRecords(Database& database, const SiteKey& key)
{
    return Salvager(database, key).run();
}

void sealFirstTime(Database& database, const SiteKey& key, crypto::Random& random)
{
    if (database.value("SELECT COUNT(*) FROM seal").toInt() > 0) {
        return;
    }
    SealedSecrets secrets = loadSecrets(database);
    for (auto&& [name, sealed] : secrets.asKeyValueRange()) {
        try {
            sealed = sealSecret(key, name, key.open(sealed, name.toStdString()).reveal(), random);
        } catch (const Error&) {
            failOnBrokenSeal();
        }
    }
    const auto counter = [&database](const char* name) {
        return database.value("SELECT value FROM counters WHERE name = ?", {QString(name)}).toLongLong();
    };
    Seal seal{counter("radios"), counter("keys"), lastNumberIn(database, "audit"), lastNumberIn(database, "custody")};
    if (secrets.isEmpty() && seal.auditRows > 0) {
        failOnBrokenSeal();
    }
    fromSql(database.value("SELECT time FROM audit WHERE number = ?", {seal.auditRows}), seal.clock.reckoned);
    SiteState state;
    loadRecords(database, state);
    RecordWriter(database, key, seal).saveAll(state, secrets);
    saveSeal(database, key, seal, random);
}

} // namespace muster::store
