#pragma once

#include "base/bytes.h"

namespace muster::mikey {

/// The octets of a message that is given as binary, hexadecimal or base64, the last with or without `mikey ` or
/// `a=key-mgmt:mikey ` before it. Throws `Malformed`. It does not parse the message.
Bytes decodeMessage(ByteView input);

} // namespace muster::mikey
