#include "store/chain_heads.h"

#include "store/sql_values.h"

namespace muster::store {
namespace {

Bytes sealOf(const ChainHeads& heads, const SiteKey& key)
{
    // Until the custody record has begun, the seal is that of the audit log alone.
    const bool hasCustody = heads.custody != ChainEnd();
    Bytes data = copyOf(asBytes(hasCustody ? "both" : "head"));
    if (hasCustody) {
        appendInteger(data, heads.custody.number, 8);
        appendWithLength(data, heads.custody.link);
    }
    appendInteger(data, heads.audit.number, 8);
    append(data, heads.audit.link);
    return key.auditHash(data);
}

} // namespace

bool LinkCheck::holds(ByteView link, ByteView content)
{
    while (m_keysLeft > 0 && !std::ranges::equal(link, m_key.auditHash(content, m_keysLeft - 1))) {
        --m_keysLeft;
    }
    return m_keysLeft > 0;
}

std::optional<ChainHeads> loadChainHeads(Database& database, const SiteKey& key)
{
    ChainHeads heads;
    Bytes seal;
    database.select("SELECT number, link, custody_number, custody_link, seal FROM audit_head", {}, [&](Row row) {
        for (ChainEnd* end : {&heads.audit, &heads.custody}) {
            fromSql(row.next(), end->number);
            fromSql(row.next(), end->link);
        }
        fromSql(row.next(), seal);
    });
    const bool holds = heads.custody.link.size() <= seal.size() && seal == sealOf(heads, key);
    return holds ? std::optional(heads) : std::nullopt;
}

ChainHeads chainHeadsToContinue(Database& database, const SiteKey& key)
{
    if (std::optional<ChainHeads> heads = loadChainHeads(database, key)) {
        return *heads;
    }
    return {{database.value("SELECT MAX(number) FROM audit").toLongLong()},
            {database.value("SELECT MAX(number) FROM custody").toLongLong()}};
}

void cutChainsTo(Database& database, const SiteKey& key, qint64 auditRows, qint64 custodyEntries)
{
    for (const auto& [table, last] : {std::pair("audit", auditRows),
                                      {"audit_subjects", auditRows},
                                      {"custody", custodyEntries},
                                      {"custody_parts", custodyEntries}}) {
        database.run(QString("DELETE FROM %1 WHERE number > ?").arg(table), {last});
    }
    if (const std::optional<ChainHeads> heads = loadChainHeads(database, key);
        !heads || heads->audit.number != auditRows || heads->custody.number != custodyEntries) {
        database.run("DELETE FROM audit_head");
        saveChainHeads(database, key, {{auditRows}, {custodyEntries, Bytes(custodyEntries > 0 ? 1 : 0)}});
    }
}

void saveChainHeads(Database& database, const SiteKey& key, ChainHeads heads)
{
    // The column takes no empty value, and one octet is no more a link than none.
    heads.audit.link.resize(std::max<std::size_t>(heads.audit.link.size(), 1));
    database.run("INSERT INTO audit_head (one, number, link, custody_number, custody_link, seal) "
                 "VALUES (1, ?, ?, ?, ?, ?) ON CONFLICT (one) DO UPDATE SET number = excluded.number, "
                 "link = excluded.link, custody_number = excluded.custody_number, "
                 "custody_link = excluded.custody_link, seal = excluded.seal",
                 {heads.audit.number, toSql(heads.audit.link), heads.custody.number, toSql(heads.custody.link),
                  toSql(sealOf(heads, key))});
}

} // namespace muster::store
