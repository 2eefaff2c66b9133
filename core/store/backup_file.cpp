#include "store/backup_file.h"

#include "base/attempt.h"
#include "base/byte_reader.h"
#include "model/backup_mark.h"
#include "model/text.h"

namespace muster::store {
namespace {

constexpr std::uint16_t backupFormat = 1;
constexpr std::size_t checksumSize = 32;
constexpr int quickestCompression = 1;

// The name binds a backup's body to its own header. No row of the vault has such a name.
std::string bodyLabel(ByteView head)
{
    return "backup/" + toHex(crypto::sha256(head));
}

[[noreturn]] void refuseAsDamaged()
{
    fail(ErrorCode::Malformed, "The backup is damaged or cut short.", "Use another copy of it.");
}

} // namespace

Bytes sealBackup(const Backup& backup, const WrappedSiteKey& wrapped, const SiteKey& key, crypto::Random& random)
{
    Bytes file = copyOf(asBytes(backupMark));
    appendInteger(file, backupFormat, 2);
    appendInteger(file, wrapped.scrypt.cost, 8);
    appendInteger(file, wrapped.scrypt.blockSize, 4);
    appendInteger(file, wrapped.scrypt.parallelism, 4);
    appendWithLength(file, wrapped.salt);
    appendWithLength(file, wrapped.sealed);

    Bytes body;
    appendInteger(body, backup.taken.time_since_epoch().count(), 8);
    appendWithLength(body, backup.siteFile);
    const QByteArray packed = qCompress(backup.database.data(), std::ssize(backup.database), quickestCompression);
    if (packed.isEmpty() || std::cmp_greater(packed.size(), largestBackup / 2)) {
        fail(ErrorCode::TooLarge, "The site is too large for a backup.", "Stop it, and copy its folder.");
    }
    body.insert(body.end(), packed.begin(), packed.end());
    append(file, key.seal(body, bodyLabel(file), random));
    append(file, crypto::sha256(file));
    return file;
}

// The checksum is no defence. It tells a damaged file from a wrong passphrase.
SealedBackup::SealedBackup(ByteView file)
{
    if (!asText(file).starts_with(backupMark)) {
        fail(ErrorCode::Malformed, "That file is not a Muster backup.", "Choose one that Muster made as a backup.");
    }
    if (file.size() < backupMark.size() + 2 + checksumSize) {
        refuseAsDamaged();
    }
    const ByteView covered = file.first(file.size() - checksumSize);
    if (!std::ranges::equal(crypto::sha256(covered), file.last(checksumSize))) {
        refuseAsDamaged();
    }
    ByteReader reader(covered, "The backup");
    reader.take(backupMark.size());
    if (reader.u16() > backupFormat) {
        fail(ErrorCode::NewerFormat, "The backup was made by a newer Muster.", "Restore it with that version.");
    }
    m_key = {{reader.integer(8), reader.u32(), reader.u32()},
             copyOf(reader.takeWithLength()),
             copyOf(reader.takeWithLength())};
    m_head = covered.first(reader.offset());
    m_body = reader.takeRest();
}

Backup SealedBackup::open(const SiteKey& key) const
{
    const Outcome<crypto::SecretBytes> body = attempt([&] { return key.open(m_body, bodyLabel(m_head)); });
    if (!body.ok()) {
        refuseAsDamaged();
    }
    ByteReader reader(body.value().reveal(), "The backup");
    Backup backup{Instant(std::chrono::milliseconds(reader.integer(8))), copyOf(reader.takeWithLength())};
    const ByteView packed = reader.takeRest();
    const QByteArray database = qUncompress(packed.data(), std::ssize(packed));
    if (database.isEmpty()) {
        refuseAsDamaged();
    }
    backup.database.assign(database.begin(), database.end());
    return backup;
}

} // namespace muster::store
