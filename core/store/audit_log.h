#pragma once

#include "base/clock.h"
#include "store/chain_heads.h"

#include <QSet>

#include <optional>

namespace muster::store {

/// The action of row 1 and of no other, so that a log which was emptied and went on does not pass for whole.
inline constexpr const char* firstAuditAction = "site.init";

struct AuditEntry {
    /// Given by the log, from 1.
    qint64 number = 0;
    Instant time;
    QString operatorName;
    QString action;
    QString target;
    QString detail;
    /// The IDs of the users and groups that it concerns. They are an index for searching, which is not read back.
    /// `verify` compares it with the row's IDs.
    QSet<QString> subjects;
    /// Where the operator sat. Empty for what the site or a radio did.
    QString workstation;
    /// Filled in by `list`.
    Bytes link;

    /// Ends the detail with a line of these IDs, so that the chain covers them. The sentences become one line.
    void appendIds(const QSet<QString>& ids);
    /// The two parts of the detail. A row of an earlier release has no IDs.
    QString sentences() const;
    QStringList ids() const;
};

/// What is empty or zero selects all.
struct AuditFilter {
    /// The newest so many, below that number.
    int limit = 0;
    qint64 before = 0;
    std::optional<Instant> from;
    std::optional<Instant> until;
    /// Letter case aside. What was done under sudo is found by the person's name, and by the account's.
    QString operatorName;
    /// A row must concern each of them.
    QStringList subjects;
    /// Only rows above that number.
    qint64 after = 0;
    /// The limit keeps the oldest rows, and not the newest.
    bool keepsOldest = false;
};

/// Each row carries a keyed hash of itself and of the row before, and a sealed head names the last row. So a changed,
/// missing, reordered or cut-off row shows. For a whole database that was put back, see `Evidence`.
class AuditLog {
public:
    AuditLog(Database& database, const SiteKey& key) : m_database(database), m_key(key) {}

    /// Within the transaction of what it records.
    void append(AuditEntry entry);
    /// Oldest first.
    QList<AuditEntry> list(const AuditFilter& filter) const;
    ChainVerdict verify() const;
    qint64 lastNumber() const;
    std::optional<AuditEntry> row(qint64 number) const;

private:
    ChainVerdict followChain() const;

    Database& m_database;
    const SiteKey& m_key;
};

} // namespace muster::store
