#pragma once

#include "base/error.h"
#include "model/ids.h"

#include <functional>
#include <optional>

namespace muster::client {

class ServiceAuthorisation;

/// `Refused` if the server said no. After any other failure it may or may not have acted.
using AlertCallback = std::function<void(const std::optional<Error>& failure)>;

/// Raises or cancels an emergency alert in a group or regroup (TS 24.379 clause 12.1.1).
void sendAlert(const ServiceAuthorisation& authorisation, const GroupId& group, bool raise, AlertCallback done);

} // namespace muster::client
