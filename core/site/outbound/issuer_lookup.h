#pragma once

#include "api/requests/identity_provider_requests.h"
#include "documents/tokens/openid.h"
#include "site/outbound/outbound.h"
#include "transport/http_client.h"

namespace muster::site {

/// Fetches an issuer's discovery document, unless the settings say where its keys are, and then the keys. It follows a
/// few redirects, to HTTPS only. It deletes itself once it has called back.
class IssuerLookup : public QObject {
public:
    struct Result {
        api::ConnectionTest test;
        /// As they were given, with the endpoints that discovery has named.
        api::IdentityProviderSettings settings;
        /// Empty unless the test has passed.
        std::vector<documents::PublishedKey> keys;
    };
    using Done = std::function<void(const Result&)>;

    IssuerLookup(Outbound& outbound, api::IdentityProviderSettings settings, Done done);

private:
    struct Step {
        QString name;
        /// Gets the body of a success, and throws what is wrong with it.
        void (IssuerLookup::*take)(const QString& url, const std::string& body);
        /// For a status that is no success.
        const char* hint;
        int redirects = 0;
    };

    void fetch(const Step& step, const QString& url);
    void receive(Step step, const QString& url, const transport::HttpResponse& response);
    void takeDiscovery(const QString& url, const std::string& body);
    void fetchKeys(const QString& url);
    void takeKeys(const QString& url, const std::string& body);
    void finish();

    Outbound& m_outbound;
    Done m_done;
    Result m_result;
    std::vector<std::unique_ptr<transport::HttpClient>> m_clients;
};

bool isHttpsUrl(const QString& text);

documents::TokenVerifier verifierFor(const api::IdentityProviderSettings& settings, const QString& domain,
                                     const std::vector<documents::PublishedKey>& keys);

} // namespace muster::site
