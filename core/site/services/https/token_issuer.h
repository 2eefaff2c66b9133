#pragma once

#include "documents/tokens/access_token.h"
#include "site/ledger/ledger.h"
#include "transport/http_message.h"

namespace muster::site {

class IdentityProvider;

/// Who stands behind a valid access token. Good until the state changes.
struct Bearer {
    /// Null for a token of the outside identity provider, which names only the user.
    const Radio* radio;
    const User& user;
    documents::AccessToken token;

    bool mayBeOf(const Radio& other) const
    {
        return radio != nullptr ? radio->number == other.number : !other.isEnrolled() && other.user == user.id;
    }
};

/// Gives enrolled radios access tokens (RFC 6749 section 4.4, TS 33.180 annex B), and checks them for every service.
class TokenIssuer {
public:
    TokenIssuer(const Ledger& ledger, IdentityProvider& outside);

    transport::HttpResponse serve(const transport::HttpRequest& request) const;

    /// Checks signature and expiry, and that the radio is still enrolled, for that user and those IDs. Throws
    /// `Unauthenticated` or `Expired`, and for an outside token as `IdentityProvider` does.
    Bearer bearerOf(std::string_view jwt) const;
    Bearer bearerOf(const transport::HttpRequest& request) const;

private:
    const Radio* authenticate(const std::string& clientId, const std::string& secretInHex) const;

    const Ledger& m_ledger;
    IdentityProvider& m_outside;
    documents::TokenSigner m_signer;
    documents::TokenVerifier m_verifier;
};

} // namespace muster::site
