#include "mikey/key_parameters.h"

#include "base/byte_reader.h"
#include "crypto/aes.h"
#include "mikey/protected_payload.h"
#include "mikey/uid.h"

namespace muster::mikey {
namespace {

constexpr std::string_view parametersSubject = "The key parameters extension";

constexpr std::uint32_t notRevokedBit = 1;
constexpr std::uint32_t gatewayBit = 2;
constexpr std::int64_t aleasNever = 0xffffffff;

// The standard numbers none of these. They are what the peers of the wrapped format require.
constexpr PayloadMarks wrappedMarks{0x0a, 0x78};
constexpr std::uint8_t wrapperIei = 0x79;
constexpr std::uint8_t groupIdIei = 0x7b;

bool listsGroups(std::uint8_t keyType)
{
    const auto purpose = static_cast<Purpose>(keyType);
    return purpose == Purpose::Gmk || purpose == Purpose::Mkfc || purpose == Purpose::Musik;
}

Bytes writeGroupIds(const std::vector<std::string>& groupIds)
{
    if (groupIds.size() > 0xff) {
        throw Error(ErrorCode::InvalidValue, "A key can name 255 groups at most.");
    }
    Bytes list{static_cast<std::uint8_t>(groupIds.size())};
    for (const std::string& groupId : groupIds) {
        list.push_back(groupIdIei);
        appendWithLength(list, asBytes(groupId));
    }
    return list;
}

std::vector<std::string> readGroupIds(ByteView list)
{
    ByteReader reader(list, "The key's list of groups");
    std::vector<std::string> groupIds(list.empty() ? 0 : reader.u8());
    for (std::string& groupId : groupIds) {
        reader.take(1); // Any IEI
        groupId = asText(reader.takeWithLength());
    }
    reader.expectEnd();
    return groupIds;
}

Bytes writeContent(const KeyParameters& parameters, std::uint8_t keyType)
{
    Bytes content{keyType};
    appendInteger(content, (parameters.revoked ? 0 : notRevokedBit) | (parameters.sharedWithGateway ? gatewayBit : 0),
                  4);
    appendDate(content, parameters.activation);
    appendDate(content, parameters.expiry);
    appendWithLength(content, asBytes(parameters.text));
    if (listsGroups(keyType)) {
        appendWithLength(content, writeGroupIds(parameters.groupIds));
    } else if (!parameters.groupIds.empty()) {
        throw Error(ErrorCode::InvalidValue, "Only a GMK, an MKFC or a MuSiK can name groups.");
    }
    return content;
}

// Whatever follows the known fields is reserved.
ReadKeyParameters readContent(ByteView content, KeyFormat format)
{
    ByteReader reader(content, parametersSubject);
    const std::uint8_t keyType = reader.u8();
    const std::uint32_t status = reader.u32();
    KeyParameters parameters{.revoked = (status & notRevokedBit) == 0, .sharedWithGateway = (status & gatewayBit) != 0};
    parameters.activation = readDate(reader);
    parameters.expiry = readDate(reader);
    if (parameters.expiry == fromUnixSeconds(aleasNever)) {
        parameters.expiry.reset();
    }
    parameters.text = asText(reader.takeWithLength());
    if (format != KeyFormat::Legacy && listsGroups(keyType) && !reader.atEnd()) {
        parameters.groupIds = readGroupIds(reader.takeWithLength());
    }
    return {std::move(parameters), format};
}

// Its key type is the purpose tag plus one, which tells it from the start of a protected payload that was cut short.
ReadKeyParameters readLegacyContent(ByteView content)
{
    if (!content.empty() && content.front() > static_cast<std::uint8_t>(Purpose::Musik) + 1) {
        throw Error(ErrorCode::Malformed, std::string(parametersSubject) + " is cut short.");
    }
    return readContent(content, KeyFormat::Legacy);
}

crypto::SecretBytes openProtectedPayload(ByteView data, const SymmetricKey& key, CsbId csbId)
{
    const auto payload = ProtectedPayload::read(data, parametersSubject);
    if (payload.dppkId != KeyId(csbId)) {
        throw Error(ErrorCode::CannotDecrypt, "The key parameters are under key " + payload.dppkId.toHex() +
                                                  ", but the message carries key " + csbId.toHex() + '.');
    }
    try {
        return payload.open(key);
    } catch (const Error& error) {
        throw Error(error.code(), "The key parameters do not decrypt under the key that the message carries.");
    }
}

std::size_t paddingAfter(std::size_t size, std::size_t multiple)
{
    return (multiple - size % multiple) % multiple;
}

std::string asAscii(std::string_view utf8)
{
    std::string ascii;
    for (const std::uint8_t octet : asBytes(utf8)) {
        const bool continuesACharacter = (octet & 0xc0) == 0x80;
        if (!continuesACharacter) {
            ascii += octet < 0x80 ? static_cast<char>(octet) : '?';
        }
    }
    return ascii;
}

} // namespace

Bytes sealKeyParameters(const KeyParameters& parameters, KeyFormat format, const SymmetricKey& key, CsbId csbId,
                        Instant time, crypto::Random& random)
{
    if (format != KeyFormat::Standard && format != KeyFormat::Wrapped) {
        throw Error(ErrorCode::InvalidValue, "Extension type 7 is sent only in the standard or the wrapped format.");
    }
    const bool wrapped = format == KeyFormat::Wrapped;
    Bytes plaintext = writeContent(parameters, csbId.tag());
    if (wrapped) {
        Bytes element{wrapperIei};
        appendWithLength(element, plaintext);
        plaintext = std::move(element);
    }
    return sealProtectedPayload(plaintext, key, KeyId(csbId), time, random, wrapped ? wrappedMarks : PayloadMarks());
}

ReadKeyParameters openKeyParameters(ByteView data, const SymmetricKey& key, CsbId csbId)
{
    if (data.size() < shortestProtectedPayload) {
        return readLegacyContent(data);
    }
    const crypto::SecretBytes plaintext = openProtectedPayload(data, key, csbId);
    // Where a wrapper has its length, bare content has the top half of Status, which is zero.
    ByteReader reader(plaintext.reveal(), parametersSubject);
    reader.take(1);
    const std::size_t length = reader.u16();
    return length == reader.remaining() ? readContent(reader.takeRest(), KeyFormat::Wrapped)
                                        : readContent(plaintext.reveal(), KeyFormat::Standard);
}

Bytes sealDraftKeyParameters(const KeyParameters& parameters, const SymmetricKey& key, crypto::Random& random)
{
    if (parameters.groupIds.size() > 1) {
        throw Error(ErrorCode::InvalidValue, "A key in the draft format can name only one group.",
                    "Use the standard format.");
    }
    Bytes plaintext;
    const auto padTo = [&](std::size_t multiple) {
        append(plaintext, random.bytes(paddingAfter(plaintext.size(), multiple)));
    };
    appendWithLength(plaintext, parameters.groupIds.empty() ? ByteView() : asBytes(parameters.groupIds.front()));
    padTo(4);
    // 0 means at once, so the moment in 2036 at which NTP wraps goes as the next fraction of a second.
    const std::optional<Instant>& activation = parameters.activation;
    appendInteger(plaintext, activation ? std::max<std::uint64_t>(toNtpTimestamp(*activation), 1) : 0, 8);
    appendInteger(plaintext, parameters.revoked ? 0 : notRevokedBit, 4);
    appendWithLength(plaintext, asBytes(asAscii(parameters.text)));
    padTo(4);
    appendWithLength(plaintext, Bytes(2)); // Reserved
    padTo(crypto::aesBlockSize);

    Bytes data = random.bytes(crypto::aesBlockSize);
    append(data, crypto::aesCbcEncrypt(key.reveal(), data, plaintext));
    return data;
}

KeyParameters openDraftKeyParameters(ByteView data, const SymmetricKey& key)
{
    constexpr std::string_view subject = "The Vendor ID extension";
    ByteReader outer(data, subject);
    const ByteView iv = outer.take(crypto::aesBlockSize);
    if (outer.remaining() % crypto::aesBlockSize != 0) {
        throw Error(ErrorCode::Malformed, "The Vendor ID extension is not a whole number of AES blocks.");
    }
    const crypto::SecretBytes plaintext = crypto::aesCbcDecrypt(key.reveal(), iv, outer.takeRest());

    ByteReader reader(plaintext.reveal(), subject);
    const auto takePadded = [&reader] {
        const ByteView field = reader.takeWithLength();
        reader.take(paddingAfter(reader.offset(), 4));
        return asText(field);
    };
    KeyParameters parameters;
    if (const std::string_view groupId = takePadded(); !groupId.empty()) {
        parameters.groupIds.emplace_back(groupId);
    }
    if (const std::uint64_t activation = reader.integer(8); activation != 0) {
        parameters.activation = fromNtpTimestamp(activation);
    }
    parameters.revoked = (reader.u32() & notRevokedBit) == 0;
    parameters.text = takePadded();
    reader.takeWithLength(); // Reserved, and then padding
    return parameters;
}

} // namespace muster::mikey
