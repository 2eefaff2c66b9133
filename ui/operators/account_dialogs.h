#pragma once

#include "api/requests/operator_requests.h"
#include "ui/dialogs/change_dialog.h"
#include "ui/widgets/passphrase_field.h"

namespace muster::ui {

/// A change to an account, in which a new password is typed twice.
class AccountDialog : public ChangeDialog {
    Q_OBJECT

protected:
    using ChangeDialog::ChangeDialog;

    void addNewPassword(const QString& caption);
    /// Empty if none is typed, and nothing while the two fields differ.
    std::optional<std::vector<api::PrivateFile>> newPassword() const;

private:
    PassphraseField* m_new = nullptr;
    PassphraseField* m_again = nullptr;
};

/// Adds an operator, or changes one.
class OperatorDialog : public AccountDialog {
    Q_OBJECT

public:
    OperatorDialog(Session& session, QWidget* parent);
    OperatorDialog(Session& session, const api::OperatorView& known, QWidget* parent);

private:
    void addRole(Role chosen);
    Role role() const { return static_cast<Role>(m_role->currentIndex()); }

    QComboBox* m_role = nullptr;
};

class OwnPasswordDialog : public AccountDialog {
    Q_OBJECT

public:
    OwnPasswordDialog(Session& session, QWidget* parent);
};

} // namespace muster::ui
