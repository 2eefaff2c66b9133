#pragma once

#include "documents/common/transport_keys.h"
#include "model/ids.h"

namespace muster::documents {

/// What the site needs in order to be a client of somebody else's KMS or MC service server. docs/integration.md has the
/// file.
struct ServerAccount {
    std::string tokenUrl;
    std::string clientId;
    /// As it goes in the form.
    crypto::SecretBytes clientSecret;
    std::string caPem;

    /// What stands before `/keymanagement`.
    std::string kmsUrl;
    std::string kmsUri;
    std::optional<TransportKeys> transportKeys;

    /// The rest is only for an MC service server, and otherwise empty.
    UserId user;
    std::string sipHost;
    std::uint16_t sipPort = 0;
    std::string serverIdentity;
};

/// Also takes an enrolment file of another Muster site. Throws `Malformed`, `TooLarge` or `NewerFormat`.
ServerAccount readServerAccount(ByteView file);

} // namespace muster::documents
