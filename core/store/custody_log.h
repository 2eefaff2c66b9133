#pragma once

#include "base/clock.h"
#include "store/chain_heads.h"

#include <limits>
#include <map>

namespace muster::store {

/// What one moment adds to the custody record: for each of some subjects, the rows that changed.
struct CustodyEntry {
    enum class Form {
        Changes,
        /// The subject changes without end, so the log now and then writes out all its rows, and reading starts there.
        Summarised,
        /// These are all the rows that the subject now has.
        Whole,
    };
    struct Part {
        Bytes rows;
        qint64 count = 0;
        Form form = Form::Changes;

        /// An empty value erases the row.
        void add(std::string_view name, std::string_view value);
    };

    Instant time;
    std::map<std::string, Part> parts;
};

struct CustodyRow {
    qint64 entry = 0;
    std::string_view name;
    /// Empty where that entry erased the row.
    std::string_view value;
};

/// Every version of one subject's rows in a range of entries, oldest first.
class CustodyRows {
public:
    const std::vector<CustodyRow>& versions() const& { return m_versions; }
    const std::vector<CustodyRow>& versions() const&& = delete;
    /// The last version of each row whose name is wanted, in no order, without the rows that were erased.
    std::vector<CustodyRow> latest(const std::function<bool(std::string_view)>& isWanted = {}) const&;
    std::vector<CustodyRow> latest(const std::function<bool(std::string_view)>& isWanted = {}) const&& = delete;

private:
    friend class CustodyLog;

    /// What the versions point into.
    QByteArrayList m_contents;
    std::vector<CustodyRow> m_versions;
};

[[noreturn]] void failAsDamagedCustody();

/// The tables of the custody record. It knows subjects and rows only as octets: `site/ledger/custody_rows.h` says what
/// they are. Entries are numbered from 1, only ever added, and chained as the audit log's rows are.
class CustodyLog {
public:
    static constexpr qint64 newest = std::numeric_limits<qint64>::max();

    CustodyLog(Database& database, const SiteKey& key) : m_database(database), m_key(key) {}

    /// Within the transaction of what they record.
    void append(std::vector<CustodyEntry> entries);

    /// Up to and with entry `until`, and from as far back as it takes to know the rows at entry `from`.
    CustodyRows read(std::string_view subject, qint64 until = newest, qint64 from = newest) const;
    /// The first few in order.
    std::vector<std::string> subjectsStartingWith(std::string_view start, int limit) const;
    /// The last entry by that time; zero if the record begins later.
    qint64 entryAt(Instant time) const;
    /// Nothing if there is no such entry.
    std::optional<Instant> timeOf(qint64 entry) const;
    /// Zero until the record has begun.
    qint64 lastNumber() const;
    /// Reads all of it, a little at a time.
    ChainVerdict verify() const;

private:
    struct StoredPart;

    StoredPart store(const std::string& subject, CustodyEntry::Part part, qint64 entry) const;
    ChainVerdict followChain() const;
    static Bytes contentOfLink(const ChainEnd& previous, Instant time, const std::vector<StoredPart>& parts);

    Database& m_database;
    const SiteKey& m_key;
};

} // namespace muster::store
