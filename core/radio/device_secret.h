#pragma once

#include "crypto/random.h"
#include "documents/files/device_file.h"

#include <QString>

namespace muster::radio {

/// The secret that binds this enrolment to this radio. `engine1.radio` keeps it in `engine1.radio.device`, apart from
/// the state, which may be deleted. A symbolic link is followed first.
///
/// The first call draws it, and returns once it is durable, so the site never binds one that a crash could lose. Only
/// for the holder of the radio's lock. Throws `File`, `Malformed`, `TooLarge` or `NewerFormat`.
documents::DeviceSecret deviceSecretOf(const QString& enrolmentPath, const std::string& clientId,
                                       crypto::Random& random);

} // namespace muster::radio
