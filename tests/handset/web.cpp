#include "tests/handset/web.h"

#include "crypto/hash.h"
#include "transport/url.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QSslConfiguration>
#include <QSslSocket>
#include <QTest>

#include <libxml/HTMLparser.h>
#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/evp.h>
#include <openssl/param_build.h>

namespace muster::tests::handset {
namespace {

constexpr const char* formType = "application/x-www-form-urlencoded";

QJsonObject jsonIn(std::string_view text)
{
    return QJsonDocument::fromJson(QByteArrayView(text).toByteArray()).object();
}

Bytes octetsIn(const QJsonValue& base64)
{
    return fromBase64(base64.toString().toStdString());
}

BIGNUM* numberOf(ByteView octets)
{
    return BN_bin2bn(octets.data(), static_cast<int>(octets.size()), nullptr);
}

std::shared_ptr<EVP_PKEY> publicKeyOf(const QJsonObject& jwk)
{
    const std::shared_ptr<OSSL_PARAM_BLD> builder(OSSL_PARAM_BLD_new(), OSSL_PARAM_BLD_free);
    const std::shared_ptr<BIGNUM> modulus(numberOf(octetsIn(jwk["n"])), BN_free);
    const std::shared_ptr<BIGNUM> exponent(numberOf(octetsIn(jwk["e"])), BN_free);
    Bytes point{4};
    append(point, octetsIn(jwk["x"]));
    append(point, octetsIn(jwk["y"]));
    if (jwk["kty"] == "RSA") {
        OSSL_PARAM_BLD_push_BN(builder.get(), OSSL_PKEY_PARAM_RSA_N, modulus.get());
        OSSL_PARAM_BLD_push_BN(builder.get(), OSSL_PKEY_PARAM_RSA_E, exponent.get());
    } else {
        OSSL_PARAM_BLD_push_utf8_string(builder.get(), OSSL_PKEY_PARAM_GROUP_NAME, "P-256", 0);
        OSSL_PARAM_BLD_push_octet_string(builder.get(), OSSL_PKEY_PARAM_PUB_KEY, point.data(), point.size());
    }
    const std::shared_ptr<OSSL_PARAM> parameters(OSSL_PARAM_BLD_to_param(builder.get()), OSSL_PARAM_free);
    const std::shared_ptr<EVP_PKEY_CTX> context(
        EVP_PKEY_CTX_new_from_name(nullptr, qPrintable(jwk["kty"].toString()), nullptr), EVP_PKEY_CTX_free);
    EVP_PKEY* key = nullptr;
    require(EVP_PKEY_fromdata_init(context.get()) == 1 &&
                EVP_PKEY_fromdata(context.get(), &key, EVP_PKEY_PUBLIC_KEY, parameters.get()) == 1,
            "A key in the JWKS cannot be read.");
    return {key, EVP_PKEY_free};
}

/// JWS writes an ECDSA signature as r and s, and OpenSSL takes DER.
Bytes derOf(ByteView signature)
{
    require(signature.size() == 64, "An ES256 signature has 64 octets.");
    const std::shared_ptr<ECDSA_SIG> pair(ECDSA_SIG_new(), ECDSA_SIG_free);
    ECDSA_SIG_set0(pair.get(), numberOf(signature.first(32)), numberOf(signature.last(32)));
    Bytes der(static_cast<std::size_t>(i2d_ECDSA_SIG(pair.get(), nullptr)));
    std::uint8_t* end = der.data();
    i2d_ECDSA_SIG(pair.get(), &end);
    return der;
}

bool isSignedBy(const QString& token, const QJsonObject& jwk)
{
    const QJsonObject header = jsonIn(asText(octetsIn(token.section(u'.', 0, 0))));
    const bool isRsa = jwk["kty"] == "RSA";
    if (header["kid"] != jwk["kid"] || header["alg"] != (isRsa ? "RS256" : "ES256")) {
        return false;
    }
    const Bytes written = octetsIn(token.section(u'.', 2));
    const Bytes signature = isRsa ? written : derOf(written);
    const Bytes covered = copyOf(asBytes(token.section(u'.', 0, 1).toStdString()));
    const std::shared_ptr<EVP_MD_CTX> context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
    return EVP_DigestVerifyInit(context.get(), nullptr, EVP_sha256(), nullptr, publicKeyOf(jwk).get()) == 1 &&
           EVP_DigestVerify(context.get(), signature.data(), signature.size(), covered.data(), covered.size()) == 1;
}

/// Where the page's form for `user` and `password` is posted to.
QUrl actionOfForm(const std::string& page)
{
    const std::shared_ptr<xmlDoc> html(htmlReadMemory(page.data(), static_cast<int>(page.size()), nullptr, "UTF-8",
                                                      HTML_PARSE_NOERROR | HTML_PARSE_NONET),
                                       xmlFreeDoc);
    return QString::fromStdString(
        Xml(html).text("//form[.//input/@name = 'user' and .//input/@name = 'password']/@action"));
}

} // namespace

void await(const std::string& what, const std::function<bool()>& condition)
{
    if (!QTest::qWaitFor(condition, 60'000)) {
        throw Error(ErrorCode::TimedOut, "Waited in vain until " + what + '.');
    }
}

transport::HttpResponse Web::fetch(const std::string& url, const std::string& token, const std::string& type,
                                   const std::string& body) const
{
    const QUrl origin(QString::fromStdString(url));
    const QUrl& server = proxy.isEmpty() ? origin : proxy;
    require(origin.scheme() == "https" && server.scheme() == "https", "This is not reached by HTTPS: " + url);
    const std::string target =
        proxy.isEmpty() ? origin.toEncoded(QUrl::RemoveScheme | QUrl::RemoveAuthority).toStdString() : url;
    std::string request = (type.empty() ? "GET " : "POST ") + target +
                          " HTTP/1.1\r\nHost: " + origin.authority().toStdString() + "\r\nConnection: close\r\n";
    if (!token.empty()) {
        request += "Authorization: Bearer " + token + "\r\n";
    }
    if (!type.empty()) {
        request += "Content-Type: " + type + "\r\nContent-Length: " + std::to_string(body.size()) + "\r\n";
    }

    QSslSocket socket;
    QSslConfiguration tls = socket.sslConfiguration();
    tls.setCaCertificates(QSslCertificate::fromData(QByteArray::fromStdString(authorityPem)));
    socket.setSslConfiguration(tls);
    socket.connectToHostEncrypted(server.host(), static_cast<quint16>(server.port(443)));
    socket.write(QByteArray::fromStdString(request + "\r\n" + body));
    await(url + " is answered", [&] { return socket.state() == QAbstractSocket::UnconnectedState; });

    const QByteArray wire = socket.readAll();
    const qsizetype headSize = wire.indexOf("\r\n\r\n");
    require(wire.startsWith("HTTP/1.1 ") && headSize > 0, url + ": " + socket.errorString().toStdString());
    transport::HttpResponse response{.status = wire.mid(9, 3).toInt(), .body = wire.mid(headSize + 4).toStdString()};
    for (const QString& line : QString::fromUtf8(wire.left(headSize)).split("\r\n").mid(1)) {
        response.headers.add(line.section(u':', 0, 0).toStdString(), line.section(u':', 1).trimmed().toStdString());
    }
    return response;
}

std::string contentOf(const transport::HttpResponse& response)
{
    require(response.status == 200, "HTTP " + std::to_string(response.status) + ": " + response.body);
    return response.body;
}

SignIn::SignIn(const Web& web, Client client, const std::string& name, const std::string& password, const Clock& clock,
               crypto::Random& random)
    : m_web(web), m_client(std::move(client)), m_clock(clock)
{
    const std::string verifier = toHex(random.bytes(32));
    const std::string state = toHex(random.bytes(8));
    const std::string nonce = toHex(random.bytes(8));
    const QByteArray challenge = QByteArrayView(crypto::sha256(asBytes(verifier)))
                                     .toByteArray()
                                     .toBase64(QByteArray::Base64UrlEncoding | QByteArray::OmitTrailingEquals);
    const std::string page =
        m_client.authorisationEndpoint + '?' +
        transport::encodeForm({{"response_type", "code"},
                               {"client_id", m_client.id},
                               {"scope", "openid 3gpp:mc:ptt_service 3gpp:mc:ptt_key_management_service "
                                         "3gpp:mc:ptt_config_management_service 3gpp:mc:ptt_group_management_service"},
                               {"redirect_uri", m_client.redirectUri},
                               {"state", state},
                               {"nonce", nonce},
                               {"acr_values", "3gpp:acr:password"},
                               {"code_challenge", challenge.toStdString()},
                               {"code_challenge_method", "S256"}});
    const QUrl action = QUrl(QString::fromStdString(page)).resolved(actionOfForm(contentOf(web.fetch(page))));
    const transport::HttpResponse posted = web.fetch(action.toEncoded().toStdString(), {}, formType,
                                                     transport::encodeForm({{"user", name}, {"password", password}}));
    const std::string location = posted.headers.value("Location");
    require(posted.status == 302 && location.starts_with(m_client.redirectUri + '?'),
            "The sign-in was answered " + std::to_string(posted.status) + ": " + posted.body);
    transport::Form answer = transport::decodeForm(location.substr(m_client.redirectUri.size() + 1));
    require(answer["state"] == state, "The state has not come back: " + location);

    const QJsonObject tokens = askForTokens(transport::encodeForm({{"grant_type", "authorization_code"},
                                                                   {"code", answer["code"]},
                                                                   {"client_id", m_client.id},
                                                                   {"redirect_uri", m_client.redirectUri},
                                                                   {"code_verifier", verifier}}));
    const QJsonObject claims = verifiedClaims(tokens["id_token"].toString());
    require(claims["nonce"].toString().toStdString() == nonce, "The nonce has not come back.");
    user = claims["mcptt_id"].toString().toStdString();
}

void SignIn::renew()
{
    askForTokens(transport::encodeForm({{"grant_type", "refresh_token"}, {"refresh_token", m_refreshToken}}));
}

QJsonObject SignIn::askForTokens(const std::string& form)
{
    const transport::HttpResponse response = m_web.fetch(m_client.tokenEndpoint, {}, formType, form);
    QJsonObject tokens = jsonIn(response.body);
    if (response.status == 400 && tokens.value("error") == "invalid_grant") {
        throw Error(ErrorCode::Unauthenticated, response.body);
    }
    require(tokens.value("token_type") == "Bearer" && response.headers.value("Cache-Control") == "no-store",
            "This is no token response: " + contentOf(response));
    accessToken = tokens.value("access_token").toString().toStdString();
    expires = m_clock.now() + std::chrono::seconds(tokens.value("expires_in").toInt());
    m_refreshToken = tokens.value("refresh_token").toString(QString::fromStdString(m_refreshToken)).toStdString();
    return tokens;
}

QJsonObject SignIn::verifiedClaims(const QString& idToken) const
{
    QJsonObject claims = jsonIn(asText(octetsIn(idToken.section(u'.', 1, 1))));
    const auto text = [](const QJsonObject& object, const char* name) { return object[name].toString().toStdString(); };
    const std::string issuer = text(claims, "iss");
    require(m_client.tokenEndpoint.starts_with(issuer + '/'), "The ID token is of the foreign issuer " + issuer + '.');
    const QJsonObject discovery = jsonIn(contentOf(m_web.fetch(issuer + "/.well-known/openid-configuration")));
    require(text(discovery, "issuer") == issuer && text(discovery, "token_endpoint") == m_client.tokenEndpoint,
            "The discovery document is of another issuer.");
    const QJsonArray keys = jsonIn(contentOf(m_web.fetch(text(discovery, "jwks_uri")))).value("keys").toArray();
    require(std::any_of(keys.begin(), keys.end(),
                        [&](const QJsonValue& key) { return isSignedBy(idToken, key.toObject()); }),
            "No key in the JWKS has signed the ID token.");
    require(text(claims, "aud") == m_client.id && !text(claims, "sub").empty() && claims.contains("iat") &&
                claims.value("exp").toInteger() > unixSeconds(m_clock.now()),
            "The ID token is not for this client and this time.");
    return claims;
}

} // namespace muster::tests::handset
