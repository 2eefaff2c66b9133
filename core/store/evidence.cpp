#include "store/evidence.h"

#include "base/attempt.h"
#include "base/byte_reader.h"

namespace muster::store {
namespace {

constexpr std::size_t linkInEvidence = 8;
constexpr std::size_t hashInEvidence = 16;
constexpr std::size_t mostHashesInEvidence = 4;

Bytes hashOfEvidence(ByteView facts, const SiteKey& key, std::size_t age)
{
    Bytes data = copyOf(asBytes("evidence"));
    append(data, facts);
    Bytes hash = key.auditHash(data, age);
    hash.resize(hashInEvidence);
    return hash;
}

} // namespace

Evidence Evidence::of(const AuditEntry& entry, qint64 epoch)
{
    Evidence evidence{epoch, entry.number, entry.time, entry.link};
    evidence.link.resize(linkInEvidence);
    return evidence;
}

std::string writeEvidence(const Evidence& evidence, const SiteKey& key)
{
    Bytes facts;
    appendInteger(facts, evidence.epoch, 8);
    appendInteger(facts, evidence.row, 8);
    appendInteger(facts, evidence.time.time_since_epoch().count(), 8);
    append(facts, evidence.link);
    std::string text = toHex(facts);
    for (std::size_t age = 0; age < std::min(key.predecessors() + 1, mostHashesInEvidence); ++age) {
        text += toHex(hashOfEvidence(facts, key, age));
    }
    return text;
}

std::optional<Evidence> readEvidence(std::string_view text, const SiteKey& key)
{
    const auto read = attempt([&]() -> std::optional<Evidence> {
        const Bytes octets = fromHex(text);
        ByteReader reader(octets, "The evidence");
        Evidence evidence{static_cast<qint64>(reader.integer(8)), static_cast<qint64>(reader.integer(8)),
                          Instant(std::chrono::milliseconds(reader.integer(8))), copyOf(reader.take(linkInEvidence))};
        const Bytes own = hashOfEvidence(ByteView(octets).first(reader.offset()), key, 0);
        for (std::size_t count = 0; count < mostHashesInEvidence && !reader.atEnd(); ++count) {
            if (crypto::equalInConstantTime(reader.take(hashInEvidence), own)) {
                return evidence;
            }
        }
        return std::nullopt;
    });
    return read.ok() ? read.value() : std::nullopt;
}

} // namespace muster::store
