#pragma once

#include "crypto/secret.h"

#include <map>
#include <string>

namespace muster::documents {

/// A radio draws this itself, so no copy of its enrolment file has it. The site binds the enrolment to the first that
/// it is shown.
using DeviceSecret = crypto::Secret<struct DeviceSecretTag, 32>;

/// The field of a token request that has it, in hex.
inline constexpr const char* deviceSecretField = "device_secret";

/// By client ID, since an enrolment file may be replaced by another of the same name, and later be put back.
using DeviceSecrets = std::map<std::string, DeviceSecret>;

crypto::SecretBytes writeDeviceFile(const DeviceSecrets& secrets);
/// Throws `Malformed`, `TooLarge` or `NewerFormat`.
DeviceSecrets readDeviceFile(ByteView file);

} // namespace muster::documents
