#pragma once

#include "api/requests/identity_provider_requests.h"
#include "documents/tokens/openid.h"
#include "site/outbound/outbound.h"
#include "transport/http_client.h"

namespace muster::site {

/// Fetches an issuer's discovery document, and then its keys. It deletes itself once it has called back.
class IssuerLookup : public QObject {
public:
    /// With nothing if it is not known what the issuer publishes.
    using Keys = std::optional<std::vector<documents::PublishedKey>>;
    using Done = std::function<void(const api::ConnectionTest&, const Keys&)>;

    IssuerLookup(Outbound& outbound, api::IdentityProviderSettings settings, Done done);

private:
    /// `take` gets the body of a success, and throws what is wrong with it.
    void fetch(const QString& step, const std::string& url, const std::function<void(const std::string&)>& take);
    void takeDiscovery(const std::string& body);
    void takeKeys(const std::string& body);
    void finish();

    Outbound& m_outbound;
    api::IdentityProviderSettings m_settings;
    Done m_done;
    api::ConnectionTest m_test;
    Keys m_keys;
    std::vector<std::unique_ptr<transport::HttpClient>> m_clients;
};

documents::TokenVerifier verifierFor(const api::IdentityProviderSettings& settings, const QString& domain,
                                     const std::vector<documents::PublishedKey>& keys);

} // namespace muster::site
