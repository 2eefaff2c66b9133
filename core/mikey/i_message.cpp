#include "mikey/i_message.h"

#include "base/byte_reader.h"
#include "base/error.h"
#include "crypto/eccsi.h"

#include <algorithm>
#include <set>
#include <utility>

namespace muster::mikey {
namespace {

constexpr std::uint8_t mikeyVersion = 1;
constexpr std::uint8_t sakkeDataType = 26;
constexpr std::uint8_t verificationBit = 0x80;
constexpr std::uint8_t hmacSha256Prf = 1;
constexpr std::uint8_t ntpUtcType = 0;
constexpr std::uint8_t sakkeParameterSet = 1;
constexpr std::uint8_t hashedUidScheme = 2;
constexpr std::uint8_t eccsiSignatureType = 2;

enum class PayloadCode : std::uint8_t {
    Last = 0,
    Sign = 4,
    Timestamp = 5,
    Policy = 10,
    Random = 11,
    Identity = 14,
    Extension = 21,
    Sakke = 26,
};

// In the order of the alternatives of `Payload`.
constexpr std::array payloadCodes{PayloadCode::Timestamp, PayloadCode::Random, PayloadCode::Identity,
                                  PayloadCode::Policy,    PayloadCode::Sakke,  PayloadCode::Extension};
static_assert(payloadCodes.size() == std::variant_size_v<Payload>);

[[noreturn]] void refuseMessage(const std::string& fault)
{
    throw Error(ErrorCode::Malformed, "The MIKEY message " + fault + '.');
}

void expectSupported(unsigned value, unsigned supported, const std::string& field)
{
    if (value != supported) {
        throw Error(ErrorCode::Unsupported, "The MIKEY message has " + field + ' ' + std::to_string(value) +
                                                ", where TS 33.180 has " + std::to_string(supported) + '.');
    }
}

void skipMap(ByteReader& reader, const CommonHeader& header)
{
    constexpr std::size_t srtpIdEntrySize = 9;
    switch (header.mapType) {
    case MapType::SrtpId: reader.take(header.sessionCount * srtpIdEntrySize); return;
    case MapType::Empty:
        if (header.sessionCount != 0) {
            refuseMessage("counts crypto sessions, but its map is empty");
        }
        return;
    case MapType::GenericId:
        for (int entry = 0; entry < header.sessionCount; ++entry) {
            reader.take(2);                  // CS-ID and protocol
            reader.take(reader.u8() & 0x7f); // Policies
            reader.takeWithLength();         // Session data
            reader.take(reader.u8());        // SPI
        }
        return;
    }
    throw Error(ErrorCode::Unsupported, "The MIKEY message has a crypto session map of the unknown type " +
                                            std::to_string(static_cast<int>(header.mapType)) + '.');
}

// From the octet after `next`, as are the payloads below.
CommonHeader readHeader(ByteReader& reader)
{
    const std::uint8_t flags = reader.u8();
    expectSupported(flags & ~verificationBit, hmacSha256Prf, "PRF");
    CommonHeader header{.wantsVerification = (flags & verificationBit) != 0,
                        .csbId = CsbId(reader.u32()),
                        .sessionCount = reader.u8(),
                        .mapType = static_cast<MapType>(reader.u8())};
    ByteReader ahead = reader;
    skipMap(ahead, header);
    header.map = copyOf(reader.take(ahead.offset() - reader.offset()));
    return header;
}

IdentityPayload readIdentity(ByteReader& reader)
{
    IdentityPayload payload{.role = static_cast<IdentityRole>(reader.u8())};
    payload.type = reader.u8();
    payload.identity = copyOf(reader.takeWithLength());
    if ((payload.role == IdentityRole::InitiatorUid || payload.role == IdentityRole::ResponderUid) &&
        payload.identity.size() != 32) {
        refuseMessage("has a UID of " + std::to_string(payload.identity.size()) + " octets in place of 32");
    }
    return payload;
}

SakkePayload readSakke(ByteReader& reader)
{
    expectSupported(reader.u8(), sakkeParameterSet, "SAKKE parameter set");
    expectSupported(reader.u8(), hashedUidScheme, "ID scheme");
    return {copyOf(reader.takeWithLength())};
}

Payload readPayload(ByteReader& reader, PayloadCode code)
{
    switch (code) {
    case PayloadCode::Timestamp:
        expectSupported(reader.u8(), ntpUtcType, "timestamp type");
        return TimestampPayload{reader.integer(8)};
    case PayloadCode::Random:
        expectSupported(reader.u8(), sizeof(Rand), "RAND length");
        return RandPayload{randFrom(reader.take(sizeof(Rand)))};
    case PayloadCode::Identity: return readIdentity(reader);
    case PayloadCode::Policy: return PolicyPayload{reader.u8(), reader.u8(), copyOf(reader.takeWithLength())};
    case PayloadCode::Sakke: return readSakke(reader);
    case PayloadCode::Extension:
        return ExtensionPayload{static_cast<ExtensionType>(reader.u8()), copyOf(reader.takeWithLength())};
    default:
        throw Error(ErrorCode::Unsupported, "The MIKEY message has a payload of type " +
                                                std::to_string(static_cast<int>(code)) +
                                                ", which TS 33.180 does not use.");
    }
}

// Two payloads of one name are a repeat. A party's UID has the name of the URI that it stands for.
struct PayloadName {
    std::string operator()(const TimestampPayload& /*payload*/) const { return "T"; }
    std::string operator()(const RandPayload& /*payload*/) const { return "RAND"; }
    std::string operator()(const SakkePayload& /*payload*/) const { return "SAKKE"; }
    std::string operator()(const PolicyPayload& payload) const { return "SP " + std::to_string(payload.number); }
    std::string operator()(const ExtensionPayload& payload) const
    {
        return "EXT " + std::to_string(static_cast<int>(payload.type));
    }
    std::string operator()(const IdentityPayload& payload) const
    {
        switch (payload.role) {
        case IdentityRole::Initiator:
        case IdentityRole::InitiatorUid: return "IDRi";
        case IdentityRole::Responder:
        case IdentityRole::ResponderUid: return "IDRr";
        case IdentityRole::InitiatorKms: return "IDRkmsi";
        case IdentityRole::ResponderKms: return "IDRkmsr";
        }
        return "IDR " + std::to_string(static_cast<int>(payload.role));
    }
};

struct PayloadWriter {
    Bytes& to;

    void operator()(const TimestampPayload& payload) const
    {
        to.push_back(ntpUtcType);
        appendInteger(to, payload.ntpUtc, 8);
    }
    void operator()(const RandPayload& payload) const
    {
        to.push_back(sizeof(Rand));
        append(to, payload.rand);
    }
    void operator()(const IdentityPayload& payload) const
    {
        to.push_back(static_cast<std::uint8_t>(payload.role));
        to.push_back(payload.type);
        appendWithLength(to, payload.identity);
    }
    void operator()(const PolicyPayload& payload) const
    {
        to.push_back(payload.number);
        to.push_back(payload.protocol);
        appendWithLength(to, payload.parameters);
    }
    void operator()(const SakkePayload& payload) const
    {
        to.push_back(sakkeParameterSet);
        to.push_back(hashedUidScheme);
        appendWithLength(to, payload.encapsulated);
    }
    void operator()(const ExtensionPayload& payload) const
    {
        to.push_back(static_cast<std::uint8_t>(payload.type));
        appendWithLength(to, payload.data);
    }
};

template <typename Wanted, typename Condition>
const Wanted* findPayload(const IMessage& message, Condition condition)
{
    for (const Payload& payload : message.payloads) {
        if (const auto* candidate = std::get_if<Wanted>(&payload); candidate != nullptr && condition(*candidate)) {
            return candidate;
        }
    }
    return nullptr;
}

template <typename Wanted>
const Wanted& mandatoryPayload(const IMessage& message)
{
    const auto* payload = findPayload<Wanted>(message, [](const Wanted&) { return true; });
    if (payload == nullptr) {
        refuseMessage("has no " + PayloadName()(Wanted()) + " payload");
    }
    return *payload;
}

constexpr std::string_view whiteSpace = " \t\r\n";

bool isPrintableAscii(std::uint8_t octet)
{
    return octet >= 0x20 && octet < 0x7f;
}

bool skipPrefix(std::string_view& text, std::string_view prefix)
{
    text.remove_prefix(std::min(text.find_first_not_of(whiteSpace), text.size()));
    const bool found = text.starts_with(prefix);
    text.remove_prefix(found ? prefix.size() : 0);
    return found;
}

} // namespace

const TimestampPayload& IMessage::timestamp() const
{
    return mandatoryPayload<TimestampPayload>(*this);
}

const RandPayload& IMessage::rand() const
{
    return mandatoryPayload<RandPayload>(*this);
}

const SakkePayload& IMessage::sakke() const
{
    return mandatoryPayload<SakkePayload>(*this);
}

const IdentityPayload* IMessage::identity(IdentityRole role) const
{
    return findPayload<IdentityPayload>(*this, [role](const IdentityPayload& payload) { return payload.role == role; });
}

const ExtensionPayload* IMessage::extension(ExtensionType type) const
{
    return findPayload<ExtensionPayload>(*this,
                                         [type](const ExtensionPayload& payload) { return payload.type == type; });
}

std::string payloadName(const Payload& payload)
{
    return std::visit(PayloadName(), payload);
}

IMessage parseMessage(ByteView bytes)
{
    ByteReader reader(bytes, "The MIKEY message");
    expectSupported(reader.u8(), mikeyVersion, "version");
    expectSupported(reader.u8(), sakkeDataType, "data type");
    auto next = static_cast<PayloadCode>(reader.u8());
    IMessage message{.header = readHeader(reader)};

    std::set<std::string> seen;
    while (next != PayloadCode::Sign) {
        if (next == PayloadCode::Last) {
            refuseMessage("has no SIGN payload");
        }
        const PayloadCode code = std::exchange(next, static_cast<PayloadCode>(reader.u8()));
        const std::string name = payloadName(message.payloads.emplace_back(readPayload(reader, code)));
        if (!seen.insert(name).second) {
            refuseMessage("repeats its " + name + " payload");
        }
    }
    const std::uint16_t typeAndLength = reader.u16();
    expectSupported(typeAndLength >> 12, eccsiSignatureType, "signature type");
    expectSupported(typeAndLength & 0xfff, crypto::eccsiSignatureSize, "signature length");
    message.signature = copyOf(reader.take(crypto::eccsiSignatureSize));
    reader.expectEnd();

    for (const std::string name : {"T", "RAND", "IDRi", "IDRr", "IDRkmsi", "IDRkmsr", "SAKKE"}) {
        if (!seen.contains(name)) {
            refuseMessage("has no " + name + " payload");
        }
    }
    return message;
}

Bytes signedPartOf(const IMessage& message)
{
    const auto codeAt = [&message](std::size_t index) {
        return static_cast<std::uint8_t>(
            index < message.payloads.size() ? payloadCodes.at(message.payloads[index].index()) : PayloadCode::Sign);
    };
    const CommonHeader& header = message.header;
    Bytes bytes{mikeyVersion, sakkeDataType, codeAt(0)};
    bytes.push_back(header.wantsVerification ? verificationBit | hmacSha256Prf : hmacSha256Prf);
    append(bytes, header.csbId.bytes());
    bytes.push_back(header.sessionCount);
    bytes.push_back(static_cast<std::uint8_t>(header.mapType));
    append(bytes, header.map);
    for (std::size_t index = 0; index < message.payloads.size(); ++index) {
        bytes.push_back(codeAt(index + 1));
        std::visit(PayloadWriter{bytes}, message.payloads[index]);
    }
    appendInteger(bytes, eccsiSignatureType << 12 | crypto::eccsiSignatureSize, 2);
    return bytes;
}

Bytes writeMessage(const IMessage& message)
{
    if (message.signature.size() != crypto::eccsiSignatureSize) {
        refuseMessage("has no signature of 129 octets");
    }
    Bytes bytes = signedPartOf(message);
    append(bytes, message.signature);
    return bytes;
}

Bytes writeSakkeToSelf(const SakkePayload& payload)
{
    Bytes data{static_cast<std::uint8_t>(PayloadCode::Last)};
    PayloadWriter{data}(payload);
    return data;
}

SakkePayload parseSakkeToSelf(ByteView data)
{
    ByteReader reader(data, "The SAKKE-to-self extension");
    reader.take(1); // Nothing follows, whatever `next` says.
    SakkePayload payload = readSakke(reader);
    reader.expectEnd();
    return payload;
}

Bytes decodeMessage(ByteView input)
{
    // A message starts 01 1a, which is not text, and in base64 "ARo", which is not hexadecimal.
    std::string_view text = asText(input);
    skipPrefix(text, "\xef\xbb\xbf"); // A byte order mark
    const bool isText = std::ranges::all_of(
        text, [](char c) { return isPrintableAscii(c) || whiteSpace.find(c) != std::string_view::npos; });
    if (!isText) {
        return copyOf(input);
    }
    skipPrefix(text, "a=key-mgmt:");
    const bool isHex = !skipPrefix(text, "mikey ") &&
                       text.find_first_not_of("0123456789abcdefABCDEF \t\r\n") == std::string_view::npos;
    Bytes message = isHex ? fromHex(text) : fromBase64(text);
    if (message.empty()) {
        throw Error(ErrorCode::Malformed, "The MIKEY message is empty.");
    }
    return message;
}

std::string printableText(ByteView bytes)
{
    std::string text;
    for (const std::uint8_t octet : bytes) {
        if (isPrintableAscii(octet) && octet != '\\') {
            text += static_cast<char>(octet);
        } else {
            text += "\\x" + toHex({&octet, 1});
        }
    }
    return text;
}

} // namespace muster::mikey
