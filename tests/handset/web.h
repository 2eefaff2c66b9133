#pragma once

#include "base/clock.h"
#include "tests/handset/xml.h"
#include "transport/http_message.h"

#include <QJsonObject>
#include <QUrl>

namespace muster::tests::handset {

/// Runs the event loop until the condition holds. Throws `TimedOut`, naming `what`, if it never does.
void await(const std::string& what, const std::function<bool()>& condition);

/// HTTPS as a handset speaks it: through its HTTP proxy once it has one, and then with absolute request targets.
struct Web {
    std::string authorityPem;
    QUrl proxy;

    /// A POST if the body has a type, and otherwise a GET.
    transport::HttpResponse fetch(const std::string& url, const std::string& token = {}, const std::string& type = {},
                                  const std::string& body = {}) const;
};

/// The body of a 200. Throws `Refused` for any other answer.
std::string contentOf(const transport::HttpResponse& response);

/// A public client of the identity management server (TS 33.180 annex B).
class SignIn {
public:
    struct Client {
        std::string authorisationEndpoint;
        std::string tokenEndpoint;
        std::string id;
        std::string redirectUri;
    };

    /// Takes the code flow with PKCE to its end, filling in the form with no browser, and verifies the ID token.
    SignIn(const Web& web, Client client, const std::string& name, const std::string& password, const Clock& clock,
           crypto::Random& random);
    /// Uses the refresh token.
    void renew();

    /// The MCPTT ID in the ID token.
    std::string user;
    std::string accessToken;
    Instant expires;

private:
    QJsonObject askForTokens(const std::string& form);
    QJsonObject verifiedClaims(const QString& idToken) const;

    const Web& m_web;
    Client m_client;
    const Clock& m_clock;
    std::string m_refreshToken;
};

} // namespace muster::tests::handset
