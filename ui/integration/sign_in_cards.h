#pragma once

#include "api/requests/handset_requests.h"
#include "api/requests/identity_provider_requests.h"
#include "api/requests/sign_in_requests.h"
#include "ui/integration/system_card.h"

namespace muster::ui {

/// What other makers' handsets start up with.
class HandsetsCard : public SystemCard {
    Q_OBJECT

public:
    explicit HandsetsCard(Session& session);

private:
    Dialog* set();
    Dialog* upload();

    api::HandsetsView m_view;
};

/// The site's own issuer, and the redirect addresses with which handsets may sign in there.
class SignInCard : public SystemCard {
    Q_OBJECT

public:
    explicit SignInCard(Session& session);

private:
    Dialog* add();
    Dialog* remove();

    QStringList m_addresses;
};

/// The agency's OpenID Connect issuer, and the radios that await approval.
class IdentityProviderCard : public SystemCard {
    Q_OBJECT

public:
    explicit IdentityProviderCard(Session& session);

private:
    Dialog* set();
    Dialog* approve();

    api::IdentityProviderView m_view;
};

} // namespace muster::ui
