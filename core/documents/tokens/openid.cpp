#include "documents/tokens/openid.h"

#include "base/attempt.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace muster::documents {
namespace {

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
