#pragma once

#include "api/https/sign_in_client.h"
#include "ui/dialogs/dialog.h"
#include "ui/session/preferences.h"
#include "ui/session/site_opener.h"
#include "ui/session/worker.h"
#include "ui/widgets/fields.h"

namespace muster::ui {

/// Signs in to a site that runs elsewhere, and stays open until that has worked. It remembers all but the password.
class ConnectDialog : public Dialog {
    Q_OBJECT

public:
    /// What `given` leaves empty is as it was the last time. The preferences must outlive it.
    ConnectDialog(const Theme& theme, Worker& worker, Preferences& preferences, const api::SignInDetails& given,
                  QWidget* parent);

    /// Does nothing while the rest of the form is incomplete.
    void signInWith(const Passphrase& password);

signals:
    void opened(const std::shared_ptr<muster::ui::OpenSite>& site);

protected:
    void confirm() override;

private:
    QLineEdit* firstEmptyField() const;
    void showFailure(const Error& error);

    Worker& m_worker;
    Preferences& m_preferences;
    QLineEdit* m_address;
    PathField* m_caFile;
    QLineEdit* m_name;
    PassphraseField* m_password;
};

} // namespace muster::ui
