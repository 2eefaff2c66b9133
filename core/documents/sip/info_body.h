#pragma once

#include "documents/common/protection_keys.h"
#include "model/ids.h"
#include "model/service.h"

#include <optional>
#include <string>
#include <string_view>

namespace muster::documents {

/// `mcpttinfo` (TS 24.379 annex F.1) and its MCVideo and MCData twins. Empty values are left out.
struct InfoBody {
    Service service = Service::Mcptt;
    std::string accessToken;
    std::string clientId;
    /// A user or a group, as the message decides.
    std::string requestUri;
    UserId callingUser;
    GroupId callingGroup;
    bool multipleDevices = false;
    /// Raises or cancels an emergency alert in the group that `requestUri` names.
    std::optional<bool> alert;
    /// Whose alert is cancelled, if the sender says.
    UserId originatedBy;

    bool operator==(const InfoBody&) const = default;
};

std::string writeInfoBody(const InfoBody& info, const Encryption& encryption = {});
/// The root element tells the service. Throws `Malformed`, `TooLarge` or `CannotDecrypt`.
InfoBody readInfoBody(std::string_view xml, const ProtectionKeys* keys = nullptr);

} // namespace muster::documents
