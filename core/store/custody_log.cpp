#include "store/custody_log.h"

#include "base/byte_reader.h"
#include "model/text.h"
#include "store/sql_values.h"

#include <unordered_map>

// A part's content is one octet that says whether the rest is compressed, and then its rows. A row is its name after a
// length of two octets, and its value after one of four.
namespace muster::store {
namespace {

/// Below this, setting up the compressor costs more than it saves.
constexpr std::size_t smallestCompressedPart = 512;
/// A summary is written once there have been a quarter as many changes as it had rows, and at least this many.
constexpr qint64 fewestBetweenSummaries = 1000;
/// Nodes' clocks and put-off answers are out of order by less. A larger step back is the clock being set.
constexpr std::chrono::minutes largestSkew{1};

QByteArray octetsOf(std::string_view text)
{
    return QByteArrayView(text).toByteArray();
}

QByteArray packRows(const Bytes& rows)
{
    constexpr int quickest = 1;
    return rows.size() < smallestCompressedPart ? '\0' + octetsOf(asText(rows))
                                                : '\1' + qCompress(rows.data(), std::ssize(rows), quickest);
}

QByteArray unpackRows(const QByteArray& content)
{
    if (!content.startsWith('\1')) {
        return content.mid(1);
    }
    QByteArray rows = qUncompress(content.mid(1));
    if (rows.isEmpty()) {
        failAsDamagedCustody();
    }
    return rows;
}

void splitRows(qint64 entry, std::string_view rows, std::vector<CustodyRow>& into)
{
    for (ByteReader reader(asBytes(rows), "The custody record"); !reader.atEnd();) {
        const std::string_view name = asText(reader.takeWithLength());
        into.push_back({entry, name, asText(reader.take(reader.u32()))});
    }
}

} // namespace

void failAsDamagedCustody()
{
    fail(ErrorCode::Storage, "The custody record is damaged.", "`musterctl audit verify` says where.");
}

struct CustodyLog::StoredPart {
    QByteArray subject;
    /// The entry with the subject's last summary, or zero.
    qint64 base = 0;
    /// How many more rows may change before the next summary.
    qint64 room = 0;
    QByteArray content;
};

void CustodyEntry::Part::add(std::string_view name, std::string_view value)
{
    appendWithLength(rows, asBytes(name));
    appendInteger(rows, value.size(), 4);
    append(rows, asBytes(value));
    ++count;
}

std::vector<CustodyRow> CustodyRows::latest(const std::function<bool(std::string_view)>& isWanted) const&
{
    std::vector<CustodyRow> rows;
    std::unordered_map<std::string_view, std::size_t> places;
    for (const CustodyRow& version : m_versions) {
        if (isWanted && !isWanted(version.name)) {
            continue;
        }
        if (const auto [place, isNew] = places.try_emplace(version.name, rows.size()); isNew) {
            rows.push_back(version);
        } else {
            rows[place->second] = version;
        }
    }
    std::erase_if(rows, [](const CustodyRow& row) { return row.value.empty(); });
    return rows;
}

void CustodyLog::append(std::vector<CustodyEntry> entries)
{
    if (entries.empty()) {
        return;
    }
    ChainHeads heads = chainHeadsToContinue(m_database, m_key);
    Instant time = timeOf(heads.custody.number).value_or(Instant());
    for (CustodyEntry& entry : entries) {
        time = entry.time < time && time - entry.time < largestSkew ? time : entry.time;
        const qint64 number = heads.custody.number + 1;
        std::vector<StoredPart> parts;
        parts.reserve(entry.parts.size());
        for (auto& [subject, part] : entry.parts) {
            parts.push_back(store(subject, std::move(part), number));
        }
        heads.custody = {number, m_key.auditHash(contentOfLink(heads.custody, time, parts))};
        m_database.run("INSERT INTO custody (number, time, link) VALUES (?, ?, ?)",
                       {number, toSql(time), toSql(heads.custody.link)});
    }
    saveChainHeads(m_database, m_key, heads);
}

CustodyLog::StoredPart CustodyLog::store(const std::string& subject, CustodyEntry::Part part, qint64 entry) const
{
    StoredPart stored{octetsOf(subject), 0, fewestBetweenSummaries};
    if (part.form == CustodyEntry::Form::Summarised) {
        m_database.select("SELECT base, room FROM custody_parts WHERE subject = ? ORDER BY number DESC LIMIT 1",
                          {stored.subject}, [&stored](Row row) {
                              fromSql(row.next(), stored.base);
                              fromSql(row.next(), stored.room);
                          });
        stored.room -= part.count;
    }
    if (stored.room < 0) {
        CustodyRows rows = read(subject);
        splitRows(entry, asText(part.rows), rows.m_versions);
        CustodyEntry::Part summary{.form = CustodyEntry::Form::Whole};
        for (const CustodyRow& row : rows.latest()) {
            summary.add(row.name, row.value);
        }
        part = std::move(summary);
    }
    if (part.form == CustodyEntry::Form::Whole) {
        stored.base = entry;
        stored.room = std::max(fewestBetweenSummaries, part.count / 4);
    }
    stored.content = packRows(part.rows);
    m_database.run("INSERT INTO custody_parts (number, subject, base, room, content) VALUES (?, ?, ?, ?, ?)",
                   {entry, stored.subject, stored.base, stored.room, stored.content});
    return stored;
}

CustodyRows CustodyLog::read(std::string_view subject, qint64 until, qint64 from) const
{
    const QByteArray name = octetsOf(subject);
    CustodyRows rows;
    m_database.select("SELECT number, content FROM custody_parts WHERE subject = ? AND number <= ? AND number >= "
                      "COALESCE((SELECT base FROM custody_parts WHERE subject = ? AND number <= ? "
                      "ORDER BY number DESC LIMIT 1), 0) ORDER BY number",
                      {name, until, name, std::min(from, until)}, [&rows](Row row) {
                          const qint64 entry = row.next().toLongLong();
                          const QByteArray& content =
                              rows.m_contents.emplace_back(unpackRows(row.next().toByteArray()));
                          splitRows(entry, {content.constData(), std::size_t(content.size())}, rows.m_versions);
                      });
    return rows;
}

std::vector<std::string> CustodyLog::subjectsStartingWith(std::string_view start, int limit) const
{
    std::vector<std::string> subjects;
    // No UTF-8 has the octet FF.
    m_database.select(
        "SELECT DISTINCT subject FROM custody_parts WHERE subject >= ? AND subject < ? ORDER BY subject LIMIT ?",
        {octetsOf(start), QByteArray(octetsOf(start) + '\xff'), limit},
        [&subjects](Row row) { subjects.push_back(row.next().toByteArray().toStdString()); });
    return subjects;
}

qint64 CustodyLog::entryAt(Instant time) const
{
    return m_database
        .value("SELECT number FROM custody WHERE time <= ? ORDER BY time DESC, number DESC LIMIT 1", {toSql(time)})
        .toLongLong();
}

std::optional<Instant> CustodyLog::timeOf(qint64 entry) const
{
    std::optional<Instant> time;
    fromSql(m_database.value("SELECT time FROM custody WHERE number = ?", {entry}), time);
    return time;
}

qint64 CustodyLog::lastNumber() const
{
    return m_database.value("SELECT MAX(number) FROM custody").toLongLong();
}

ChainVerdict CustodyLog::verify() const
{
    ChainVerdict verdict;
    m_database.readAtOneMoment([&] { verdict = followChain(); });
    return verdict;
}

ChainVerdict CustodyLog::followChain() const
{
    constexpr qint64 entriesAtOnce = 200;
    const qint64 entries = m_database.value("SELECT COUNT(*) FROM custody").toLongLong();
    qint64 partsLeft = m_database.value("SELECT COUNT(*) FROM custody_parts").toLongLong();
    ChainEnd end;
    LinkCheck links(m_key);
    while (end.number < entries) {
        const QVariantList range{end.number, std::min(end.number + entriesAtOnce, entries)};
        std::map<qint64, std::pair<Instant, Bytes>> timesAndLinks;
        m_database.select("SELECT number, time, link FROM custody WHERE number > ? AND number <= ?", range,
                          [&timesAndLinks](Row row) {
                              auto& [time, link] = timesAndLinks[row.next().toLongLong()];
                              fromSql(row.next(), time);
                              fromSql(row.next(), link);
                          });
        std::map<qint64, std::vector<StoredPart>> parts;
        // A subject that was made text, which SQLite allows, would no longer be found. It sorts before all octets.
        m_database.select("SELECT number, subject, base, room, content FROM custody_parts "
                          "WHERE number > ? AND number <= ? AND subject >= ? ORDER BY number, subject",
                          range + QVariantList{QByteArray(1, '\0')}, [&](Row row) {
                              std::vector<StoredPart>& ofEntry = parts[row.next().toLongLong()];
                              ofEntry.push_back({row.next().toByteArray(), row.next().toLongLong(),
                                                 row.next().toLongLong(), row.next().toByteArray()});
                              --partsLeft;
                          });
        while (end.number < range.last().toLongLong()) {
            const qint64 number = end.number + 1;
            if (!timesAndLinks.contains(number)) {
                return {entries, QString("Entry %1 of the custody record is missing.").arg(number)};
            }
            const auto& [time, link] = timesAndLinks[number];
            if (!links.holds(link, contentOfLink(end, time, parts[number]))) {
                return {entries, QString("The custody record was changed at entry %1.").arg(number)};
            }
            end = {number, link};
        }
    }
    if (const std::optional<ChainHeads> heads = loadChainHeads(m_database, m_key); !heads || heads->custody != end) {
        return {entries, QString("The custody record was cut off after entry %1.").arg(entries)};
    }
    return {entries, partsLeft != 0 ? "Something was added to the custody record outside its entries." : ""};
}

Bytes CustodyLog::contentOfLink(const ChainEnd& previous, Instant time, const std::vector<StoredPart>& parts)
{
    Bytes data = copyOf(asBytes("custody"));
    appendWithLength(data, previous.link);
    appendInteger(data, previous.number + 1, 8);
    appendInteger(data, time.time_since_epoch().count(), 8);
    for (const StoredPart& part : parts) {
        appendInteger(data, part.base, 8);
        appendInteger(data, part.room, 8);
        for (const QByteArray* octets : {&part.subject, &part.content}) {
            appendInteger(data, octets->size(), 4);
            data.insert(data.end(), octets->begin(), octets->end());
        }
    }
    return data;
}

} // namespace muster::store
