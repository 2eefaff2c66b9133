#pragma once

#include "api/https/sign_in_client.h"
#include "ui/session/site_opener.h"

namespace muster::ui {

/// A site that another process serves, for as long as an operator is signed in to it.
class ConnectedSite final : public OpenSite {
public:
    /// Blocks, and throws as `api::SignInClient` does.
    ConnectedSite(const api::SignInDetails& details, const Passphrase& password)
        : m_signIn(std::make_unique<api::SignInClient>(details, password.reveal()))
    {
    }

    std::unique_ptr<api::Client> connect(const QString& /*operatorName*/) const override { return m_signIn->connect(); }
    void checkPassphrase(const Passphrase& password) const override { m_signIn->renew(password.reveal()); }
    bool isServedHere() const override { return false; }
    QString operatorName() const override { return m_signIn->name(); }
    QString addresses() const { return m_signIn->addresses(); }

private:
    std::unique_ptr<api::SignInClient> m_signIn;
};

} // namespace muster::ui
