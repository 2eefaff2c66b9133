#pragma once

#include "documents/common/protection_keys.h"

#include <string>
#include <string_view>

namespace muster::documents {

/// Hides a URI that stands in an attribute (TS 33.180 clause 9.3.4.3). Without encryption it is returned as it is.
std::string encryptUri(std::string_view uri, const Encryption& encryption);

/// A value in clear is returned as it is. Throws `CannotDecrypt`, also if there are no `keys`.
std::string decryptUri(std::string_view value, const ProtectionKeys* keys);

} // namespace muster::documents
