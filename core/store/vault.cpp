#include "store/vault.h"

#include "store/sql_values.h"

namespace muster::store {

bool Vault::has(const QString& name) const
{
    return m_database.value("SELECT COUNT(*) FROM secrets WHERE name = ?", {name}).toInt() > 0;
}

crypto::SecretBytes Vault::get(const QString& name) const
{
    Bytes sealed;
    fromSql(m_database.value("SELECT sealed FROM secrets WHERE name = ?", {name}), sealed);
    try {
        return m_key.open(sealed, name.toStdString());
    } catch (const Error&) {
        fail(ErrorCode::Storage, QString("The secret %1 is missing from the database, or was changed.").arg(name),
             "Put back a copy of the site's folder.");
    }
}

void Vault::checkAll() const
{
    m_database.select("SELECT name FROM secrets", {}, [this](Row row) { get(row.next().toString()); });
}

void Vault::put(const QString& name, ByteView secret)
{
    m_database.run(
        "INSERT INTO secrets (name, sealed) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET sealed = excluded.sealed",
        {name, toSql(m_key.seal(secret, name.toStdString(), m_random))});
}

void Vault::erase(const QString& name)
{
    m_database.run("DELETE FROM secrets WHERE name = ?", {name});
}

} // namespace muster::store
