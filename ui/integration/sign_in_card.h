#pragma once

#include "api/requests/sign_in_requests.h"
#include "ui/integration/system_card.h"

namespace muster::ui {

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

} // namespace muster::ui
