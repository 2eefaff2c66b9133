#pragma once

#include "api/requests/settings_requests.h"
#include "ui/dialogs/change_dialog.h"
#include "ui/dialogs/commands.h"
#include "ui/dialogs/dialog.h"
#include "ui/session/session.h"

namespace muster::ui {

/// Reads a chain and its key, and supplies them once the site has found them sound.
class CertificateDialog : public ChangeDialog {
    Q_OBJECT

public:
    CertificateDialog(Session& session, QWidget* parent);

private:
    void read();

    PathField* m_chain;
    PathField* m_key;
    QTimer m_typing;
    std::optional<api::SiteCertificate> m_request;
};

/// Shows the site's address and certificate, and leads to the dialogs that change them.
class SettingsDialog : public Dialog {
    Q_OBJECT

public:
    SettingsDialog(Session& session, QWidget* parent);

private:
    struct Section {
        Label* headline;
        Label* details;
    };

    Section addSection(const QString& name, const QString& caption, const QList<Button*>& buttons);
    void ask();
    void showAddress();
    void showCertificate();
    void changeAddress();
    void useOwnCertificate();

    Session& m_session;
    api::SettingsView m_settings;
    Button* m_changeAddress;
    Button* m_supply;
    Button* m_useOwn;
    Notice* m_warning;
    Section m_address;
    Section m_certificate;
};

/// The site's settings and passphrase, and the group of everyone.
class SettingsCommands : public Commands {
    Q_OBJECT

public:
    SettingsCommands(Session& session, const Actions& actions, QWidget* view);
};

} // namespace muster::ui
