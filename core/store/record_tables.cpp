#include "store/record_tables.h"

#include "store/record_columns.h"
#include "store/sql_values.h"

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
           ((regroup.isTemporaryGroup() || state.group(regroup.preconfigured) != nullptr) &&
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
    loadTable<User>(database, state);
    loadTable<Radio>(database, state);
    loadTable<Group>(database, state);
    loadTable<Membership>(database, state);
    loadTable<Regroup>(database, state);
    loadTable<Key>(database, state);
    loadTable<Holding>(database, state);
    loadTable<Export>(database, state);
    loadTable<Emergency>(database, state);
    loadTable<Alert>(database, state);
    loadTable<Plan>(database, state);
    loadTable<LockOut>(database, state);
    loadTable<LostKey>(database, state);
    loadTable<Account>(database, state);
    loadTable<Partner>(database, state);
    loadTable<PartnerGroup>(database, state);
    loadTable<Relay>(database, state);
    loadTable<MbmsBearer>(database, state);
    loadTable<InterworkingRecord>(database, state);
    loadTable<Policy>(database, state);
}

void saveEdit(Database& database, const Edit& edit)
{
    std::visit(
        [&](auto record) {
            const Statements& statements = statementsOf<decltype(record)>();
            QVariantList values;
            columns(record, [&values](const char* /*name*/, const auto& value) { values.append(toSql(value)); });
            if (edit.after) {
                database.run(statements.upsert, values);
            } else {
                database.run(statements.erase, values.first(statements.keyColumns));
            }
        },
        edit.record());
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
