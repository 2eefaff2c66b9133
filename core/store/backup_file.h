#pragma once

#include "base/clock.h"
#include "model/backup_head.h"
#include "store/site_file.h"

#include <QCryptographicHash>

/// A backup is one file, which is written and read a part at a time. docs/backup.md has its layout.
namespace muster::store {

/// Returns the next so many octets, and fewer only at the end.
using ByteSource = std::function<Bytes(std::size_t)>;
using ByteSink = std::function<void(ByteView)>;

/// What a backup holds beside the database.
struct BackupFacts {
    Instant taken;
    SiteFile siteFile;
};

/// `database` gives an SQLite file. `key` is the one that is wrapped in the site's file, whose database URL is left
/// out.
void writeBackup(BackupFacts facts, const ByteSource& database, const SiteKey& key, crypto::Random& random,
                 const ByteSink& file);

class BackupReader {
public:
    /// Reads the head. Throws `Malformed`, `NewerFormat` or `TooLarge`.
    explicit BackupReader(ByteSource file);

    WrappedSiteKey wrappedKey() const;
    /// Reads the rest, once. What `database` was given is whole only if this returns. Throws `Malformed`.
    BackupFacts unpack(const SiteKey& key, const ByteSink& database);

private:
    void readAllOfFormat1();
    BackupFacts unpackFormat1(const SiteKey& key, const ByteSink& database) const;
    crypto::SecretBytes nextPart(const SiteKey& key);
    Bytes take(std::size_t count);
    void requireEnd();

    ByteSource m_file;
    /// Read from the file, and not yet taken.
    Bytes m_ahead;
    BackupHead m_head;
    QCryptographicHash m_checksum{QCryptographicHash::Sha256};
    std::uint64_t m_parts = 0;
};

} // namespace muster::store
