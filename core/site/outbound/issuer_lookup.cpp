#include "site/outbound/issuer_lookup.h"

#include "model/text.h"

namespace muster::site {

IssuerLookup::IssuerLookup(Outbound& outbound, api::IdentityProviderSettings settings, Done done)
    : QObject(&outbound), m_outbound(outbound), m_settings(std::move(settings)), m_done(std::move(done))
{
    const QString root = m_settings.issuer.endsWith(u'/') ? m_settings.issuer : m_settings.issuer + u'/';
    fetch("Discovery", root.toStdString() + ".well-known/openid-configuration",
          std::bind_front(&IssuerLookup::takeDiscovery, this));
}

void IssuerLookup::fetch(const QString& step, const std::string& url,
                         const std::function<void(const std::string&)>& take)
{
    const auto receive = [=, this](const Outcome<transport::HttpResponse>& response) {
        try {
            if (!response.value().isSuccess()) {
                fail(ErrorCode::Refused,
                     QString("%1 answers with status %2.")
                         .arg(quoted(QString::fromStdString(url)))
                         .arg(response.value().status),
                     "Check the issuer's URL.");
            }
            take(response.value().body);
        } catch (const Error& error) {
            m_test.fail(step, error);
            finish();
        }
    };
    const client::Surroundings& surroundings = m_outbound.surroundings();
    try {
        const transport::Url parsed = transport::Url::parse(url);
        m_clients.push_back(std::make_unique<transport::HttpClient>(
            surroundings.network, surroundings.executor, parsed, transport::Trust(m_settings.ca.toStdString()),
            transport::HttpClientOptions{.timeout = std::chrono::seconds(10), .maxBody = transport::limits::mebi}));
        m_clients.back()->send({.target = parsed.query.empty() ? "" : '?' + parsed.query}, receive);
    } catch (const Error& error) {
        QMetaObject::invokeMethod(this, [receive, error] { receive(error); }, Qt::QueuedConnection);
    }
}

void IssuerLookup::takeDiscovery(const std::string& body)
{
    const documents::Discovery discovery = documents::readDiscovery(body);
    if (const QString named = QString::fromStdString(discovery.issuer); named != m_settings.issuer) {
        fail(ErrorCode::WrongSigner, QString("It calls itself %1.").arg(quoted(named)),
             "Set the issuer to exactly that, if it is the one that you mean.");
    }
    m_test.pass("Discovery", "It is the issuer " + m_settings.issuer + u'.');
    fetch("Keys", discovery.jwksUrl, std::bind_front(&IssuerLookup::takeKeys, this));
}

void IssuerLookup::takeKeys(const std::string& body)
{
    const std::vector<documents::PublishedKey>& keys = m_keys.emplace(documents::readJwks(body));
    if (keys.empty()) {
        fail(ErrorCode::InvalidKey, "It publishes no key that can be used.",
             "Have it sign with ES256, or with RS256 and at least 2048 bits.");
    }
    m_test.pass("Keys", QString("It publishes %1 for ES256 or RS256.").arg(counted(std::ssize(keys), "key")));
    finish();
}

void IssuerLookup::finish()
{
    deleteLater();
    m_done(m_test, m_keys);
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
