#include "documents/tokens/token_answer.h"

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

} // namespace

std::string writeTokenAnswer(const TokenAnswer& answer)
{
    SecretJson json;
    json.setText("access_token", answer.accessToken)
        .setText("token_type", "Bearer")
        .setInteger("expires_in", answer.expiresIn.count());
    setUnlessEmpty(json, "scope", joinScopes(answer.scopes));
    return compactText(json);
}

TokenAnswer readTokenAnswer(std::string_view json)
{
    const auto answer = SecretJson::parse(asBytes(json), "The token answer");
    if (qstricmp(answer.text("token_type").c_str(), "Bearer") != 0) {
        throw Error(ErrorCode::Unsupported, "The token that was issued is not a bearer token.");
    }
    const auto life = answer.has("expires_in") ? std::chrono::seconds(answer.integer("expires_in")) : assumedTokenLife;
    return {
        .accessToken = answer.text("access_token"),
        .expiresIn = std::clamp(life, std::chrono::seconds(0), longestTokenLife),
        .scopes = splitScopes(answer.textOr("scope")),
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
