#pragma once

#include "documents/common/protection_keys.h"
#include "model/ids.h"

namespace muster::documents {

/// What the site needs in order to be a client of somebody else's KMS or MC service server. docs/integration.md has the
/// file.
struct ServerAccount {
    std::string tokenUrl;
    std::string clientId;
    /// As the issuer gave it, and not yet form-encoded.
    crypto::SecretBytes clientSecret;
    /// What to ask the issuer for, if the file says. Empty is no scope at all.
    std::optional<std::string> scope;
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

    /// Those of TS 33.180 annex B that the account's use calls for.
    std::string standardScope() const;
};

/// Also takes an enrolment file of another Muster site. Throws `Malformed`, `TooLarge` or `NewerFormat`.
ServerAccount readServerAccount(ByteView file);

} // namespace muster::documents
