#include "documents/tokens/access_token.h"

#include "base/attempt.h"
#include "crypto/hash.h"
#include "documents/json/secret_json.h"
#include "documents/tokens/openid.h"

#include <QByteArray>

#include <cjose/jws.h>
#include <cjose/util.h>
#include <openssl/err.h>

namespace muster::documents {
namespace {

using Jwk = std::shared_ptr<cjose_jwk_t>;
using Jws = std::unique_ptr<cjose_jws_t, decltype(&cjose_jws_release)>;

constexpr std::size_t tokenKeySize = 32;
constexpr std::size_t smallestRsaBits = 2048;

constexpr std::int64_t endOfYear9999 = 253'402'300'799;

Jwk ownedJwk(cjose_jwk_t* key)
{
    return key != nullptr ? Jwk(key, cjose_jwk_release) : nullptr;
}

[[noreturn]] void refuseToken(const std::string& fault)
{
    throw Error(ErrorCode::Unauthenticated, "The access token " + fault + '.');
}

std::string idClaimOf(Service service)
{
    return std::string(serviceNames(service).prefix) + "_id";
}

/// What an access token and an ID token have in common.
SecretJson claimsOf(const AccessToken& token)
{
    SecretJson claims;
    claims.setText("iss", token.issuer)
        .setText("sub", token.subject)
        .setInteger("iat", unixSeconds(token.issuedAt))
        .setInteger("exp", unixSeconds(token.expiresAt));
    for (const auto& [service, id] : token.ids) {
        claims.setText(idClaimOf(service), id.utf8());
    }
    if (!token.signIn.empty()) {
        claims.setText("sid", token.signIn);
    }
    if (token.isBound) {
        claims.setBoolean("muster_bound", true);
    }
    return claims;
}

// It may have a fraction (RFC 7519 section 2).
Instant timeClaim(const SecretJson& claims, std::string_view name)
{
    return fromUnixSeconds(
        static_cast<std::int64_t>(std::clamp(claims.number(name), 0.0, static_cast<double>(endOfYear9999))));
}

// Some issuers write every attribute of a user as a list.
std::string singleClaim(const SecretJson& claims, std::string_view name)
{
    const auto list = attempt([&] { return claims.texts(name); });
    return list.ok() && list.value().size() == 1 ? list.value().front() : claims.text(name);
}

AccessToken tokenFrom(const SecretJson& claims)
{
    AccessToken token;
    token.issuer = claims.text("iss");
    token.subject = claims.textOr("sub");
    token.clientId = claims.text("client_id");
    token.issuedAt = claims.has("iat") ? timeClaim(claims, "iat") : Instant();
    token.expiresAt = timeClaim(claims, "exp");
    token.scopes = splitScopes(claims.text("scope"));
    token.signIn = claims.textOr("sid");
    token.isBound = claims.has("muster_bound") && claims.boolean("muster_bound");
    for (const Service service : allServices) {
        if (const std::string claim = idClaimOf(service); claims.has(claim)) {
            token.ids[service] = UserId::parse(QString::fromStdString(claims.text(claim)));
        }
    }
    return token;
}

// Glewlwyd joins several audiences by spaces.
std::vector<std::string> wordsIn(const SecretJson& claims, std::string_view name)
{
    const auto list = attempt([&] { return claims.texts(name); });
    return list.ok() ? list.value() : splitScopes(claims.textOr(name));
}

AccessToken outsideTokenFrom(const SecretJson& claims, const OutsideClaims& rules)
{
    if (!rules.audience.empty() && std::ranges::count(wordsIn(claims, "aud"), rules.audience) == 0) {
        refuseToken("is not for the audience " + rules.audience);
    }
    if (!claims.has(rules.idClaim)) {
        refuseToken("has no claim " + rules.idClaim);
    }
    AccessToken token{.issuer = claims.text("iss"),
                      .expiresAt = timeClaim(claims, "exp"),
                      .scopes = splitScopes(joinScopes(wordsIn(claims, claims.has("scope") ? "scope" : "scp")))};
    for (const Service service : allServices) {
        if (const std::string claim = service == Service::Mcptt ? rules.idClaim : idClaimOf(service);
            claims.has(claim)) {
            token.ids[service] = UserId::parse(QString::fromStdString(singleClaim(claims, claim)), rules.domain);
        }
    }
    return token;
}

/// The members that RFC 7638 hashes, in its order.
SecretJson publicMembersOf(const Jwk& key)
{
    const std::unique_ptr<char, cjose_dealloc_fn_t> text(cjose_jwk_to_json(key.get(), false, nullptr),
                                                         cjose_get_dealloc());
    const auto written = SecretJson::parse(asBytes(text ? text.get() : ""), "The token key");
    SecretJson members;
    for (const char* name : {"crv", "kty", "x", "y"}) {
        members.setText(name, written.text(name));
    }
    return members;
}

std::string thumbprintOf(const SecretJson& members)
{
    const crypto::Digest digest = crypto::sha256(members.write(SecretJson::Layout::Compact).reveal());
    return QByteArrayView(digest)
        .toByteArray()
        .toBase64(QByteArray::Base64UrlEncoding | QByteArray::OmitTrailingEquals)
        .toStdString();
}

/// From 1 to the order of P-256, less one.
bool isTokenKey(ByteView scalar)
{
    static const Bytes order = fromHex("ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551");
    return scalar.size() == tokenKeySize && !crypto::equalInConstantTime(scalar, Bytes(tokenKeySize)) &&
           std::ranges::lexicographical_compare(scalar, order);
}

/// The key decides the algorithm. A token's header may only agree with it.
std::string_view algorithmFor(const Jwk& key)
{
    const cjose_jwk_kty_t type = key ? cjose_jwk_get_kty(key.get(), nullptr) : CJOSE_JWK_KTY_OCT;
    if (type == CJOSE_JWK_KTY_EC && cjose_jwk_EC_get_curve(key.get(), nullptr) == CJOSE_JWK_EC_P_256) {
        return CJOSE_HDR_ALG_ES256;
    }
    if (type == CJOSE_JWK_KTY_RSA && cjose_jwk_get_keysize(key.get(), nullptr) >= smallestRsaBits) {
        return CJOSE_HDR_ALG_RS256;
    }
    ERR_clear_error();
    throw Error(ErrorCode::InvalidKey, "A token issuer's key cannot be used.",
                "Give a JWK of a P-256 key, or of an RSA key of at least 2048 bits.");
}

/// Three parts in base64url, none of them empty. cjose sees nothing else.
bool isCompactJws(std::string_view jwt)
{
    constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_.";
    return jwt.size() <= TokenVerifier::longestToken && jwt.find_first_not_of(alphabet) == std::string_view::npos &&
           std::ranges::count(jwt, '.') == 2 && jwt.front() != '.' && jwt.back() != '.' &&
           jwt.find("..") == std::string_view::npos;
}

struct IssuerKey {
    std::optional<std::string> issuer;
    Jwk key;
    std::string_view algorithm;

    bool hasSigned(std::string_view jwt) const
    {
        const Jws jws(cjose_jws_import(jwt.data(), jwt.size(), nullptr), cjose_jws_release);
        const bool valid = jws && cjose_jws_verify(jws.get(), key.get(), nullptr);
        // The next TLS call on this thread would take what is left in the queue for its own failure.
        ERR_clear_error();
        return valid;
    }
};

SecretJson verifiedClaims(std::string_view jwt, const std::vector<IssuerKey>& keys)
{
    if (!isCompactJws(jwt)) {
        refuseToken("is not a signed JWT");
    }
    const std::size_t first = jwt.find('.');
    const std::size_t last = jwt.rfind('.');
    const auto header = SecretJson::parse(fromBase64(jwt.substr(0, first)), "The access token's header");
    auto claims = SecretJson::parse(fromBase64(jwt.substr(first + 1, last - first - 1)), "The access token");
    if (header.has("crit")) {
        refuseToken("depends on an extension that is not supported");
    }
    const std::string issuer = claims.text("iss");
    const std::string algorithm = header.text("alg");
    if (std::ranges::none_of(keys, [&](const IssuerKey& key) {
            return key.issuer.value_or(issuer) == issuer && key.algorithm == algorithm && key.hasSigned(jwt);
        })) {
        refuseToken("is not signed by a trusted issuer");
    }
    return claims;
}

} // namespace

bool AccessToken::allows(Service service, Function function) const
{
    return ids.contains(service) &&
           std::ranges::any_of(scopes, [&](const std::string& scope) { return scopeGrants(scope, service, function); });
}

const UserId& AccessToken::require(Service service, Function function) const
{
    if (!allows(service, function)) {
        throw Error(ErrorCode::InsufficientScope, "The access token does not allow this.",
                    "Get one with the scope " + scopeOf(service, function) + " and an " + idClaimOf(service) + '.');
    }
    return ids.at(service);
}

std::vector<std::string> scopesFor(std::span<const Service> services)
{
    std::vector<std::string> scopes{"openid"};
    for (const Service service : services) {
        for (const Function function : allFunctions) {
            scopes.push_back(scopeOf(service, function));
        }
    }
    return scopes;
}

std::vector<std::string> grantableScopes(const std::vector<std::string>& asked)
{
    if (asked.empty()) {
        return scopesFor(allServices);
    }
    const auto isKnown = [](const std::string& scope) {
        return scope == "openid" || std::ranges::any_of(allServices, [&scope](Service service) {
                   return std::ranges::any_of(allFunctions,
                                              [&](Function function) { return scopeGrants(scope, service, function); });
               });
    };
    std::vector<std::string> granted;
    for (const std::string& scope : asked) {
        if (isKnown(scope) && std::ranges::count(granted, scope) == 0) {
            granted.push_back(scope);
        }
    }
    return granted;
}

struct TokenSigner::Key {
    crypto::SecretBytes scalar;
    Jwk jwk;
    std::string publicKey;
    std::string id;
};

TokenSigner TokenSigner::generate(crypto::Random& random)
{
    crypto::SecretBytes scalar(tokenKeySize);
    while (!isTokenKey(scalar.reveal())) {
        random.fill(scalar.writable());
    }
    return TokenSigner(std::move(scalar));
}

TokenSigner::TokenSigner(crypto::SecretBytes privateKey)
{
    cjose_jwk_ec_keyspec spec{};
    spec.crv = CJOSE_JWK_EC_P_256;
    spec.d = privateKey.writable().data();
    spec.dlen = privateKey.size();
    const Jwk jwk = isTokenKey(privateKey.reveal()) ? ownedJwk(cjose_jwk_create_EC_spec(&spec, nullptr)) : nullptr;
    if (!jwk) {
        throw Error(ErrorCode::InvalidKey, "The key for signing tokens is not a P-256 private key.");
    }
    SecretJson members = publicMembersOf(jwk);
    const std::string id = thumbprintOf(members);
    const crypto::SecretBytes published = members.setText("kid", id).write(SecretJson::Layout::Compact);
    m_key = std::make_shared<const Key>(Key{std::move(privateKey), jwk, std::string(asText(published.reveal())), id});
}

const crypto::SecretBytes& TokenSigner::privateKey() const
{
    return m_key->scalar;
}

const std::string& TokenSigner::publicKey() const
{
    return m_key->publicKey;
}

const std::string& TokenSigner::keyId() const
{
    return m_key->id;
}

std::string TokenSigner::sign(const AccessToken& token) const
{
    return signClaims(claimsOf(token)
                          .setText("client_id", token.clientId)
                          .setText("scope", joinScopes(token.scopes))
                          .write(SecretJson::Layout::Compact));
}

std::string TokenSigner::signIdToken(const AccessToken& token, Instant signedIn, std::string_view nonce) const
{
    SecretJson claims = claimsOf(token);
    claims.setText("aud", token.clientId).setInteger("auth_time", unixSeconds(signedIn)).setText("acr", passwordAcr);
    if (!nonce.empty()) {
        claims.setText("nonce", nonce);
    }
    return signClaims(claims.write(SecretJson::Layout::Compact));
}

std::string TokenSigner::signClaims(const crypto::SecretBytes& claims) const
{
    const std::unique_ptr<cjose_header_t, decltype(&cjose_header_release)> header(cjose_header_new(nullptr),
                                                                                  cjose_header_release);
    const bool ready = header && cjose_header_set(header.get(), CJOSE_HDR_ALG, CJOSE_HDR_ALG_ES256, nullptr) &&
                       cjose_header_set(header.get(), CJOSE_HDR_KID, keyId().c_str(), nullptr) &&
                       cjose_header_set(header.get(), "typ", "JWT", nullptr);
    const Jws jws(ready ? cjose_jws_sign(m_key->jwk.get(), header.get(), claims.reveal().data(), claims.size(), nullptr)
                        : nullptr,
                  cjose_jws_release);
    const char* compact = nullptr;
    if (!jws || !cjose_jws_export(jws.get(), &compact, nullptr)) {
        throw Error(ErrorCode::Internal, "The access token could not be signed.");
    }
    return compact;
}

struct TokenVerifier::Keys {
    std::vector<IssuerKey> all;
    std::optional<OutsideClaims> outside;
};

TokenVerifier::TokenVerifier(const std::vector<TrustedIssuer>& issuers, const std::optional<OutsideClaims>& outside)
{
    auto keys = std::make_shared<Keys>();
    keys->outside = outside;
    for (const auto& [issuer, publicKey] : issuers) {
        const Jwk key = ownedJwk(cjose_jwk_import(publicKey.data(), publicKey.size(), nullptr));
        keys->all.push_back({issuer, key, algorithmFor(key)});
    }
    m_keys = std::move(keys);
}

AccessToken TokenVerifier::verifySignature(std::string_view jwt) const
{
    const SecretJson claims = verifiedClaims(jwt, m_keys->all);
    return m_keys->outside ? outsideTokenFrom(claims, *m_keys->outside) : tokenFrom(claims);
}

AccessToken TokenVerifier::verify(std::string_view jwt, Instant now) const
{
    AccessToken token;
    try {
        const SecretJson claims = verifiedClaims(jwt, m_keys->all);
        if (claims.has("nbf") && now + leeway < timeClaim(claims, "nbf")) {
            refuseToken("is not valid yet");
        }
        token = m_keys->outside ? outsideTokenFrom(claims, *m_keys->outside) : tokenFrom(claims);
    } catch (const Error& error) {
        throw Error(ErrorCode::Unauthenticated, error.cause(), "Get a new token.");
    }
    if (now >= token.expiresAt + leeway) {
        throw Error(ErrorCode::Expired, "The access token has expired.", "Get a new token.");
    }
    return token;
}

} // namespace muster::documents
