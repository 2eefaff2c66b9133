#pragma once

#include "base/bytes.h"

#include <QString>

#include <memory>
#include <optional>

struct zip;

namespace muster::sheets {

/// A ZIP file in memory, which must outlive it. Throws `Malformed`.
class ZipArchive {
public:
    /// Throws `TooLarge` once more than `limit` octets in all have been unpacked, whatever sizes the file declares.
    ZipArchive(ByteView file, qsizetype limit);

    /// Letter case aside. Nothing if there is no such entry.
    std::optional<QByteArray> unpack(const QString& name);

private:
    std::unique_ptr<zip, void (*)(zip*)> m_archive;
    qsizetype m_limit;
    qsizetype m_unpacked = 0;
};

} // namespace muster::sheets
