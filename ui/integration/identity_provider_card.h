#pragma once

#include "api/requests/identity_provider_requests.h"
#include "ui/integration/system_card.h"

namespace muster::ui {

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
