#pragma once

#include "base/byte_reader.h"
#include "base/clock.h"
#include "mikey/keys.h"

#include <optional>

// The MCData protected payload of TS 33.180 clause 8.5.4, with AES-128-GCM.
namespace muster::mikey {

/// The size of one with no content.
inline constexpr std::size_t shortestProtectedPayload = 51;

/// The standard numbers neither octet. The defaults are what most peers use.
struct PayloadMarks {
    std::uint8_t messageType = 0x43;
    std::uint8_t payloadIei = 0x00;
};

/// Throws `InvalidValue` for a time that it cannot hold, or `TooLarge`.
Bytes sealProtectedPayload(ByteView content, const SymmetricKey& dppk, KeyId dppkId, Instant time,
                           crypto::Random& random, PayloadMarks marks = {});

/// It only refers to the octets that it was read from.
struct ProtectedPayload {
    /// `subject` starts the sentences of errors. Throws `Malformed` or `Unsupported`.
    static ProtectedPayload read(ByteView data, std::string_view subject);

    /// Throws `CannotDecrypt`.
    crypto::SecretBytes open(const SymmetricKey& dppk) const;

    KeyId dppkId;
    ByteView header;
    ByteView iv;
    ByteView sealed;
};

/// MCData's date and time: Unix seconds in five octets, with 0 for none. Throws `InvalidValue`.
void appendDate(Bytes& to, std::optional<Instant> instant);
std::optional<Instant> readDate(ByteReader& reader);

} // namespace muster::mikey
