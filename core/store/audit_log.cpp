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

} // namespace

void AuditLog::append(AuditEntry entry)
{
    ChainHeads heads = chainHeadsToContinue(m_database, m_key);
    entry.number = heads.audit.number + 1;
    const Bytes link = linkOf(entry, heads.audit.link);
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
    m_database.select(selectAuditRows + "ORDER BY number", {}, [&](Row row) {
        const AuditEntry entry = entryFrom(row);
        Bytes link;
        fromSql(row.next(), link);
        ++verdict.rows;
        if (verdict.problem.isEmpty() && entry.number != verdict.rows) {
            verdict.problem = QString("Row %1 of the audit log is missing.").arg(verdict.rows);
        } else if (verdict.problem.isEmpty() &&
                   (link != linkOf(entry, previous) || (entry.number == 1) != (entry.action == firstAuditAction))) {
            verdict.problem = QString("The audit log was changed at row %1.").arg(verdict.rows);
        }
        previous = link;
    });
    const std::optional<ChainHeads> heads = loadChainHeads(m_database, m_key);
    if (verdict.problem.isEmpty() && (!heads || heads->audit != ChainEnd{verdict.rows, previous})) {
        verdict.problem = QString("The audit log was cut off after row %1.").arg(verdict.rows);
    }
    return verdict;
}

qint64 AuditLog::lastNumber() const
{
    return m_database.value("SELECT MAX(number) FROM audit").toLongLong();
}

Bytes AuditLog::linkOf(const AuditEntry& entry, ByteView previous) const
{
    Bytes data = copyOf(asBytes("row"));
    appendWithLength(data, previous);
    appendInteger(data, entry.number, 8);
    appendInteger(data, entry.time.time_since_epoch().count(), 8);
    for (const QString* text : {&entry.operatorName, &entry.action, &entry.target, &entry.detail, &entry.workstation}) {
        const std::string utf8 = text->toStdString();
        appendInteger(data, utf8.size(), 4);
        muster::append(data, asBytes(utf8));
    }
    return m_key.auditHash(data);
}

} // namespace muster::store
