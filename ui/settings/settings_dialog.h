#pragma once

#include "api/requests/settings_requests.h"
#include "ui/dialogs/dialog.h"
#include "ui/session/session.h"

namespace muster::ui {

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

} // namespace muster::ui
