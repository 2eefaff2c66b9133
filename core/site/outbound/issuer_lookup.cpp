#include "site/outbound/issuer_lookup.h"

#include "base/attempt.h"
#include "client/token_source.h"
#include "model/text.h"

#include <QUrl>

namespace muster::site {
namespace {

constexpr int mostRedirects = 5;

bool isRedirect(const transport::HttpResponse& response)
{
    return std::ranges::count(std::array{301, 302, 303, 307, 308}, response.status) > 0 &&
           response.headers.has("Location");
}

void takeEndpoint(QString& endpoint, const std::string& discovered)
{
    if (const QString url = QString::fromStdString(discovered); isHttpsUrl(url)) {
        endpoint = url;
    }
}

} // namespace

bool isHttpsUrl(const QString& text)
{
    const auto url = attempt([&] { return transport::Url::parse(text.toStdString()); });
    return url.ok() && url.value().scheme == "https";
}

IssuerLookup::IssuerLookup(Outbound& outbound, api::IdentityProviderSettings settings, Done done)
    : QObject(&outbound), m_outbound(outbound), m_done(std::move(done)), m_result{.settings = std::move(settings)}
{
    if (!m_result.settings.jwksUrl.isEmpty()) {
        fetchKeys(m_result.settings.jwksUrl);
        return;
    }
    const QString& issuer = m_result.settings.issuer;
    fetch({"Discovery", &IssuerLookup::takeDiscovery,
           "Check the issuer's URL. If it has no discovery, give the address of its keys (--jwks)."},
          issuer + (issuer.endsWith(u'/') ? "" : "/") + ".well-known/openid-configuration");
}

void IssuerLookup::fetch(const Step& step, const QString& url)
{
    const auto take = [this, step, url](const Outcome<transport::HttpResponse>& response) {
        try {
            receive(step, url, response.value());
        } catch (const Error& error) {
            m_result.test.fail(step.name, error);
            finish();
        }
    };
    const client::Environment& environment = m_outbound.environment();
    try {
        const transport::Url parsed = transport::Url::parse(url.toStdString());
        m_clients.push_back(std::make_unique<transport::HttpClient>(
            environment.network, environment.executor, parsed, transport::Trust(m_result.settings.ca.toStdString()),
            transport::HttpClientOptions{.timeout = std::chrono::seconds(10), .maxBody = transport::limits::mebi}));
        m_clients.back()->send({.target = parsed.query.empty() ? "" : '?' + parsed.query}, take);
    } catch (const Error& error) {
        QMetaObject::invokeMethod(this, [take, error] { take(error); }, Qt::QueuedConnection);
    }
}

void IssuerLookup::receive(Step step, const QString& url, const transport::HttpResponse& response)
{
    if (response.isSuccess()) {
        (this->*step.take)(url, response.body);
        return;
    }
    const QString who = "The identity provider at " + url;
    if (!isRedirect(response)) {
        fail(ErrorCode::Refused, QString("%1 answers with %2.").arg(who, client::describeRefusal(response)), step.hint);
    }
    const QString next = QUrl(url)
                             .resolved(QUrl(QString::fromStdString(response.headers.value("Location"))))
                             .toString(QUrl::FullyEncoded);
    if (!isHttpsUrl(next)) {
        fail(ErrorCode::Refused, QString("%1 redirects to %2, which is not HTTPS.").arg(who, quoted(next)));
    }
    if (++step.redirects > mostRedirects) {
        fail(ErrorCode::Refused, QString("%1 still redirects after %2.").arg(who, counted(mostRedirects, "redirect")));
    }
    fetch(step, next);
}

void IssuerLookup::takeDiscovery(const QString& url, const std::string& body)
{
    const documents::Discovery discovery = documents::readDiscovery(body);
    api::IdentityProviderSettings& settings = m_result.settings;
    if (const QString named = QString::fromStdString(discovery.issuer); named != settings.issuer) {
        fail(ErrorCode::WrongSigner, QString("It calls itself %1 at %2.").arg(quoted(named), url),
             "Set the issuer to exactly that, if it is the one that you mean.");
    }
    takeEndpoint(settings.authorizationEndpoint, discovery.authorizationEndpoint);
    takeEndpoint(settings.tokenEndpoint, discovery.tokenEndpoint);
    m_result.test.pass("Discovery", "It calls itself " + settings.issuer + u'.');
    fetchKeys(QString::fromStdString(discovery.jwksUrl));
}

void IssuerLookup::fetchKeys(const QString& url)
{
    fetch({"Keys", &IssuerLookup::takeKeys, "Check the address of its keys."}, url);
}

void IssuerLookup::takeKeys(const QString& url, const std::string& body)
{
    m_result.keys = documents::readJwks(body);
    if (m_result.keys.empty()) {
        fail(ErrorCode::InvalidKey, QString("The identity provider at %1 publishes no key that can be used.").arg(url),
             "Have it sign with ES256, or with RS256 and at least 2048 bits.");
    }
    m_result.test.pass(
        "Keys", QString("%1 publishes %2 for ES256 or RS256.").arg(url, counted(std::ssize(m_result.keys), "key")));
    finish();
}

void IssuerLookup::finish()
{
    deleteLater();
    m_done(m_result);
}

documents::TokenVerifier verifierFor(const api::IdentityProviderSettings& settings, const QString& domain,
                                     const std::vector<documents::PublishedKey>& keys)
{
    std::vector<documents::TrustedIssuer> trusted;
    trusted.reserve(keys.size());
    for (const documents::PublishedKey& key : keys) {
        trusted.push_back({settings.issuer.toStdString(), key.jwk});
    }
    return documents::TokenVerifier(
        trusted, documents::OutsideClaims{settings.claim.toStdString(), domain, settings.audience.toStdString()});
}

} // namespace muster::site
