#pragma once

#include "api/requests/identity_provider_requests.h"
#include "documents/tokens/openid.h"
#include "site/ledger/ledger.h"
#include "site/outbound/outbound.h"

#include <QDeadlineTimer>

#include <set>

namespace muster::site {

/// The outside issuer whose access tokens the site accepts, if one is set. It keeps the issuer's keys fresh.
class IdentityProvider : public QObject {
public:
    IdentityProvider(Ledger& ledger, Outbound& outbound);

    /// Nothing unless the token claims to be this issuer's. Throws as `TokenVerifier` does, and `TimedOut` while the
    /// key that it names is being looked for, so that the client tries again.
    std::optional<documents::AccessToken> verify(std::string_view jwt);

private:
    void followSettings();
    void lookUp();
    void take(const api::ConnectionTest& test, const std::optional<std::vector<documents::PublishedKey>>& keys);

    Ledger& m_ledger;
    Outbound& m_outbound;
    QString m_edition;
    std::optional<api::IdentityProviderSettings> m_settings;
    std::optional<documents::TokenVerifier> m_verifier;
    std::set<std::string> m_published;
    /// IDs that tokens have named and the issuer had not published: those yet to be settled, those among them that were
    /// named before the latest look-up began, and those that the last look-up settled.
    std::set<std::string> m_sought;
    std::set<std::string> m_askedFor;
    std::set<std::string> m_absent;
    QPointer<QObject> m_lookup;
    QDeadlineTimer m_notBefore{0};
    QTimer m_timer;
};

} // namespace muster::site
