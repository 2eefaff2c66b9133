#pragma once

#include "base/clock.h"
#include "documents/files/enrolment.h"
#include "documents/files/server_account.h"
#include "transport/http_client.h"

namespace muster::client {

/// Access tokens by the client credentials grant (RFC 6749 section 4.4), and the HTTP requests that bear them.
///
/// It, and all that is built on it, must live as long as the `HttpClient` can still call back.
class TokenSource {
public:
    using TokenCallback = std::function<void(const Outcome<std::string>&)>;

    TokenSource(transport::HttpClient& http, const Clock& clock, std::string clientId,
                const documents::ClientSecret& secret);
    /// For somebody else's issuer: `issuer` has the token endpoint as its base. It is asked with HTTP Basic and a
    /// scope. If it turns that down, it is asked with the credentials in the form, or without a scope that the account
    /// does not name.
    TokenSource(transport::HttpClient& http, transport::HttpClient& issuer, const Clock& clock,
                const documents::ServerAccount& account);

    /// Every later request for a token has this field in its form.
    void setField(const std::string& name, crypto::SecretBytes value) { m_fields[name] = std::move(value); }

    /// Calls back at once while the last token has a fifth of its life left. Fails with `Unauthenticated` if the
    /// site's own issuer does not know this client, with `Refused`, or as `HttpClient` does.
    void withToken(TokenCallback done);

    /// Sends it with each request for a token: see `evidenceHeader`.
    void showEvidence(std::string evidence) { m_evidence = std::move(evidence); }

    /// After a 401 it fetches another token and sends the request once more.
    void send(transport::HttpRequest request, transport::HttpClient::ResponseCallback done);

private:
    /// How a request for a token is put.
    struct Manner {
        bool usesBasic = false;
        std::string scope;
    };

    /// `earlier` is why the issuer turned down the manner before.
    void fetch(const Manner& manner, const std::optional<Error>& earlier);
    transport::HttpRequest requestIn(const Manner& manner) const;
    std::optional<Manner> mannerAfter(const Manner& manner, const transport::HttpResponse& response) const;
    Error refusalIn(const transport::HttpResponse& response) const;
    std::string take(const transport::HttpResponse& response, Instant askedAt);
    void sendBearing(transport::HttpRequest request, transport::HttpClient::ResponseCallback done);

    transport::HttpClient& m_http;
    transport::HttpClient& m_issuer;
    const Clock& m_clock;
    std::string m_clientId;
    crypto::SecretBytes m_secret;
    std::map<std::string, crypto::SecretBytes> m_fields;
    /// Empty for the site's own issuer.
    std::string m_issuerUrl;
    /// The one that last worked.
    Manner m_manner;
    bool m_needsScope = false;
    std::string m_evidence;
    std::string m_token;
    Instant m_renewAt;
    std::vector<TokenCallback> m_waiting;
};

/// "status 403", and then in quotes whatever reason the server gives: an OAuth error, a KMS error or plain text.
QString describeRefusal(const transport::HttpResponse& response);

} // namespace muster::client
