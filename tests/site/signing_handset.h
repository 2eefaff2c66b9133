#pragma once

#include "api/requests/node_requests.h"
#include "api/requests/operator_requests.h"
#include "api/requests/sign_in_requests.h"
#include "documents/json/json_parts.h"
#include "documents/kms/kms_response.h"
#include "documents/tokens/openid.h"
#include "tests/site/bare_client.h"

#include <QFile>
#include <QRegularExpression>

namespace muster::tests {

inline constexpr const char* appRedirect = "org.example.ptt:/signed-in";
inline constexpr const char* goodPassword = "ladder truck nine";
/// RFC 7636 appendix B.
inline constexpr const char* pkceVerifier = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
inline constexpr const char* pkceChallenge = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

inline QByteArray wholeFile(const QString& path)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

inline transport::Form sentBackIn(const transport::HttpResponse& response)
{
    const std::string location = response.headers.value("Location");
    return transport::decodeForm(location.substr(location.find('?') + 1));
}

/// Its users engine1 and medic4 have no radio, and only the first has a password.
class IssuerSite : public TestSite {
public:
    explicit IssuerSite(const QString& databaseUrl = {}) : TestSite({}, 1, domain, databaseUrl)
    {
        ask(api::UserCreate{.id = "engine1"});
        ask(api::UserCreate{.id = "medic4"});
        ask(api::RedirectAdd{appRedirect});
        setPassword("engine1", goodPassword);
    }

    api::Report setPassword(const QString& user, std::string_view password)
    {
        return ask(api::UserPassword{user, {{api::newPasswordFile, asBytes(password)}}});
    }

    documents::TransportKeys exportKeys(const QString& user, bool renew = false)
    {
        return documents::transportKeysFrom(documents::SecretJson::parse(
            ask(api::TransportKeysExport{user, renew}).files.at(0).reveal(), "The exported file"));
    }

    std::string url(bool ofThisNode = true)
    {
        const QList<api::NodeView> nodes = ask(api::NodeList{});
        return std::ranges::find(nodes, ofThisNode, &api::NodeView::answering)->url.toStdString();
    }
};

/// What a handset does over HTTPS, one step at a time.
class SigningHandset {
public:
    explicit SigningHandset(IssuerSite& site, bool atThisNode = true) : m_site(site), m_url(site.url(atThisNode)) {}

    transport::Form request{{"response_type", "code"},
                            {"client_id", "ptt-app"},
                            {"scope", "openid 3gpp:mc:ptt_service 3gpp:mc:ptt_key_management_service"},
                            {"redirect_uri", appRedirect},
                            {"state", "a&b \"c\""},
                            {"nonce", "n-0S6"},
                            {"acr_values", "3gpp:acr:password"},
                            {"code_challenge", pkceChallenge},
                            {"code_challenge_method", "S256"}};

    transport::HttpResponse send(const transport::HttpRequest& message)
    {
        transport::HttpClient http(m_network, m_mailbox.sender(), transport::Url::parse(m_url),
                                   transport::Trust(wholeFile(m_site.folder() + "/ca.pem").toStdString()));
        return outcomeOf<transport::HttpResponse>([&](auto done) { http.send(message, std::move(done)); }).value();
    }
    transport::HttpResponse post(const std::string& target, const transport::Form& form)
    {
        return send({.method = "POST", .target = target, .body = transport::encodeForm(form)});
    }

    transport::HttpResponse openForm() { return send({.target = "/idms/authorize?" + transport::encodeForm(request)}); }
    transport::HttpResponse fillIn(const transport::HttpResponse& form, const std::string& user,
                                   const std::string& password)
    {
        const QString action =
            QRegularExpression("action=\"([^\"]+)\"").match(QString::fromStdString(form.body)).captured(1);
        return post(action.toStdString().substr(m_url.size()), {{"user", user}, {"password", password}});
    }
    transport::HttpResponse tryPassword(const std::string& user, const std::string& password)
    {
        return fillIn(openForm(), user, password);
    }
    std::string code(const std::string& password = goodPassword)
    {
        return sentBackIn(tryPassword("engine1", password)).at("code");
    }

    transport::HttpResponse redeem(const std::string& given, transport::Form form = {})
    {
        form.merge(transport::Form{{"grant_type", "authorization_code"},
                                   {"code", given},
                                   {"client_id", "ptt-app"},
                                   {"redirect_uri", appRedirect},
                                   {"code_verifier", pkceVerifier}});
        return post("/idms/token", form);
    }
    documents::TokenAnswer signIn(const std::string& password = goodPassword)
    {
        return documents::readTokenAnswer(redeem(code(password)).body);
    }
    transport::HttpResponse refresh(const documents::TokenAnswer& tokens, const std::string& scope = {})
    {
        return post("/idms/token",
                    {{"grant_type", "refresh_token"}, {"refresh_token", tokens.refreshToken}, {"scope", scope}});
    }

    documents::KmsEnvelope envelope(const std::string& clientId = {}) const
    {
        return {"sip:engine1@example.org", "kms.example.org", m_site.clock().now(), m_url + keyProv, clientId};
    }
    transport::HttpResponse askKms(const std::string& token, const std::string& body = {},
                                   const std::string& target = keyProv)
    {
        transport::HttpRequest message{.method = "POST", .target = target, .body = body};
        transport::setBearerToken(message, token);
        return send(message);
    }
    transport::HttpResponse askKms(const std::string& token, const documents::TransportKeys& keys,
                                   const std::string& clientId = {})
    {
        return askKms(token, documents::writeKmsRequest(envelope(clientId), &keys));
    }

private:
    static constexpr const char* keyProv = "/keymanagement/identity/v1/keyprov";

    IssuerSite& m_site;
    std::string m_url;
    platform::Mailbox m_mailbox;
    transport::Network m_network;
};

} // namespace muster::tests
