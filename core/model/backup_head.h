#pragma once

#include "base/bytes.h"

#include <QString>

namespace muster {

/// The start of a backup's file, which can be read without its passphrase. docs/backup.md has the layout.
struct BackupHead {
    static constexpr std::string_view mark = "MUSTER-BACKUP\n";
    static constexpr std::uint16_t newestFormat = 2;
    /// No head is longer.
    static constexpr std::size_t largestSize = std::size_t{1} << 18;
    static constexpr std::size_t idSize = 16;
    /// Of the SHA-256 that ends the head from format 2 on, and of the one that ends every file.
    static constexpr std::size_t checksumSize = 32;

    std::uint16_t format = newestFormat;
    /// These five are the site key under the passphrase.
    std::uint64_t scryptCost = 0;
    std::uint32_t scryptBlockSize = 0;
    std::uint32_t scryptParallelism = 0;
    Bytes salt;
    Bytes sealedKey;
    /// Format 1 has none of these three.
    QString domain;
    bool isOfDrill = false;
    /// Random, so that no part of one backup fits into another.
    Bytes id;

    /// `start` is the file's first `largestSize` octets, or all of it. Throws `Malformed` or `NewerFormat`.
    static BackupHead read(ByteView start);
    Bytes written() const;
};

[[noreturn]] void refuseDamagedBackup();

} // namespace muster
