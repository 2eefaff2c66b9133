#include "store/audit_log.h"

#include "platform/process.h"
#include "store/sql_values.h"

#include <limits>

namespace muster::store {
namespace {

const QString selectAuditRows = "SELECT number, time, operator, action, target, detail, workstation, link FROM audit ";
constexpr QLatin1StringView lineOfIds("\nIDs: ");

AuditEntry entryFrom(Row& row)
{
    AuditEntry entry;
    fromSql(row.next(), entry.number);
    fromSql(row.next(), entry.time);
    for (QString* text : {&entry.operatorName, &entry.action, &entry.target, &entry.detail, &entry.workstation}) {
        fromSql(row.next(), *text);
    }
    return entry;
}

Bytes contentOfLink(const AuditEntry& entry, ByteView previous)
{
    Bytes data = copyOf(asBytes("row"));
    appendWithLength(data, previous);
    appendInteger(data, entry.number, 8);
    appendInteger(data, entry.time.time_since_epoch().count(), 8);
    for (const QString* text : {&entry.operatorName, &entry.action, &entry.target, &entry.detail, &entry.workstation}) {
        const std::string utf8 = text->toStdString();
        appendInteger(data, utf8.size(), 4);
        append(data, asBytes(utf8));
    }
    return data;
}

bool isMcId(const QString& id)
{
    return id.startsWith("sip:") || id.startsWith("sips:");
}

/// Compares the index of subjects with the MC IDs in the rows, by a sum of keyed hashes over each.
class IndexCheck {
public:
    explicit IndexCheck(const SiteKey& key) : m_hash(key.recordHash()) {}

    /// Rows come in order, with none missing.
    void takeRow(const AuditEntry& entry)
    {
        const QStringList ids = entry.ids();
        m_hasIds.push_back(!ids.isEmpty());
        std::ranges::for_each(ids, [&](const QString& id) { toggle(id, entry.number); });
    }

    bool agreesWith(Database& database)
    {
        database.select("SELECT subject, number FROM audit_subjects", {}, [this](Row row) {
            const QString subject = row.next().toString();
            if (const qint64 number = row.next().toLongLong();
                number > 0 && number <= std::ssize(m_hasIds) && m_hasIds[number - 1]) {
                toggle(subject, number);
            }
        });
        return m_sum == crypto::Digest();
    }

private:
    void toggle(const QString& id, qint64 number)
    {
        if (isMcId(id)) {
            const crypto::Mac share = m_hash(asBytes("index " + std::to_string(number) + ' ' + id.toStdString()));
            std::ranges::transform(m_sum, share.reveal(), m_sum.begin(), std::bit_xor<std::uint8_t>());
        }
    }

    crypto::RepeatedHmac m_hash;
    crypto::Digest m_sum{};
    /// A row of an earlier release has none, so its part of the index cannot be checked.
    std::vector<bool> m_hasIds;
};

} // namespace

void AuditLog::append(AuditEntry entry)
{
    ChainHeads heads = chainHeadsToContinue(m_database, m_key);
    entry.number = heads.audit.number + 1;
    for (QString* text : {&entry.operatorName, &entry.action, &entry.target, &entry.detail, &entry.workstation}) {
        *text = toSql(*text).toString();
    }
    for (const QString& id : entry.ids()) {
        if (isMcId(id)) {
            entry.subjects.insert(id);
        }
    }
    const Bytes link = m_key.auditHash(contentOfLink(entry, heads.audit.link));
    m_database.run("INSERT INTO audit (number, time, operator, action, target, detail, workstation, link) "
                   "VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                   {entry.number, toSql(entry.time), toSql(entry.operatorName), toSql(entry.action),
                    toSql(entry.target), toSql(entry.detail), toSql(entry.workstation), toSql(link)});
    heads.audit = {entry.number, link};
    saveChainHeads(m_database, m_key, heads);
    for (const QString& subject : std::as_const(entry.subjects)) {
        m_database.run("INSERT INTO audit_subjects (subject, number) VALUES (?, ?) ON CONFLICT DO NOTHING",
                       {subject, entry.number});
    }
}

void AuditEntry::appendIds(const QSet<QString>& ids)
{
    QStringList sorted = ids.values();
    sorted.sort();
    detail = detail.simplified() + (sorted.isEmpty() ? QString() : lineOfIds + sorted.join(u' '));
}

QString AuditEntry::sentences() const
{
    return detail.left(detail.indexOf(lineOfIds));
}

QStringList AuditEntry::ids() const
{
    const qsizetype start = detail.indexOf(lineOfIds);
    return start < 0 ? QStringList() : detail.sliced(start + lineOfIds.size()).split(u' ');
}

QList<AuditEntry> AuditLog::list(const AuditFilter& filter) const
{
    constexpr qint64 unbounded = std::numeric_limits<qint64>::max();
    QString conditions = "WHERE number > ? AND number < ? AND time >= ? AND time <= ?";
    QVariantList values{filter.after, filter.before > 0 ? filter.before : unbounded,
                        toSql(filter.from.value_or(Instant::min())), toSql(filter.until.value_or(Instant::max()))};
    if (!filter.operatorName.isEmpty()) {
        conditions += " AND (LOWER(operator) = LOWER(?) OR LOWER(operator) LIKE LOWER(?) ESCAPE '!'"
                      " OR LOWER(operator) LIKE LOWER(?) ESCAPE '!')";
        const QString name = QString(filter.operatorName).replace(u'!', "!!").replace(u'%', "!%").replace(u'_', "!_");
        values << filter.operatorName << platform::nameUnderSudo(name, "%") << platform::nameUnderSudo("%", name);
    }
    for (const QString& subject : filter.subjects) {
        conditions += " AND number IN (SELECT number FROM audit_subjects WHERE subject = ?)";
        values.append(subject);
    }
    values.append(filter.limit > 0 ? filter.limit : unbounded);
    QList<AuditEntry> entries;
    conditions += filter.keepsOldest ? " ORDER BY number LIMIT ?" : " ORDER BY number DESC LIMIT ?";
    m_database.select(selectAuditRows + conditions, values, [&entries](Row row) {
        entries.append(entryFrom(row));
        fromSql(row.next(), entries.last().link);
    });
    if (!filter.keepsOldest) {
        std::ranges::reverse(entries);
    }
    return entries;
}

ChainVerdict AuditLog::verify() const
{
    ChainVerdict verdict;
    m_database.readAtOneMoment([&] { verdict = followChain(); });
    return verdict;
}

ChainVerdict AuditLog::followChain() const
{
    ChainVerdict verdict;
    Bytes previous;
    LinkCheck links(m_key);
    IndexCheck index(m_key);
    m_database.select(selectAuditRows + "ORDER BY number", {}, [&](Row row) {
        const AuditEntry entry = entryFrom(row);
        Bytes link;
        fromSql(row.next(), link);
        ++verdict.rows;
        if (verdict.problem.isEmpty() && entry.number != verdict.rows) {
            verdict.problem = QString("Row %1 of the audit log is missing.").arg(verdict.rows);
        } else if (verdict.problem.isEmpty() && (!links.holds(link, contentOfLink(entry, previous)) ||
                                                 (entry.number == 1) != (entry.action == firstAuditAction))) {
            verdict.problem = QString("The audit log was changed at row %1.").arg(verdict.rows);
        }
        previous = link;
        index.takeRow(entry);
    });
    const std::optional<ChainHeads> heads = loadChainHeads(m_database, m_key);
    if (verdict.problem.isEmpty() && (!heads || heads->audit != ChainEnd{verdict.rows, previous})) {
        verdict.problem = QString("The audit log was cut off after row %1.").arg(verdict.rows);
    } else if (verdict.problem.isEmpty() && !index.agreesWith(m_database)) {
        verdict.problem = "The index by which the audit log is filtered was changed.";
    }
    return verdict;
}

qint64 AuditLog::lastNumber() const
{
    return m_database.value("SELECT MAX(number) FROM audit").toLongLong();
}

std::optional<AuditEntry> AuditLog::row(qint64 number) const
{
    const QList<AuditEntry> found = list({.before = number + 1, .after = number - 1});
    return found.isEmpty() ? std::nullopt : std::optional(found.first());
}

} // namespace muster::store
