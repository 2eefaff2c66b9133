#pragma once

#include "documents/tokens/access_token.h"
#include "documents/tokens/openid.h"
#include "site/ledger/ledger.h"
#include "site/rules/kms/keys_edition.h"
#include "transport/http_message.h"
#include "transport/url.h"

namespace muster::site {

class IdentityProvider;

/// Who stands behind a valid access token. Good until the state changes.
struct Bearer {
    /// Null unless the radio is enrolled. Any other token names only the user.
    const Radio* radio;
    const User& user;
    documents::AccessToken token;
    Credential credential = Credential::Enrolment;
    /// The ID of the `UserSignIn`. Empty unless the credential is `SiteIssuer`.
    QString signIn;
};

/// The client ID of the device that the token is known to be on; or empty.
QString deviceOf(const SiteState& state, const Bearer& bearer);

/// The site as the client addressed it: `https://`, a host and perhaps a port. A site has as many as it has names and
/// nodes, and its issuer goes by each, since a client takes only the name that it discovered it from.
std::string siteUrlIn(const Ledger& ledger, const transport::HttpRequest& request);

/// The site's issuer (TS 33.180 annex B), all but its `SignInPage`. It gives tokens to enrolled radios and to users
/// who have signed in, and checks them for every service.
class TokenIssuer : public QObject {
public:
    TokenIssuer(Ledger& ledger, IdentityProvider& outside);

    /// The token endpoint, discovery and the JWKS.
    static bool isFor(const transport::HttpRequest& request);
    transport::HttpResponse serve(const transport::HttpRequest& request) const;

    /// Checks signature and expiry, and that the enrolment or the sign-in still holds, for that user and those IDs.
    /// Throws `Unauthenticated` or `Expired`, and for an outside token as `IdentityProvider` does.
    Bearer bearerOf(std::string_view jwt) const;
    Bearer bearerOf(const transport::HttpRequest& request) const;

    /// Puts on record that `bearerOf` refused the request, if the signature of its token says whose it is.
    void noteRefusedToken(const transport::HttpRequest& request, StartUpStep step, const Error& error) const;

private:
    transport::HttpResponse grant(const transport::HttpRequest& request) const;
    transport::HttpResponse grantToRadio(transport::Form& form, const transport::HttpRequest& request) const;
    transport::HttpResponse grantToUser(transport::Form& form, const std::string& origin, bool isCode) const;
    documents::AccessToken tokenFor(const User& user, const std::string& origin, const QString& client,
                                    const std::vector<std::string>& scopes) const;
    const Radio* authenticate(const std::string& clientId, const std::string& secretInHex) const;
    Bearer bearerOfOwn(documents::AccessToken token) const;
    void followKey();

    Ledger& m_ledger;
    IdentityProvider& m_outside;
    KeysEdition m_keysEdition;
    documents::TokenSigner m_signer;
    documents::TokenVerifier m_verifier;
};

} // namespace muster::site
