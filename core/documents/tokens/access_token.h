#pragma once

#include "base/clock.h"
#include "crypto/random.h"
#include "crypto/secret.h"
#include "documents/common/service_names.h"
#include "model/ids.h"

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::documents {

/// The claims of an access token (TS 33.180 annex B.2.2).
struct AccessToken {
    std::string issuer;
    std::string subject;
    /// The OAuth client.
    std::string clientId;
    /// Both to the second.
    Instant issuedAt;
    Instant expiresAt;
    std::vector<std::string> scopes;
    /// `mcptt_id`, `mcvideo_id` and `mcdata_id`.
    std::map<Service, UserId> ids;
    /// `sid`: the sign-in at the site's own issuer that it comes from, if it does.
    std::string signIn;
    /// `muster_bound`: it was given to an enrolled radio that showed its device secret.
    bool isBound = false;

    /// Whether the token has both the scope and an ID for that service.
    bool allows(Service service, Function function) const;
    /// The user's ID in that service. Throws `InsufficientScope` unless `allows`.
    const UserId& require(Service service, Function function) const;

    bool operator==(const AccessToken&) const = default;
};

/// `openid`, and the scope of each function for each of the services.
std::vector<std::string> scopesFor(std::span<const Service> services);

/// Those of the scopes that an issuer can grant, each once and under the name that was asked for. All of them if none
/// is asked for.
std::vector<std::string> grantableScopes(const std::vector<std::string>& asked);

/// An issuer's ES256 key. Copies share it, and any thread may sign.
class TokenSigner {
public:
    static TokenSigner generate(crypto::Random& random);
    /// Takes what `privateKey` gave. Throws `InvalidKey`.
    explicit TokenSigner(crypto::SecretBytes privateKey);

    /// For storage: the 32-octet scalar.
    const crypto::SecretBytes& privateKey() const;
    /// A JWK (RFC 7517) with the `kid`.
    const std::string& publicKey() const;
    /// The key's RFC 7638 thumbprint, which is the `kid` of its tokens.
    const std::string& keyId() const;

    /// A JWT in compact form.
    std::string sign(const AccessToken& token) const;
    /// The ID token that goes with it (OpenID Connect Core section 2). No verifier takes it for an access token.
    std::string signIdToken(const AccessToken& token, Instant signedIn, std::string_view nonce) const;

private:
    std::string signClaims(const crypto::SecretBytes& claims) const;

    struct Key;
    std::shared_ptr<const Key> m_key;
};

struct TrustedIssuer {
    /// The `iss` of its tokens. Nothing for an issuer that goes by several names, and is known by its key alone.
    std::optional<std::string> issuer;
    /// A JWK: P-256 for ES256, or RSA for RS256.
    std::string publicKey;
};

/// How to read the tokens of somebody else's issuer, which need have no `client_id` and no `scope`.
struct OutsideClaims {
    /// It stands in for `mcptt_id`.
    std::string idClaim;
    /// For an ID that has none.
    QString domain;
    /// Not checked if empty.
    std::string audience;
};

/// Checks tokens against keys that it parses once. Copies share them, and any thread may verify.
class TokenVerifier {
public:
    static constexpr std::chrono::seconds leeway{30};
    static constexpr std::size_t longestToken = 16384;

    /// Throws `InvalidKey`.
    explicit TokenVerifier(const std::vector<TrustedIssuer>& issuers, const std::optional<OutsideClaims>& outside = {});

    /// Throws `Expired` for a genuine token that has run out, and `Unauthenticated` for any other fault.
    /// The scope is for the caller to `require`.
    AccessToken verify(std::string_view jwt, Instant now) const;
    /// Whatever its times say. Only for telling whose token was refused.
    AccessToken verifySignature(std::string_view jwt) const;

private:
    struct Keys;
    std::shared_ptr<const Keys> m_keys;
};

} // namespace muster::documents
