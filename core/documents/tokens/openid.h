#pragma once

#include "documents/tokens/access_token.h"

namespace muster::documents {

/// What an OpenID Connect issuer publishes. Both readers throw `Malformed`.

struct Discovery {
    std::string issuer;
    std::string jwksUrl;
    /// Empty if the document has none.
    std::string authorizationEndpoint;
    std::string tokenEndpoint;
};

Discovery readDiscovery(std::string_view json);

struct PublishedKey {
    std::string id;
    /// A JWK that `TokenVerifier` takes.
    std::string jwk;
};

/// Only the keys that can sign ES256 or RS256 (RFC 7517 section 5).
std::vector<PublishedKey> readJwks(std::string_view json);

/// What a token says of its origin, with nothing verified. Empty for what is no JWT.
struct TokenOrigin {
    std::string issuer;
    std::string keyId;
};

TokenOrigin originOf(std::string_view jwt);

} // namespace muster::documents
