#include "sheets/zip_archive.h"

#include "model/text.h"

#include <zip.h>

#include <array>

namespace muster::sheets {
namespace {

[[noreturn]] void refuseDamagedArchive()
{
    fail(ErrorCode::Malformed, "The workbook is damaged or cut short.", "Save it again.");
}

} // namespace

ZipArchive::ZipArchive(ByteView file, qsizetype limit) : m_archive(nullptr, zip_discard), m_limit(limit)
{
    zip_source_t* source = zip_source_buffer_create(file.data(), file.size(), 0, nullptr);
    m_archive.reset(source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr);
    if (!m_archive) {
        zip_source_free(source);
        refuseDamagedArchive();
    }
}

std::optional<QByteArray> ZipArchive::unpack(const QString& name)
{
    const zip_int64_t index = zip_name_locate(m_archive.get(), name.toUtf8().constData(), ZIP_FL_NOCASE);
    if (index < 0) {
        return std::nullopt;
    }
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> entry(
        zip_fopen_index(m_archive.get(), static_cast<zip_uint64_t>(index), 0), zip_fclose);
    if (!entry) {
        refuseDamagedArchive();
    }
    QByteArray content;
    std::array<char, 1 << 14> block{};
    while (const zip_int64_t size = zip_fread(entry.get(), block.data(), block.size())) {
        if (size < 0) {
            refuseDamagedArchive();
        }
        m_unpacked += size;
        if (m_unpacked > m_limit) {
            fail(ErrorCode::TooLarge, QString("The workbook unpacks to more than %1 MB.").arg(m_limit >> 20),
                 "Save the roster's sheet alone, or as \"CSV UTF-8\".");
        }
        content.append(block.data(), size);
    }
    return content;
}

} // namespace muster::sheets
