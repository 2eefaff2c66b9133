#include "client/token_source.h"

#include "base/attempt.h"
#include "documents/tokens/token_answer.h"

namespace muster::client {

using transport::HttpClient;
using transport::HttpRequest;
using transport::HttpResponse;

TokenSource::TokenSource(HttpClient& http, const Clock& clock, std::string clientId,
                         const documents::ClientSecret& secret)
    : TokenSource(http, http, clock, std::move(clientId), crypto::SecretBytes::adopt(toHex(secret.reveal())))
{
}

TokenSource::TokenSource(HttpClient& http, HttpClient& issuer, const Clock& clock, std::string clientId,
                         crypto::SecretBytes secret)
    : m_http(http), m_issuer(issuer), m_clock(clock), m_clientId(std::move(clientId)), m_secret(std::move(secret))
{
}

void TokenSource::withToken(TokenCallback done)
{
    if (!m_token.empty() && m_clock.now() < m_renewAt) {
        done(m_token);
        return;
    }
    m_waiting.push_back(std::move(done));
    if (m_waiting.size() == 1) {
        fetch();
    }
}

void TokenSource::fetch()
{
    HttpRequest request{.method = "POST",
                        .target = &m_issuer == &m_http ? documents::tokenPath : "",
                        .headers = {{"Content-Type", "application/x-www-form-urlencoded"}},
                        .body = transport::encodeForm({{"grant_type", "client_credentials"},
                                                       {"client_id", m_clientId},
                                                       {"client_secret", std::string(asText(m_secret.reveal()))}})};
    m_issuer.send(std::move(request), [this, askedAt = m_clock.now()](const Outcome<HttpResponse>& response) {
        const Outcome<std::string> token = attempt([&] { return take(response.value(), askedAt); });
        for (const TokenCallback& done : std::exchange(m_waiting, {})) {
            done(token);
        }
    });
}

std::string TokenSource::take(const HttpResponse& response, Instant askedAt)
{
    if (response.status == 401) {
        throw Error(ErrorCode::Unauthenticated, "The site no longer accepts this enrolment.",
                    "Ask the site's administrator for a new enrolment file.");
    }
    if (!response.isSuccess()) {
        const auto refusal = attempt([&] { return documents::readTokenRefusal(response.body); });
        const std::string detail = refusal.ok() ? refusal.value().error : "status " + std::to_string(response.status);
        fail(ErrorCode::Refused, QString("The site refused a token: %1.").arg(quoted(QString::fromStdString(detail))));
    }
    const documents::TokenAnswer answer = documents::readTokenAnswer(response.body);
    // Refuses now what could not stand in a header later.
    HttpRequest probe;
    transport::setBearerToken(probe, answer.accessToken);

    m_token = answer.accessToken;
    m_renewAt = askedAt + std::min<std::chrono::seconds>(answer.expiresIn, std::chrono::days(1)) * 4 / 5;
    return m_token;
}

void TokenSource::send(HttpRequest request, HttpClient::ResponseCallback done)
{
    auto onResponse = [this, request, done = std::move(done)](const Outcome<HttpResponse>& response) {
        if (response.ok() && response.value().status == 401) {
            m_token.clear();
            sendBearing(request, done);
        } else {
            done(response);
        }
    };
    sendBearing(std::move(request), std::move(onResponse));
}

void TokenSource::sendBearing(HttpRequest request, HttpClient::ResponseCallback done)
{
    withToken([this, request = std::move(request), done = std::move(done)](const Outcome<std::string>& token) mutable {
        try {
            transport::setBearerToken(request, token.value());
            m_http.send(std::move(request), done);
        } catch (const Error& error) {
            done(error);
        }
    });
}

} // namespace muster::client
