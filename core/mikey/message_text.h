#pragma once

#include "base/bytes.h"

namespace muster::mikey {

/// The octets of a message that is given as binary, hexadecimal or base64, the last with or without `mikey ` or
/// `a=key-mgmt:mikey ` before it. Throws `Malformed`. It does not parse the message.
Bytes decodeMessage(ByteView input);

/// Text from a message, made safe for a terminal or a log: all but printable ASCII becomes `\xNN`.
std::string printableText(ByteView bytes);

} // namespace muster::mikey
