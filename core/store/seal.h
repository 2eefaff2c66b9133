#pragma once

#include "base/clock.h"
#include "store/database.h"
#include "store/site_key.h"

#include <QHash>

namespace muster::store {

/// Where the site's own reckoning of time stood: see `site::ClockWatch`.
struct ClockMark {
    Instant wall;
    Instant reckoned;
    Uptime uptime;
    /// What the wall clock said when it was first seen to differ, and for how long it has run steadily since.
    Instant claimed;
    std::chrono::milliseconds steady{0};
    /// The wall clock is ahead for a known reason.
    bool isExplained = false;
};

/// One sealed row, written anew by every transaction, that pins all else in the database.
struct Seal {
    /// The exclusive or of a keyed hash of each row of one table. Neither it nor those hashes are ever shown, so
    /// nobody without the site key can find other rows that give the same.
    using Sum = std::array<std::uint8_t, 16>;

    /// The last numbers that were given out.
    qint64 radios = 0;
    qint64 keys = 0;
    qint64 auditRows = 0;
    qint64 custodyEntries = 0;
    ClockMark clock;
    Sum secrets{};
    /// By the kinds of `Record`.
    std::vector<Sum> tables;

    Bytes write() const;
    static Seal read(ByteView written);
};

/// By name, each sealed under the site key and bound to that name. In a list of changes, an empty one is an erasure.
using SealedSecrets = QHash<QString, Bytes>;

Bytes sealSecret(const SiteKey& key, const QString& name, ByteView secret, crypto::Random& random);
/// Throws `Storage` if it is missing or was changed.
crypto::SecretBytes openSecret(const SiteKey& key, const SealedSecrets& secrets, const QString& name);

/// Nothing if it is missing, was changed, or is under another key.
std::optional<Seal> loadSeal(Database& database, const SiteKey& key);
void saveSeal(Database& database, const SiteKey& key, const Seal& seal, crypto::Random& random);

} // namespace muster::store
