#pragma once

#include "base/bytes.h"
#include "base/clock.h"

#include <array>

// Key periods and the hashed identifiers of TS 33.180 F.2.1.
namespace muster::mikey {

/// A user's identifier in ECCSI and SAKKE, for one key period.
using Uid = std::array<std::uint8_t, 32>;

/// What ECCSI and SAKKE take as the identifier. A key set works in one form only.
enum class UidForm {
    Raw,     ///< The UID's 32 octets, as TS 33.180 has it
    HexText, ///< Its 64 hex digits in lower case, as Softil has it
};

Bytes identifierOf(const Uid& uid, UidForm form);

/// NTP and the key periods count from 1900.
inline constexpr std::int64_t ntpSecondsIn1970 = 2'208'988'800;

/// UserKeyPeriod and UserKeyOffset of a KMS certificate, in seconds. Periods are counted from 1900.
struct KeyPeriods {
    std::uint64_t length = 0;
    std::uint64_t offset = 0;

    /// Throws `InvalidValue` if the length is 0, or the moment is before the first period.
    std::uint64_t numberAt(Instant instant) const;
    /// A period ends where the next starts. Throws `InvalidValue` for one that starts after the year 9999.
    Instant startOf(std::uint64_t number) const;

    bool operator==(const KeyPeriods&) const = default;
};

/// The URIs are whole, in NFKC and UTF-8.
Uid uidOf(std::string_view uri, std::string_view kmsUri, const KeyPeriods& periods, std::uint64_t periodNumber);

/// 32 bits of seconds since 1900, and 32 of fraction. The seconds wrap in February 2036 and are read as RFC 4330 says,
/// which covers 1968 to 2104. A moment outside that throws `InvalidValue`.
std::uint64_t toNtpTimestamp(Instant instant);
Instant fromNtpTimestamp(std::uint64_t timestamp);

} // namespace muster::mikey
