#pragma once

#include "api/requests/identity_provider_requests.h"
#include "documents/tokens/openid.h"
#include "site/ledger/ledger.h"
#include "site/outbound/issuer_lookup.h"

#include <QDeadlineTimer>

#include <map>
#include <set>

namespace muster::site {

/// The outside issuer whose access tokens the site accepts, if one is set. It keeps the issuer's keys fresh.
class IdentityProvider : public QObject {
public:
    IdentityProvider(Ledger& ledger, Outbound& outbound);

    /// Nothing unless the token claims to be this issuer's. Throws as `TokenVerifier` does, and `TimedOut` while the
    /// key that it names is being looked for, so that the client tries again.
    std::optional<documents::AccessToken> verify(std::string_view jwt);
    /// Whom a token that this issuer has signed names, whether or not it is still good; otherwise a null ID.
    UserId userNamedBy(std::string_view jwt) const;

private:
    using SteadyTime = std::chrono::steady_clock::time_point;

    bool isAwaited(const std::string& keyId);
    void followSettings();
    void lookUpSoon();
    void lookUp();
    void take(SteadyTime started, const IssuerLookup::Result& result);
    void noteEndpoints(const api::IdentityProviderSettings& discovered);

    Ledger& m_ledger;
    Outbound& m_outbound;
    QString m_edition;
    std::optional<api::IdentityProviderSettings> m_settings;
    std::optional<documents::TokenVerifier> m_verifier;
    std::set<std::string> m_published;
    /// When the look-up began that brought those keys.
    SteadyTime m_publishedAt;
    /// IDs that tokens have named and the issuer had not published, and until when each is awaited.
    std::map<std::string, SteadyTime> m_missing;
    /// A token has failed since the last look-up began.
    bool m_isInDoubt = false;
    QPointer<QObject> m_lookup;
    QDeadlineTimer m_notBefore{0};
    QTimer m_timer;
};

} // namespace muster::site
