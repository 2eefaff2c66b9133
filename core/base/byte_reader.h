#pragma once

#include "base/bytes.h"

namespace muster {

/// The bounds-checked reader under every binary parser. Integers are big-endian. Running short throws `Malformed`.
class ByteReader {
public:
    /// `subject` starts the error's sentence, as in "The MIKEY message". Both arguments must outlive the reader.
    ByteReader(ByteView bytes, std::string_view subject) : m_bytes(bytes), m_subject(subject) {}

    ByteView take(std::size_t count);
    /// A 2-octet length and then that many octets.
    ByteView takeWithLength() { return take(u16()); }
    ByteView takeRest() { return take(remaining()); }
    std::uint64_t integer(std::size_t octets);
    std::uint8_t u8() { return static_cast<std::uint8_t>(integer(1)); }
    std::uint16_t u16() { return static_cast<std::uint16_t>(integer(2)); }
    std::uint32_t u32() { return static_cast<std::uint32_t>(integer(4)); }

    std::size_t offset() const { return m_offset; }
    std::size_t remaining() const { return m_bytes.size() - m_offset; }
    bool atEnd() const { return remaining() == 0; }
    /// Trailing octets are an error.
    void expectEnd() const;

private:
    ByteView m_bytes;
    std::string_view m_subject;
    std::size_t m_offset = 0;
};

} // namespace muster
