#include "documents/tokens/openid.h"

#include "base/attempt.h"
#include "documents/json/secret_json.h"

#include <QByteArray>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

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

constexpr auto base64Url = QByteArray::Base64UrlEncoding | QByteArray::OmitTrailingEquals;
constexpr qsizetype mostPublishedKeys = 32;

QJsonValue publishedJson(std::string_view text)
{
    return QJsonDocument::fromJson(QByteArrayView(text).toByteArray()).object();
}

// Glewlwyd drops a coordinate's leading zeros, against RFC 7518 section 6.2.1.2.
QString wholeCoordinate(const QJsonValue& text)
{
    constexpr qsizetype size = 32;
    return QByteArray::fromBase64(text.toString().toLatin1(), base64Url).rightJustified(size, '\0').toBase64(base64Url);
}

std::string publicJwkOf(const QJsonValue& key)
{
    const QJsonObject members = key["kty"] == "EC" ? QJsonObject{{"kty", "EC"},
                                                                 {"crv", key["crv"]},
                                                                 {"x", wholeCoordinate(key["x"])},
                                                                 {"y", wholeCoordinate(key["y"])}}
                                                   : QJsonObject{{"kty", key["kty"]}, {"n", key["n"]}, {"e", key["e"]}};
    return QJsonDocument(members).toJson(QJsonDocument::Compact).toStdString();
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

Discovery readDiscovery(std::string_view json)
{
    const QJsonValue document = publishedJson(json);
    Discovery discovery{document["issuer"].toString().toStdString(), document["jwks_uri"].toString().toStdString(),
                        document["authorization_endpoint"].toString().toStdString(),
                        document["token_endpoint"].toString().toStdString()};
    if (discovery.issuer.empty() || discovery.jwksUrl.empty()) {
        throw Error(ErrorCode::Malformed, "That is no discovery document: it lacks issuer or jwks_uri.");
    }
    return discovery;
}

std::vector<PublishedKey> readJwks(std::string_view json)
{
    const QJsonValue keys = publishedJson(json)["keys"];
    if (!keys.isArray()) {
        throw Error(ErrorCode::Malformed, "That is no set of keys: it lacks the list keys.");
    }
    std::vector<PublishedKey> usable;
    for (const QJsonArray all = keys.toArray(); const QJsonValue key : all) {
        const PublishedKey published{key["kid"].toString().toStdString(), publicJwkOf(key)};
        if (key["use"].toString("sig") == "sig" && std::ssize(usable) < mostPublishedKeys &&
            attempt([&] { return TokenVerifier({{"", published.jwk}}); }).ok()) {
            usable.push_back(published);
        }
    }
    return usable;
}

TokenOrigin originOf(std::string_view jwt)
{
    const QByteArrayList parts = QByteArrayView(jwt.substr(0, TokenVerifier::longestToken)).toByteArray().split('.');
    const auto member = [&parts](int part, const char* name) {
        return publishedJson(QByteArray::fromBase64(parts.value(part), base64Url).toStdString())[name]
            .toString()
            .toStdString();
    };
    return {member(1, "iss"), member(0, "kid")};
}

} // namespace muster::documents
