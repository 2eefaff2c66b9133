#pragma once

#include "base/clock.h"
#include "store/site_key.h"

/// A backup is one file. docs/backup.md has its layout.
namespace muster::store {

inline constexpr std::size_t largestBackup = std::size_t{1} << 30;

struct Backup {
    Instant taken;
    /// The two files of the site, as they would lie in its folder.
    Bytes siteFile;
    Bytes database;

    bool operator==(const Backup&) const = default;
};

/// `wrapped` is `key` under the passphrase that will open the backup. Throws `TooLarge`.
Bytes sealBackup(const Backup& backup, const WrappedSiteKey& wrapped, const SiteKey& key, crypto::Random& random);

/// A backup's file, of which all has been checked that can be without its key.
class SealedBackup {
public:
    /// `file` must outlive this. Throws `Malformed` or `NewerFormat`.
    explicit SealedBackup(ByteView file);

    const WrappedSiteKey& wrappedKey() const { return m_key; }
    /// Throws `Malformed`.
    Backup open(const SiteKey& key) const;

private:
    WrappedSiteKey m_key;
    ByteView m_head;
    ByteView m_body;
};

} // namespace muster::store
