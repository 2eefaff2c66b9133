#include "store/record_tables.h"

#include "store/custody_log.h"
#include "store/record_columns.h"
#include "store/sql_values.h"

#include <QCborStreamReader>
#include <QCborStreamWriter>

namespace muster::store {
namespace {

struct Statements {
    QString select;
    QString upsert;
    QString erase;
    int keyColumns;
};

Statements statementsFor(TableName table, const QStringList& names)
{
    const QStringList keys = names.first(table.keyColumns);
    QStringList updates;
    for (const QString& name : names.sliced(table.keyColumns)) {
        updates.append(name + " = excluded." + name);
    }
    return {QString("SELECT %1 FROM %2").arg(names.join(", "), table.name),
            QString("INSERT INTO %1 (%2) VALUES (%3) ON CONFLICT (%4) DO %5")
                .arg(table.name, names.join(", "), QStringList(names.size(), "?").join(", "), keys.join(", "),
                     updates.isEmpty() ? "NOTHING" : "UPDATE SET " + updates.join(", ")),
            QString("DELETE FROM %1 WHERE %2 = ?").arg(table.name, keys.join(" = ? AND ")), table.keyColumns};
}

template <typename Type>
const Statements& statementsOf()
{
    static const Statements statements = [] {
        Type blank;
        QStringList names;
        const TableName table = columns(blank, [&names](const char* name, auto& /*value*/) { names.append(name); });
        return statementsFor(table, names);
    }();
    return statements;
}

const Statements& statementsOf(const Record& record)
{
    return std::visit([]<typename Type>(const Type& /*typed*/) -> const Statements& { return statementsOf<Type>(); },
                      record);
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

bool hasItsReferences(const SiteState& /*state*/, const auto& /*record*/)
{
    return true;
}

bool hasItsReferences(const SiteState& state, const Radio& radio)
{
    return state.user(radio.user) != nullptr;
}

bool hasItsReferences(const SiteState& state, const Membership& membership)
{
    return state.user(membership.user) != nullptr && state.group(membership.group) != nullptr;
}

bool hasItsReferences(const SiteState& state, const Regroup& regroup)
{
    return regroup.ended ||
           ((regroup.isTemporaryGroup() || state.group(regroup.preconfigured()) != nullptr) &&
            std::ranges::all_of(regroup.groups, [&](const GroupId& id) { return state.group(id) != nullptr; }) &&
            std::ranges::all_of(regroup.users, [&](const UserId& id) { return state.user(id) != nullptr; }));
}

bool hasItsReferences(const SiteState& state, const Holding& holding)
{
    return state.key(holding.key) != nullptr && state.radio(holding.radio) != nullptr;
}

bool hasItsReferences(const SiteState& state, const Export& made)
{
    return state.key(made.key) != nullptr && state.user(made.user) != nullptr;
}

bool hasItsReferences(const SiteState& state, const Emergency& emergency)
{
    return state.group(emergency.group) != nullptr || state.liveRegroup(emergency.group) != nullptr;
}

bool hasItsReferences(const SiteState& state, const Alert& alert)
{
    return state.user(alert.user) != nullptr;
}

bool hasItsReferences(const SiteState& state, const Relay& relay)
{
    return state.liveRegroup(relay.regroup) != nullptr && state.partner(relay.partner) != nullptr;
}

bool hasItsReferences(const SiteState& state, const InterworkingRecord& record)
{
    return state.user(record.user) != nullptr &&
           (record.radio == RadioNumber() || state.radio(record.radio) != nullptr);
}

template <typename Type>
void loadTable(Database& database, SiteState& state)
{
    database.select(statementsOf<Type>().select, {}, [&state](Row row) {
        Type record;
        const TableName table = columns(record, [&](const char* /*name*/, auto& value) {
            fromSql(row.next(), value);
            shareIds(state, value);
        });
        if (!hasItsReferences(state, record)) {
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

bool isKeptBy(const Database& database, const Edit& edit)
{
    return database.sharing() != nullptr || !isOneOf<Node, RadioConnection, PartnerContact>(edit);
}

void saveEdit(Database& database, const Edit& edit)
{
    if (!isKeptBy(database, edit)) {
        return;
    }
    const Statements& statements = statementsOf(edit.record());
    const QVariantList values = valuesOf(edit.record());
    if (edit.after) {
        database.run(statements.upsert, values);
    } else {
        database.run(statements.erase, values.first(statements.keyColumns));
    }
}

QVariantList valuesOf(const Record& record)
{
    QVariantList values;
    std::visit(
        [&values](auto typed) {
            columns(typed, [&values](const char* /*name*/, const auto& value) { values.append(toSql(value)); });
        },
        record);
    return values;
}

Record recordFrom(std::size_t kind, const QVariantList& values, const SiteState& state)
{
    static const auto blanks = []<typename... Kinds>(std::variant<Kinds...>*) {
        return std::array{Record(Kinds())...};
    }(static_cast<Record*>(nullptr));
    Record record = blanks.at(kind);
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
    QCborStreamReader reader(QByteArray::fromRawData(packed.data(), std::ssize(packed)));
    if (!reader.isArray() || !reader.enterContainer() || !reader.isUnsignedInteger() ||
        reader.toUnsignedInteger() >= std::variant_size_v<Record>) {
        failAsDamagedCustody();
    }
    const std::size_t kind = reader.toUnsignedInteger();
    constexpr qsizetype usualColumns = 16;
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
    for (const QVariant& value : valuesOf(record).first(statementsOf(record).keyColumns)) {
        name += u' ' + value.toString();
    }
    return name;
}

qint64 loadCounter(Database& database, const QString& name)
{
    return database.value("SELECT value FROM counters WHERE name = ?", {name}).toLongLong();
}

void saveCounter(Database& database, const QString& name, qint64 value)
{
    database.run(
        "INSERT INTO counters (name, value) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET value = excluded.value",
        {name, value});
}

} // namespace muster::store
