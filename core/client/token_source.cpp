#include "client/token_source.h"

#include "base/attempt.h"
#include "client/feature_tags.h"
#include "documents/kms/kms_response.h"
#include "documents/tokens/openid.h"
#include "mikey/i_message.h"

namespace muster::client {

using transport::HttpClient;
using transport::HttpRequest;
using transport::HttpResponse;

namespace {

constexpr qsizetype longestReason = 300;

std::string oauthErrorIn(const HttpResponse& response)
{
    const auto refusal = attempt([&] { return documents::readTokenRefusal(response.body); });
    return refusal.ok() ? refusal.value().error : "";
}

bool turnsDownCredentials(const HttpResponse& response)
{
    const std::string error = oauthErrorIn(response);
    return response.status == 401 || error == "invalid_client" || error == "invalid_request" ||
           (error.empty() && (response.status == 400 || response.status == 403));
}

std::string statedReasonIn(const HttpResponse& response)
{
    if (const auto refusal = attempt([&] { return documents::readTokenRefusal(response.body); }); refusal.ok()) {
        const auto& [error, description] = refusal.value();
        return description.empty() ? error : error + ": " + description;
    }
    if (const std::optional<documents::KmsFailure> failure = documents::readKmsError(response.body)) {
        return failure->message;
    }
    // Markup is never quoted in an error: a web page says little in its first lines, and XML may hold keys.
    const bool isMarkup = response.body.find("</") != std::string::npos;
    return response.body.empty() || isMarkup ? response.headers.value("WWW-Authenticate") : response.body;
}

} // namespace

QString describeRefusal(const HttpResponse& response)
{
    const QString reason = QString::fromStdString(statedReasonIn(response)).simplified();
    const QString status = QString("status %1").arg(response.status);
    return reason.isEmpty()
               ? status
               : status + ": " + u'"' +
                     QString::fromStdString(mikey::printableText(asBytes(reason.left(longestReason).toStdString()))) +
                     u'"';
}

TokenSource::TokenSource(HttpClient& http, const Clock& clock, std::string clientId,
                         const documents::ClientSecret& secret)
    : m_http(http),
      m_issuer(http),
      m_clock(clock),
      m_clientId(std::move(clientId)),
      m_secret(crypto::SecretBytes::adopt(toHex(secret.reveal())))
{
}

TokenSource::TokenSource(HttpClient& http, HttpClient& issuer, const Clock& clock,
                         const documents::ServerAccount& account)
    : m_http(http),
      m_issuer(issuer),
      m_clock(clock),
      m_clientId(account.clientId),
      m_secret(account.clientSecret),
      m_issuerUrl(account.tokenUrl),
      m_manner{true, account.scope.value_or(account.standardScope())},
      m_needsScope(account.scope.has_value())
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
        fetch(m_manner, std::nullopt);
    }
}

void TokenSource::fetch(const Manner& manner, const std::optional<Error>& earlier)
{
    const auto receive = [this, manner, earlier, askedAt = m_clock.now()](const Outcome<HttpResponse>& response) {
        std::optional<Error> refusal;
        if (response.ok() && !response.value().isSuccess()) {
            // If the issuer refuses the retry too, its first refusal is the more telling one to report.
            refusal = earlier && turnsDownCredentials(response.value()) ? *earlier : refusalIn(response.value());
            if (const std::optional<Manner> next = mannerAfter(manner, response.value())) {
                fetch(*next, refusal);
                return;
            }
        }
        const Outcome<std::string> token =
            refusal ? Outcome<std::string>(*refusal) : attempt([&] { return take(response.value(), askedAt); });
        if (token.ok()) {
            m_manner = manner;
        }
        for (const TokenCallback& done : std::exchange(m_waiting, {})) {
            done(token);
        }
    };
    m_issuer.send(requestIn(manner), receive);
}

HttpRequest TokenSource::requestIn(const Manner& manner) const
{
    HttpRequest request{.method = "POST",
                        .target = m_issuerUrl.empty() ? documents::tokenPath : "",
                        .headers = {{"Content-Type", "application/x-www-form-urlencoded"}}};
    if (!m_evidence.empty()) {
        request.headers.add(evidenceHeader, m_evidence);
    }
    transport::Form form{{"grant_type", "client_credentials"}};
    const std::string_view secret = asText(m_secret.reveal());
    if (manner.usesBasic) {
        // RFC 6749 section 2.3.1 has both values form-encoded first.
        const std::string pair = transport::percentEncode(m_clientId) + ':' + transport::percentEncode(secret);
        request.headers.add("Authorization", "Basic " + toBase64(asBytes(pair)));
    } else {
        form["client_id"] = m_clientId;
        form["client_secret"] = secret;
    }
    if (!manner.scope.empty()) {
        form["scope"] = manner.scope;
    }
    for (const auto& [name, value] : m_fields) {
        form[name] = asText(value.reveal());
    }
    request.body = transport::encodeForm(form);
    return request;
}

std::optional<TokenSource::Manner> TokenSource::mannerAfter(const Manner& manner, const HttpResponse& response) const
{
    if (manner.usesBasic && turnsDownCredentials(response)) {
        return Manner{false, manner.scope};
    }
    if (!manner.scope.empty() && !m_needsScope && oauthErrorIn(response) == "invalid_scope") {
        return Manner{manner.usesBasic, {}};
    }
    return std::nullopt;
}

Error TokenSource::refusalIn(const HttpResponse& response) const
{
    const std::string reason = describeRefusal(response).toStdString();
    if (!m_issuerUrl.empty()) {
        return {ErrorCode::Refused, "The issuer at " + m_issuerUrl + " refused a token with " + reason + '.',
                "Check the account's token_url, client_id, client_secret and scope."};
    }
    if (response.status == 401) {
        return {ErrorCode::Unauthenticated,
                "The site no longer accepts this enrolment, and answers with " + reason + '.',
                "Ask the site's administrator for a new enrolment file."};
    }
    return {ErrorCode::Refused, "The site refused a token with " + reason + '.'};
}

std::string TokenSource::take(const HttpResponse& response, Instant askedAt)
{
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
