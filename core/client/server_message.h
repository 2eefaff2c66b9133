#pragma once

#include "client/service_authorisation.h"
#include "documents/regroup_body.h"

#include <map>
#include <variant>

namespace muster::client {

/// A radio check, which is Muster's own.
struct Challenge {
    GroupId group;
    /// SRTP.
    Bytes packet;
};

using ServerMessage = std::variant<documents::RegroupBody, Challenge>;

/// Reads a `MESSAGE` that is signed under the CSK of one of the authorisations. Throws `BadSignature`, `CannotDecrypt`,
/// `Malformed`, or `Unsupported` for any other kind.
ServerMessage openServerMessage(const transport::SipMessage& message,
                                const std::map<Service, ServiceAuthorisation>& authorisations);

} // namespace muster::client
