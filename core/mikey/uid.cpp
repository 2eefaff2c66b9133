#include "mikey/uid.h"

#include "crypto/kdf.h"

#include <utility>

namespace muster::mikey {
namespace {

constexpr std::uint64_t ntpSecondsIn10000 = 255'611'289'600;
constexpr std::int64_t ntpEra = std::int64_t{1} << 32;

std::int64_t ntpSeconds(Instant instant)
{
    return unixSeconds(instant) + ntpSecondsIn1970;
}

} // namespace

Bytes identifierOf(const Uid& uid, UidForm form)
{
    return form == UidForm::Raw ? copyOf(uid) : copyOf(asBytes(toHex(uid)));
}

std::uint64_t KeyPeriods::numberAt(Instant instant) const
{
    if (length == 0) {
        throw Error(ErrorCode::InvalidValue, "The KMS's key period is 0 seconds long.", "Check the KMS certificate.");
    }
    const std::int64_t seconds = ntpSeconds(instant);
    if (std::cmp_less(seconds, offset)) {
        throw Error(ErrorCode::InvalidValue, "The time is before the KMS's first key period.",
                    "Check the clock and the KMS certificate.");
    }
    return (static_cast<std::uint64_t>(seconds) - offset) / length;
}

Instant KeyPeriods::startOf(std::uint64_t number) const
{
    if (offset >= ntpSecondsIn10000 || (length != 0 && number > (ntpSecondsIn10000 - 1 - offset) / length)) {
        throw Error(ErrorCode::InvalidValue, "Key period " + std::to_string(number) + " starts after the year 9999.");
    }
    return fromUnixSeconds(static_cast<std::int64_t>(offset + number * length) - ntpSecondsIn1970);
}

Uid uidOf(std::string_view uri, std::string_view kmsUri, const KeyPeriods& periods, std::uint64_t periodNumber)
{
    using crypto::kdfInteger;
    const crypto::SecretBytes input =
        crypto::kdfInput(0x00, {asBytes("MIKEY-SAKKE-UID"), asBytes(uri), asBytes(kmsUri), kdfInteger(periods.length),
                                kdfInteger(periods.offset), kdfInteger(periodNumber)});
    return crypto::sha256(input.reveal());
}

std::uint64_t toNtpTimestamp(Instant instant)
{
    const std::int64_t seconds = ntpSeconds(instant);
    if (seconds < ntpEra / 2 || seconds >= ntpEra + ntpEra / 2) {
        throw Error(ErrorCode::InvalidValue, "MIKEY can only express times from 1968 to 2104.");
    }
    // Rounded up, so that the same millisecond is read back.
    const std::int64_t milliseconds = (instant - fromUnixSeconds(unixSeconds(instant))).count();
    const std::int64_t fraction = (milliseconds * ntpEra + 999) / 1000;
    return static_cast<std::uint64_t>(seconds) << 32 | static_cast<std::uint64_t>(fraction);
}

Instant fromNtpTimestamp(std::uint64_t timestamp)
{
    auto seconds = static_cast<std::int64_t>(timestamp >> 32);
    if (seconds < ntpEra / 2) {
        seconds += ntpEra;
    }
    const auto fraction = static_cast<std::int64_t>(timestamp & 0xffffffff);
    return fromUnixSeconds(seconds - ntpSecondsIn1970) + std::chrono::milliseconds(fraction * 1000 / ntpEra);
}

} // namespace muster::mikey
