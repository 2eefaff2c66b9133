#include "store/record_tables.h"

#include "store/sql_values.h"

namespace muster::store {
namespace {

struct TableName {
    const char* name;
    /// How many of the first columns make up the primary key.
    int keyColumns = 1;
};

TableName columns(User& user, auto&& column)
{
    column("id", user.id);
    column("name", user.name);
    column("mcvideo_id", user.mcvideoId);
    column("mcdata_id", user.mcdataId);
    column("may_regroup", user.mayRegroup);
    column("locked_out", user.lockedOut);
    return {"users"};
}

TableName columns(Radio& radio, auto&& column)
{
    column("number", radio.number);
    column("user_id", radio.user);
    column("client_id", radio.clientId);
    column("enrolled", radio.enrolled);
    column("is_void", radio.isVoid);
    column("last_seen", radio.lastSeen);
    column("knows_seeds", radio.knowsSeeds);
    column("confirms", radio.confirms);
    column("answers_checks", radio.answersChecks);
    return {"radios"};
}

TableName columns(Group& group, auto&& column)
{
    column("id", group.id);
    column("name", group.name);
    column("services", group.services);
    column("preconfigured", group.preconfigured);
    column("affiliation", group.affiliation);
    column("rekey_on_join", group.rekeyOnJoin);
    column("rotation_seconds", group.rotationInterval);
    column("emergency_group", group.emergencyGroup);
    column("format", group.format);
    column("split_keys", group.splitKeys);
    return {"mc_groups"};
}

TableName columns(Membership& membership, auto&& column)
{
    column("group_id", membership.group);
    column("user_id", membership.user);
    column("receive_only", membership.receiveOnly);
    return {"memberships", 2};
}

TableName columns(Regroup& regroup, auto&& column)
{
    column("id", regroup.id);
    column("name", regroup.name);
    column("group_ids", regroup.groups);
    column("user_ids", regroup.users);
    column("preconfigured_id", regroup.preconfigured);
    column("service", regroup.service);
    column("keying", regroup.keying);
    column("created", regroup.created);
    column("created_by", regroup.createdBy);
    column("ended", regroup.ended);
    return {"regroups"};
}

TableName columns(Key& key, auto&& column)
{
    column("number", key.number);
    column("owner_id", key.owner);
    column("kind", key.kind);
    column("key_id", key.id);
    column("state", key.state);
    column("ordinal", key.ordinal);
    column("base", key.base);
    column("check_value", key.checkValue);
    column("created", key.created);
    column("activates", key.activates);
    column("ended", key.ended);
    column("secret_erased", key.secretErased);
    column("expires", key.expires);
    column("edition", key.edition);
    column("check_round", key.checkRound);
    column("check_asked", key.checkAsked);
    return {"keys"};
}

TableName columns(Holding& holding, auto&& column)
{
    column("key_number", holding.key);
    column("radio_number", holding.radio);
    column("state", holding.state);
    column("reason", holding.reason);
    column("first_sent", holding.firstSent);
    column("since", holding.since);
    column("tries", holding.tries);
    column("edition", holding.edition);
    column("check_round", holding.checkRound);
    column("passed_check", holding.passedCheck);
    return {"holdings", 2};
}

TableName columns(Export& made, auto&& column)
{
    column("key_number", made.key);
    column("user_id", made.user);
    column("time", made.time);
    return {"exports", 2};
}

TableName columns(Emergency& emergency, auto&& column)
{
    column("group_id", emergency.group);
    column("mode", emergency.mode);
    column("since", emergency.since);
    column("declared_by", emergency.declaredBy);
    column("cause", emergency.cause);
    return {"emergencies"};
}

TableName columns(Alert& alert, auto&& column)
{
    column("group_id", alert.group);
    column("user_id", alert.user);
    column("since", alert.since);
    return {"alerts", 2};
}

TableName columns(Plan& plan, auto&& column)
{
    column("name", plan.name);
    column("group_ids", plan.groups);
    column("user_ids", plan.users);
    column("preconfigured_id", plan.preconfigured);
    column("keying", plan.keying);
    return {"plans"};
}

TableName columns(LockOut& lockOut, auto&& column)
{
    column("user_id", lockOut.user);
    column("ordinal", lockOut.ordinal);
    column("name", lockOut.name);
    column("time", lockOut.time);
    column("made_by", lockOut.madeBy);
    column("radios", lockOut.radios);
    column("reinstated", lockOut.reinstated);
    column("reinstated_by", lockOut.reinstatedBy);
    return {"lock_outs", 2};
}

TableName columns(LostKey& key, auto&& column)
{
    column("number", key.number);
    column("user_id", key.user);
    column("ordinal", key.ordinal);
    column("owner_id", key.owner);
    column("owner_name", key.ownerName);
    column("kind", key.kind);
    column("key_id", key.id);
    column("state", key.state);
    column("how", key.how);
    column("replacement", key.replacement);
    column("replacement_id", key.replacementId);
    column("replaced", key.replaced);
    column("member_count", key.memberCount);
    column("awaited_ids", key.awaited);
    return {"lost_keys"};
}

TableName columns(Account& account, auto&& column)
{
    column("name", account.name);
    column("role", account.role);
    column("disabled", account.disabled);
    column("created", account.created);
    column("password_edition", account.passwordEdition);
    return {"operators"};
}

TableName columns(Policy& policy, auto&& column)
{
    int one = 1;
    column("one", one);
    column("emergency", policy.emergency);
    column("restored_from", policy.restoredFrom);
    return {"policy"};
}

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
           (state.group(regroup.preconfigured) != nullptr &&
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
