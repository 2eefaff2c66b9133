#include "store/backup_file.h"

#include "base/attempt.h"
#include "base/byte_reader.h"
#include "model/text.h"

#include <zlib.h>

namespace muster::store {
namespace {

/// The first octet of what a part seals. The facts come first, and the end last.
enum class PartKind : std::uint8_t { Facts = 1, Database = 2, End = 3 };

constexpr std::size_t databaseInPart = std::size_t{1} << 20;
constexpr std::size_t largestPart = 2 * databaseInPart;
constexpr std::size_t largestOfFormat1 = std::size_t{1} << 30;

// These names bind what is sealed to its own head, and a part to its place. No row of the vault has such a name.
std::string bodyLabel(const BackupHead& head)
{
    return "backup/" + toHex(crypto::sha256(head.written()));
}

std::string partLabel(const BackupHead& head, std::uint64_t number)
{
    return bodyLabel(head) + '/' + std::to_string(number);
}

crypto::SecretBytes openedOrDamaged(const SiteKey& key, ByteView sealed, const std::string& label)
{
    try {
        return key.open(sealed, label);
    } catch (const Error&) {
        refuseDamagedBackup();
    }
}

Bytes deflated(ByteView plain)
{
    uLongf size = compressBound(plain.size());
    Bytes packed(size);
    if (compress2(packed.data(), &size, plain.data(), plain.size(), Z_BEST_SPEED) != Z_OK) {
        fail(ErrorCode::Internal, "The backup cannot be compressed.");
    }
    packed.resize(size);
    return packed;
}

Bytes inflated(ByteView packed, std::size_t most)
{
    Bytes plain(most);
    uLongf size = most;
    uLong used = packed.size();
    if (uncompress2(plain.data(), &size, packed.data(), &used) != Z_OK || used != packed.size()) {
        refuseDamagedBackup();
    }
    plain.resize(size);
    return plain;
}

BackupFacts takeFacts(ByteReader& reader)
{
    return {Instant(std::chrono::milliseconds(reader.integer(8))),
            parseSiteFile(reader.takeWithLength(), "The backup")};
}

bool isOfKind(ByteView part, PartKind kind)
{
    return !part.empty() && part.front() == static_cast<std::uint8_t>(kind);
}

} // namespace

void writeBackup(BackupFacts facts, const ByteSource& database, const SiteKey& key, crypto::Random& random,
                 const ByteSink& file)
{
    // A restored site must not find its way to the database of the one that it was taken from.
    facts.siteFile.databaseUrl.clear();
    facts.siteFile.tokenUri.clear();
    const WrappedSiteKey& wrapped = facts.siteFile.key;
    const BackupHead head{.scryptCost = wrapped.scrypt.cost,
                          .scryptBlockSize = wrapped.scrypt.blockSize,
                          .scryptParallelism = wrapped.scrypt.parallelism,
                          .salt = wrapped.salt,
                          .sealedKey = wrapped.sealed,
                          .domain = facts.siteFile.domain,
                          .isOfDrill = facts.siteFile.drill,
                          .id = random.bytes(BackupHead::idSize)};
    QCryptographicHash checksum(QCryptographicHash::Sha256);
    const auto put = [&](ByteView octets) {
        checksum.addData(QByteArrayView(octets));
        file(octets);
    };
    std::uint64_t parts = 0;
    const auto putPart = [&](PartKind kind, ByteView content) {
        Bytes plain{static_cast<std::uint8_t>(kind)};
        append(plain, content);
        const Bytes sealed = key.seal(plain, partLabel(head, parts++), random);
        Bytes part;
        appendInteger(part, sealed.size(), 4);
        append(part, sealed);
        put(part);
    };

    put(head.written());
    Bytes first;
    appendInteger(first, facts.taken.time_since_epoch().count(), 8);
    appendWithLength(first, contentOf(facts.siteFile));
    putPart(PartKind::Facts, first);
    for (Bytes piece = database(databaseInPart); !piece.empty(); piece = database(databaseInPart)) {
        putPart(PartKind::Database, deflated(piece));
    }
    putPart(PartKind::End, {});
    file(asBytes(checksum.result().toStdString()));
}

BackupReader::BackupReader(ByteSource file)
    : m_file(std::move(file)), m_ahead(m_file(BackupHead::largestSize)), m_head(BackupHead::read(m_ahead))
{
    take(m_head.written().size());
    if (m_head.format == 1) {
        readAllOfFormat1();
    }
}

WrappedSiteKey BackupReader::wrappedKey() const
{
    return {{m_head.scryptCost, m_head.scryptBlockSize, m_head.scryptParallelism}, m_head.salt, m_head.sealedKey};
}

BackupFacts BackupReader::unpack(const SiteKey& key, const ByteSink& database)
{
    if (m_head.format == 1) {
        return unpackFormat1(key, database);
    }
    crypto::SecretBytes part = nextPart(key);
    if (!isOfKind(part.reveal(), PartKind::Facts)) {
        refuseDamagedBackup();
    }
    ByteReader reader(part.reveal().subspan(1), "The backup");
    BackupFacts facts = takeFacts(reader);
    reader.expectEnd();
    for (part = nextPart(key); isOfKind(part.reveal(), PartKind::Database); part = nextPart(key)) {
        database(inflated(part.reveal().subspan(1), databaseInPart));
    }
    if (!isOfKind(part.reveal(), PartKind::End) || part.reveal().size() != 1) {
        refuseDamagedBackup();
    }
    requireEnd();
    return facts;
}

// Its head has no checksum, so only that of the whole file tells a damaged head from a wrong passphrase.
void BackupReader::readAllOfFormat1()
{
    for (Bytes piece = m_file(largestPart); !piece.empty(); piece = m_file(largestPart)) {
        append(m_ahead, piece);
        if (m_ahead.size() > largestOfFormat1) {
            fail(ErrorCode::TooLarge, "The file is larger than any backup of its format.", "Use another copy of it.");
        }
    }
    Bytes body = take(std::max(m_ahead.size(), BackupHead::checksumSize) - BackupHead::checksumSize);
    requireEnd();
    m_ahead = std::move(body);
}

BackupFacts BackupReader::unpackFormat1(const SiteKey& key, const ByteSink& database) const
{
    const crypto::SecretBytes body = openedOrDamaged(key, m_ahead, bodyLabel(m_head));
    ByteReader reader(body.reveal(), "The backup");
    BackupFacts facts = takeFacts(reader);
    const std::size_t size = reader.u32();
    const ByteView packed = reader.takeRest();
    // zlib packs no tighter than this.
    constexpr std::size_t bestRatio = 1032;
    database(inflated(packed, std::min(size, packed.size() * bestRatio)));
    return facts;
}

crypto::SecretBytes BackupReader::nextPart(const SiteKey& key)
{
    const std::size_t size = ByteReader(take(4), "The backup").u32();
    if (size > largestPart) {
        refuseDamagedBackup();
    }
    return openedOrDamaged(key, take(size), partLabel(m_head, m_parts++));
}

Bytes BackupReader::take(std::size_t count)
{
    if (m_ahead.size() < count) {
        append(m_ahead, m_file(count - m_ahead.size()));
    }
    if (m_ahead.size() < count) {
        refuseDamagedBackup();
    }
    Bytes taken = std::exchange(m_ahead, copyOf(ByteView(m_ahead).subspan(count)));
    taken.resize(count);
    m_checksum.addData(QByteArrayView(taken));
    return taken;
}

// The checksum is no defence. With it, whoever keeps the file can check it without the passphrase.
void BackupReader::requireEnd()
{
    const std::string expected = m_checksum.result().toStdString();
    if (asText(take(BackupHead::checksumSize)) != expected || !m_ahead.empty() || !m_file(1).empty()) {
        refuseDamagedBackup();
    }
}

} // namespace muster::store
