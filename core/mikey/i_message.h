#pragma once

#include "base/bytes.h"
#include "mikey/keys.h"

#include <variant>

// The MIKEY-SAKKE I_MESSAGE as it stands on the wire: RFC 3830, 6043 and 6509, and TS 33.180 annex E. Nothing here
// verifies or decrypts; `Sealer` and `Opener` do.
namespace muster::mikey {

enum class MapType : std::uint8_t { SrtpId = 0, Empty = 1, GenericId = 2 };

struct CommonHeader {
    bool wantsVerification = false;
    CsbId csbId;
    std::uint8_t sessionCount = 0;
    MapType mapType = MapType::Empty;
    Bytes map;
};

struct TimestampPayload {
    std::uint64_t ntpUtc = 0;
};

struct RandPayload {
    Rand rand{};
};

/// The two UID roles hide an identity (E.7), and stand in place of `Initiator` and `Responder`.
enum class IdentityRole : std::uint8_t {
    Initiator = 1,
    Responder = 2,
    InitiatorKms = 6,
    ResponderKms = 7,
    InitiatorUid = 8,
    ResponderUid = 9,
};

struct IdentityPayload {
    IdentityRole role = IdentityRole::Initiator;
    Bytes identity;
    std::uint8_t type = 1; ///< URI, even for a UID
};

struct PolicyPayload {
    std::uint8_t number = 0;
    std::uint8_t protocol = 0;
    Bytes parameters;
};

/// Of parameter set 1, to a hashed UID.
struct SakkePayload {
    Bytes encapsulated;
};

/// A message may hold other types too.
enum class ExtensionType : std::uint8_t { VendorId = 0, SakkeToSelf = 6, KeyParameters = 7 };

struct ExtensionPayload {
    ExtensionType type = ExtensionType::KeyParameters;
    Bytes data;
};

using Payload =
    std::variant<TimestampPayload, RandPayload, IdentityPayload, PolicyPayload, SakkePayload, ExtensionPayload>;

/// "T", "IDRi", "EXT 7" and so on. A message has at most one payload of each name.
std::string payloadName(const Payload& payload);

struct IMessage {
    CommonHeader header;
    std::vector<Payload> payloads; ///< In the order of the message, without SIGN
    Bytes signature;

    /// These three throw `Malformed` if the payload is absent, which it never is from a parsed message.
    const TimestampPayload& timestamp() const;
    const RandPayload& rand() const;
    const SakkePayload& sakke() const;
    /// Null if absent.
    const IdentityPayload* identity(IdentityRole role) const;
    const ExtensionPayload* extension(ExtensionType type) const;
};

/// Takes the payloads in any order. Throws `Malformed` for a missing or repeated payload and for trailing octets, and
/// `Unsupported` for another kind of MIKEY. What parses writes back to the same octets.
IMessage parseMessage(ByteView bytes);

/// What the signature covers: everything up to it, the SIGN payload's type and length included.
Bytes signedPartOf(const IMessage& message);
Bytes writeMessage(const IMessage& message);

/// The data of a SAKKE-to-self extension is a whole SAKKE payload.
Bytes writeSakkeToSelf(const SakkePayload& payload);
SakkePayload parseSakkeToSelf(ByteView data);

/// The octets of a message that is given as binary, hexadecimal or base64, the last with or without `mikey ` or
/// `a=key-mgmt:mikey ` before it. Throws `Malformed`. It does not parse the message.
Bytes decodeMessage(ByteView input);

/// Text from a message, made safe for a terminal or a log: all but printable ASCII becomes `\xNN`.
std::string printableText(ByteView bytes);

} // namespace muster::mikey
