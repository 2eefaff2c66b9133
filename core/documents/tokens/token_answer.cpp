#include "documents/tokens/token_answer.h"

#include "base/attempt.h"
#include "documents/json/secret_json.h"

#include <QByteArray>

#include <iterator>
#include <sstream>

namespace muster::documents {
namespace {

/// RFC 6749 lets an issuer leave the lifetime out. A short guess only costs an early renewal.
constexpr std::chrono::seconds assumedTokenLife = std::chrono::minutes(5);
constexpr std::chrono::seconds longestTokenLife = std::chrono::days(365);

void setUnlessEmpty(SecretJson& json, std::string_view field, std::string_view value)
{
    if (!value.empty()) {
        json.setText(field, value);
    }
}

std::string compactText(const SecretJson& json)
{
    return std::string(asText(json.write(SecretJson::Layout::Compact).reveal()));
}

// Some issuers write the number as text.
std::chrono::seconds lifeIn(const SecretJson& answer)
{
    constexpr std::string_view field = "expires_in";
    if (!answer.has(field)) {
        return assumedTokenLife;
    }
    bool isNumberAsText = false;
    const auto text = attempt([&] { return answer.text(field); });
    const qint64 written = text.ok() ? QByteArray::fromStdString(text.value()).toLongLong(&isNumberAsText) : 0;
    const double seconds = isNumberAsText ? static_cast<double>(written) : answer.number(field);
    return std::chrono::seconds(
        static_cast<std::int64_t>(std::clamp(seconds, 0.0, static_cast<double>(longestTokenLife.count()))));
}

} // namespace

std::string writeIssuerMetadata(const std::string& origin, const std::vector<std::string>& scopes)
{
    SecretJson json;
    json.setText("issuer", origin + issuerPath)
        .setText("authorization_endpoint", origin + authorisationPath)
        .setText("token_endpoint", origin + tokenPath)
        .setText("jwks_uri", origin + jwksPath)
        .setTexts("scopes_supported", scopes)
        .setTexts("response_types_supported", {"code"})
        .setTexts("response_modes_supported", {"query"})
        .setTexts("grant_types_supported", {"authorization_code", "refresh_token", "client_credentials"})
        .setTexts("acr_values_supported", {passwordAcr})
        .setTexts("subject_types_supported", {"public"})
        .setTexts("id_token_signing_alg_values_supported", {"ES256"})
        .setTexts("token_endpoint_auth_methods_supported", {"none", "client_secret_basic", "client_secret_post"})
        .setTexts("code_challenge_methods_supported", {"S256"})
        .setBoolean("request_uri_parameter_supported", false);
    return compactText(json);
}

std::string writeIssuerKeys(std::string_view jwk)
{
    SecretJson key = SecretJson::parse(asBytes(jwk), "The token key");
    key.setText("use", "sig").setText("alg", "ES256");
    return compactText(SecretJson().setObjects("keys", {key}));
}

std::string writeTokenAnswer(const TokenAnswer& answer)
{
    SecretJson json;
    json.setText("access_token", answer.accessToken)
        .setText("token_type", "Bearer")
        .setInteger("expires_in", answer.expiresIn.count());
    setUnlessEmpty(json, "scope", joinScopes(answer.scopes));
    setUnlessEmpty(json, "refresh_token", answer.refreshToken);
    setUnlessEmpty(json, "id_token", answer.idToken);
    return compactText(json);
}

TokenAnswer readTokenAnswer(std::string_view json)
{
    const auto answer = SecretJson::parse(asBytes(json), "The token answer");
    if (qstricmp(answer.text("token_type").c_str(), "Bearer") != 0) {
        throw Error(ErrorCode::Unsupported, "The token that was issued is not a bearer token.");
    }
    return {
        .accessToken = answer.text("access_token"),
        .expiresIn = lifeIn(answer),
        .scopes = splitScopes(answer.textOr("scope")),
        .refreshToken = answer.textOr("refresh_token"),
        .idToken = answer.textOr("id_token"),
    };
}

std::string writeTokenRefusal(const TokenRefusal& refusal)
{
    SecretJson json;
    json.setText("error", refusal.error);
    setUnlessEmpty(json, "error_description", refusal.description);
    return compactText(json);
}

TokenRefusal readTokenRefusal(std::string_view json)
{
    const auto refusal = SecretJson::parse(asBytes(json), "The token refusal");
    return {.error = refusal.text("error"), .description = refusal.textOr("error_description")};
}

std::string joinScopes(const std::vector<std::string>& scopes)
{
    std::string text;
    for (const std::string& scope : scopes) {
        text.append(text.empty() ? "" : " ").append(scope);
    }
    return text;
}

std::vector<std::string> splitScopes(std::string_view text)
{
    std::istringstream words{std::string(text)};
    return {std::istream_iterator<std::string>(words), std::istream_iterator<std::string>()};
}

} // namespace muster::documents
