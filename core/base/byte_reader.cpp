#include "base/byte_reader.h"

#include "base/error.h"

namespace muster {

ByteView ByteReader::take(std::size_t count)
{
    if (count > remaining()) {
        throw Error(ErrorCode::Malformed, std::string(m_subject) + " is cut short: the field at offset " +
                                              std::to_string(m_offset) + " runs past its end.");
    }
    const ByteView taken = m_bytes.subspan(m_offset, count);
    m_offset += count;
    return taken;
}

std::uint64_t ByteReader::integer(std::size_t octets)
{
    std::uint64_t value = 0;
    for (const std::uint8_t octet : take(octets)) {
        value = (value << 8) | octet;
    }
    return value;
}

void ByteReader::expectEnd() const
{
    if (!atEnd()) {
        throw Error(ErrorCode::Malformed,
                    std::string(m_subject) + " has stray octets from offset " + std::to_string(m_offset) + " on.");
    }
}

} // namespace muster
