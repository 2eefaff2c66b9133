#include "store/record_tables.h"

#include "store/custody_log.h"
#include "store/record_columns.h"
#include "store/sql_values.h"

#include <QCborStreamReader>
#include <QCborStreamWriter>

namespace muster::store {
namespace {

constexpr qsizetype usualColumns = 16;

struct Statements {
    TableName table;
    QVariantList defaults;
    /// The tag comes last in these two.
    QString select;
    QString upsert;
    QString erase;
};

const Record& blankRecord(std::size_t kind)
{
    static const auto blanks = []<typename... Kinds>(std::variant<Kinds...>*) {
        return std::array{Record(Kinds())...};
    }(static_cast<Record*>(nullptr));
    return blanks.at(kind);
}

Statements statementsFor(Record blank)
{
    QStringList names;
    const auto note = [&names](const char* name, auto& /*value*/) { names.append(name); };
    const TableName table = std::visit([&note](auto& typed) { return columns(typed, note); }, blank);
    names.append("tag");
    const QStringList keys = names.first(table.keyColumns);
    QStringList updates;
    for (const QString& name : names.sliced(table.keyColumns)) {
        updates.append(name + " = excluded." + name);
    }
    return {table, valuesOf(blank), QString("SELECT %1 FROM %2").arg(names.join(", "), table.name),
            QString("INSERT INTO %1 (%2) VALUES (%3) ON CONFLICT (%4) DO UPDATE SET %5")
                .arg(table.name, names.join(", "), QStringList(names.size(), "?").join(", "), keys.join(", "),
                     updates.join(", ")),
            QString("DELETE FROM %1 WHERE %2 = ?").arg(table.name, keys.join(" = ? AND "))};
}

const Statements& statementsOf(std::size_t kind)
{
    static const std::vector<Statements> all = [] {
        std::vector<Statements> made(std::variant_size_v<Record>);
        std::ranges::generate(made, [next = std::size_t{0}]() mutable { return statementsFor(blankRecord(next++)); });
        return made;
    }();
    return all[kind];
}

// Makes records name a user or group through the one string that its own record has. A large site has a million
// such references.
void shareIds(const SiteState& state, auto& value)
{
    if constexpr (std::is_same_v<decltype(value), UserId&>) {
        if (const User* user = state.user(value)) {
            value = user->id;
        }
    } else if constexpr (std::is_same_v<decltype(value), GroupId&>) {
        if (const Group* group = state.group(value)) {
            value = group->id;
        }
    }
}

bool findsReferences(const SiteState& /*state*/, const auto& /*record*/)
{
    return true;
}

bool findsReferences(const SiteState& state, const Radio& radio)
{
    return state.user(radio.user) != nullptr;
}

bool findsReferences(const SiteState& state, const Membership& membership)
{
    return state.user(membership.user) != nullptr && state.group(membership.group) != nullptr;
}

bool findsReferences(const SiteState& state, const Regroup& regroup)
{
    return regroup.ended ||
           ((regroup.isTemporaryGroup() || state.group(regroup.preconfigured()) != nullptr) &&
            std::ranges::all_of(regroup.groups, [&](const GroupId& id) { return state.group(id) != nullptr; }) &&
            std::ranges::all_of(regroup.users, [&](const UserId& id) { return state.user(id) != nullptr; }));
}

bool findsReferences(const SiteState& state, const Holding& holding)
{
    return state.key(holding.key) != nullptr && state.radio(holding.radio) != nullptr;
}

bool findsReferences(const SiteState& state, const Export& made)
{
    return state.key(made.key) != nullptr && state.user(made.user) != nullptr;
}

bool findsReferences(const SiteState& state, const Emergency& emergency)
{
    return state.group(emergency.group) != nullptr || state.liveRegroup(emergency.group) != nullptr;
}

bool findsReferences(const SiteState& state, const Alert& alert)
{
    return state.user(alert.user) != nullptr;
}

bool findsReferences(const SiteState& state, const Relay& relay)
{
    return state.liveRegroup(relay.regroup) != nullptr && state.partner(relay.partner) != nullptr;
}

bool findsReferences(const SiteState& state, const InterworkingRecord& record)
{
    return state.user(record.user) != nullptr &&
           (record.radio == RadioNumber() || state.radio(record.radio) != nullptr);
}

template <typename Type>
void loadTable(Database& database, SiteState& state)
{
    database.select(statementsOf(Record(Type()).index()).select, {}, [&state](Row row) {
        Type record;
        const TableName table = columns(record, [&](const char* /*name*/, auto& value) {
            fromSql(row.next(), value);
            shareIds(state, value);
        });
        if (!findsReferences(state, record)) {
            fail(ErrorCode::Storage, QString("A row of the table %1 refers to one that is missing.").arg(table.name),
                 "The database is damaged: put back a copy of the site's folder.");
        }
        state.put(std::move(record));
    });
}

} // namespace

void loadRecords(Database& database, SiteState& state)
{
    [&]<typename... Kinds>(std::variant<Kinds...>*) {
        (loadTable<Kinds>(database, state), ...);
    }(static_cast<Record*>(nullptr));
}

bool hasItsReferences(const SiteState& state, const Record& record)
{
    return std::visit([&state](const auto& typed) { return findsReferences(state, typed); }, record);
}

bool isKeptBy(const Database& database, std::size_t kind)
{
    return database.sharing() != nullptr ||
           std::visit([]<typename Type>(const Type&) { return !isAmong<Type, Node, RadioConnection, PartnerContact>; },
                      blankRecord(kind));
}

QString tableOf(std::size_t kind)
{
    return statementsOf(kind).table.name;
}

qsizetype keyColumnsOf(std::size_t kind)
{
    return statementsOf(kind).table.keyColumns;
}

const QVariantList& defaultValuesOf(std::size_t kind)
{
    return statementsOf(kind).defaults;
}

void saveRow(Database& database, std::size_t kind, QVariantList values, qint64 tag)
{
    values.append(tag);
    database.run(statementsOf(kind).upsert, values);
}

void eraseRow(Database& database, std::size_t kind, const QVariantList& values)
{
    database.run(statementsOf(kind).erase, values.first(keyColumnsOf(kind)));
}

void forEachRow(Database& database, std::size_t kind, const std::function<void(const QVariantList&, qint64 tag)>& take)
{
    database.select(statementsOf(kind).select, {}, [&take](Row row) {
        QVariantList values;
        while (!row.atEnd()) {
            values.append(row.next());
        }
        const qint64 tag = values.takeLast().toLongLong();
        take(values, tag);
    });
}

QVariantList valuesOf(const Record& record)
{
    QVariantList values;
    values.reserve(usualColumns);
    std::visit(
        [&values](auto typed) {
            columns(typed, [&values](const char* /*name*/, const auto& value) { values.append(toSql(value)); });
        },
        record);
    return values;
}

Record recordFrom(std::size_t kind, const QVariantList& values, const SiteState& state)
{
    Record record = blankRecord(kind);
    qsizetype column = 0;
    const auto read = [&](const char* /*name*/, auto& value) {
        if (column < values.size()) {
            fromSql(values[column++], value);
            shareIds(state, value);
        }
    };
    std::visit([&read](auto& typed) { columns(typed, read); }, record);
    return record;
}

std::string packRecord(const Record& record)
{
    QByteArray packed;
    QCborStreamWriter writer(&packed);
    const QVariantList values = valuesOf(record);
    writer.startArray(values.size() + 1);
    writer.append(quint64{record.index()});
    for (const QVariant& value : values) {
        if (!value.isValid()) {
            writer.appendNull();
        } else if (value.typeId() == QMetaType::QString) {
            writer.append(value.toString());
        } else {
            writer.append(value.toLongLong());
        }
    }
    writer.endArray();
    return packed.toStdString();
}

Record unpackRecord(std::string_view packed)
{
    static const SiteState nothingToShare;
    QCborStreamReader reader(QByteArray::fromRawData(packed.data(), static_cast<qsizetype>(packed.size())));
    if (!reader.isArray() || !reader.enterContainer() || !reader.isUnsignedInteger() ||
        reader.toUnsignedInteger() >= std::variant_size_v<Record>) {
        failAsDamagedCustody();
    }
    const std::size_t kind = reader.toUnsignedInteger();
    QVariantList values;
    values.reserve(usualColumns);
    for (reader.next(); reader.hasNext() && reader.lastError() == QCborError::NoError;) {
        if (reader.isString()) {
            values.append(reader.readString().data);
            reader.readString(); // The end of a string that was written whole.
        } else {
            values.append(reader.isInteger() ? QVariant(reader.toInteger()) : QVariant());
            reader.next();
        }
    }
    if (reader.lastError() != QCborError::NoError) {
        failAsDamagedCustody();
    }
    return recordFrom(kind, values, nothingToShare);
}

QString rowNameOf(const Record& record)
{
    QString name = QString::number(record.index());
    for (const QVariant& value : valuesOf(record).first(keyColumnsOf(record.index()))) {
        name += u' ' + value.toString();
    }
    return name;
}

} // namespace muster::store
