#pragma once

#include "base/bytes.h"
#include "base/error.h"
#include "model/ids.h"

#include <functional>
#include <optional>

/// The messages of a client whose answer is only yes or no.
namespace muster::client {

class ServiceAuthorisation;

/// `Refused` if the server said no. After any other failure it may or may not have acted.
using DoneCallback = std::function<void(const std::optional<Error>& failure)>;

/// Raises or cancels an emergency alert in a group or regroup (TS 24.379 clause 12.1.1).
void sendAlert(const ServiceAuthorisation& authorisation, const GroupId& group, bool raise, DoneCallback done);
/// Tells the server which MBMS service area the client is in.
void sendAreaReport(const ServiceAuthorisation& authorisation, int area, DoneCallback done);
/// To the site's interworking function. The payload is the other system's business.
void sendInterSd(const ServiceAuthorisation& authorisation, ByteView payload, DoneCallback done);

} // namespace muster::client
