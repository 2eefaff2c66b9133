#include "mikey/protected_payload.h"

#include "crypto/aes.h"
#include "mikey/derivations.h"

namespace muster::mikey {
namespace {

constexpr std::size_t dateSize = 5;
constexpr std::size_t payloadIdAndSequenceSize = 5;
constexpr std::uint8_t aes128Gcm = 1;
constexpr std::size_t protectedIvSize = 16;

} // namespace

Bytes sealProtectedPayload(ByteView content, const SymmetricKey& dppk, KeyId dppkId, Instant time,
                           crypto::Random& random, PayloadMarks marks)
{
    const Bytes iv = random.bytes(protectedIvSize);
    Bytes data{marks.messageType};
    appendDate(data, time);
    appendInteger(data, 0, payloadIdAndSequenceSize);
    data.push_back(aes128Gcm);
    append(data, iv);
    append(data, dppkId.bytes());
    const Bytes sealed = crypto::aesGcmSeal(deriveDpck(dppk, dppkId).reveal(), iv, content, data);
    data.push_back(marks.payloadIei);
    appendWithLength(data, sealed);
    return data;
}

ProtectedPayload ProtectedPayload::read(ByteView data, std::string_view subject)
{
    ByteReader reader(data, subject);
    reader.take(1 + dateSize + payloadIdAndSequenceSize); // Peers differ on the message type and the date.
    if (reader.u8() != aes128Gcm) {
        throw Error(ErrorCode::Unsupported, std::string(subject) + " is not encrypted with AES-128-GCM.");
    }
    ProtectedPayload payload;
    payload.iv = reader.take(protectedIvSize);
    payload.dppkId = KeyId(reader.u32());
    payload.header = data.first(reader.offset());
    reader.take(1); // Any IEI
    payload.sealed = reader.takeWithLength();
    reader.expectEnd();
    return payload;
}

crypto::SecretBytes ProtectedPayload::open(const SymmetricKey& dppk) const
{
    return crypto::aesGcmOpen(deriveDpck(dppk, dppkId).reveal(), iv, sealed, header);
}

void appendDate(Bytes& to, std::optional<Instant> instant)
{
    const std::int64_t seconds = instant ? unixSeconds(*instant) : 0;
    if (instant && (seconds <= 0 || seconds >> (8 * dateSize) != 0)) {
        throw Error(ErrorCode::InvalidValue, "A time in the key parameters is before 1970, or too far ahead.");
    }
    appendInteger(to, seconds, dateSize);
}

std::optional<Instant> readDate(ByteReader& reader)
{
    const auto seconds = static_cast<std::int64_t>(reader.integer(dateSize));
    return seconds == 0 ? std::nullopt : std::optional(fromUnixSeconds(seconds));
}

} // namespace muster::mikey
