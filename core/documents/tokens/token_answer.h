#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace muster::documents {

/// Where a site's HTTPS server issues tokens.
inline constexpr const char* tokenPath = "/idms/token";

/// The token endpoint's 200 (RFC 6749 section 5.1).
struct TokenAnswer {
    std::string accessToken;
    std::chrono::seconds expiresIn{0};
    std::vector<std::string> scopes;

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

} // namespace muster::documents
