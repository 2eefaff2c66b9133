#pragma once

#include "client/service_authorisation.h"
#include "documents/sip/mbms.h"
#include "documents/sip/regroup_body.h"

#include <map>
#include <variant>

namespace muster::client {

/// A radio check, which is Muster's own.
struct Challenge {
    /// Null if the packet is under a CSK or a MuSiK.
    GroupId group;
    Bytes packet;
};

/// Nothing vouches for it but the signature in its I_MESSAGE.
struct CskDownload {
    Service service = Service::Mcptt;
    Bytes message;
};

/// A MuSiK download, a bearer announcement, or an announcement that carries the default MuSiK.
struct MulticastNews {
    std::optional<documents::Announcement> bearer;
    /// An I_MESSAGE, or empty.
    Bytes message;
    /// Null for the default MuSiK.
    GroupId group;
};

struct InterSd {
    Bytes payload;
};

using ServerMessage = std::variant<documents::RegroupBody, Challenge, CskDownload, MulticastNews, InterSd>;

/// Reads a `MESSAGE` that is a CSK download, or is signed under the CSK of one of the authorisations. Throws
/// `BadSignature`, `CannotDecrypt`, `Malformed`, or `Unsupported` for any other kind.
ServerMessage openServerMessage(const transport::SipMessage& message,
                                std::map<Service, ServiceAuthorisation>& authorisations);

} // namespace muster::client
