#pragma once

#include "documents/tokens/access_token.h"

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace muster::documents {

/// Where a site's HTTPS server signs users in and issues tokens. The first is the path of the issuer's name.
inline constexpr const char* issuerPath = "/idms";
inline constexpr const char* authorisationPath = "/idms/authorize";
inline constexpr const char* tokenPath = "/idms/token";
inline constexpr const char* jwksPath = "/idms/jwks";
inline constexpr const char* discoveryPath = "/idms/.well-known/openid-configuration";

/// Sign-in by name and password (TS 33.180 annex B).
inline constexpr const char* passwordAcr = "3gpp:acr:password";

/// The metadata of a site's issuer (OpenID Connect Discovery section 3). `origin` is a URL without a path.
std::string writeIssuerMetadata(const std::string& origin, const std::vector<std::string>& scopes);
/// A JWK set with one ES256 key (RFC 7517 section 5).
std::string writeIssuerKeys(std::string_view jwk);

/// The token endpoint's 200 (RFC 6749 section 5.1).
struct TokenAnswer {
    std::string accessToken;
    std::chrono::seconds expiresIn{0};
    std::vector<std::string> scopes;
    /// Either may be empty.
    std::string refreshToken;
    std::string idToken;

    bool operator==(const TokenAnswer&) const = default;
};

std::string writeTokenAnswer(const TokenAnswer& answer);
/// Throws `Malformed`, or `Unsupported` for a token that is not of type Bearer.
TokenAnswer readTokenAnswer(std::string_view json);

/// The token endpoint's 400 or 401 (RFC 6749 section 5.2).
struct TokenRefusal {
    /// Such as `invalid_client`, `invalid_grant`, `invalid_request`, `invalid_scope` or `unsupported_grant_type`.
    std::string error;
    std::string description;

    bool operator==(const TokenRefusal&) const = default;
};

std::string writeTokenRefusal(const TokenRefusal& refusal);
/// Throws `Malformed`.
TokenRefusal readTokenRefusal(std::string_view json);

/// Scopes to and from the one string, separated by spaces, in which they travel.
std::string joinScopes(const std::vector<std::string>& scopes);
std::vector<std::string> splitScopes(std::string_view text);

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
