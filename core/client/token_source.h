#pragma once

#include "base/clock.h"
#include "documents/files/enrolment.h"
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
    /// For an issuer at another place: `issuer` has the token endpoint as its base.
    TokenSource(transport::HttpClient& http, transport::HttpClient& issuer, const Clock& clock, std::string clientId,
                crypto::SecretBytes secret);

    /// Calls back at once while the last token has a fifth of its life left. Fails with `Unauthenticated` if the
    /// issuer does not know this client, with `Refused`, or as `HttpClient` does.
    void withToken(TokenCallback done);

    /// After a 401 it fetches another token and sends the request once more.
    void send(transport::HttpRequest request, transport::HttpClient::ResponseCallback done);

private:
    void fetch();
    std::string take(const transport::HttpResponse& response, Instant askedAt);
    void sendBearing(transport::HttpRequest request, transport::HttpClient::ResponseCallback done);

    transport::HttpClient& m_http;
    transport::HttpClient& m_issuer;
    const Clock& m_clock;
    std::string m_clientId;
    crypto::SecretBytes m_secret;
    std::string m_token;
    Instant m_renewAt;
    std::vector<TokenCallback> m_waiting;
};

} // namespace muster::client
