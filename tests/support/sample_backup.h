#pragma once

#include "base/byte_reader.h"
#include "store/backup_file.h"
#include "tests/support/low_costs.h"
#include "tests/support/seeded_random.h"

namespace muster::tests {

/// Writes and reads backups in memory, under a key that is the same in each run.
struct SampleBackups {
    /// `content` must outlive the source.
    static store::ByteSource sourceOf(ByteView content)
    {
        return [reader = ByteReader(content, "The sample")](std::size_t count) mutable {
            return copyOf(reader.take(std::min(count, reader.remaining())));
        };
    }

    Bytes write(ByteView database)
    {
        Bytes file;
        store::writeBackup({fromUnixSeconds(1'800'000'000), siteFile}, sourceOf(database), key, random,
                           [&file](ByteView octets) { append(file, octets); });
        return file;
    }

    /// Returns the database.
    Bytes read(ByteView file) const
    {
        Bytes database;
        store::BackupReader(sourceOf(file)).unpack(key, [&database](ByteView piece) { append(database, piece); });
        return database;
    }

    SeededRandom random;
    store::SiteKey key = store::SiteKey::generate(random);
    store::SiteFile siteFile{.domain = "example.org",
                             .sipPort = 5061,
                             .httpsPort = 8443,
                             .key = {lowScryptCosts, Bytes(16, 1), Bytes(60, 2)},
                             .databaseUrl = "postgresql://muster@localhost/muster"};
};

} // namespace muster::tests
