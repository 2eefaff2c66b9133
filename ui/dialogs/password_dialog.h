#pragma once

#include "ui/dialogs/change_dialog.h"
#include "ui/widgets/fields.h"

namespace muster::ui {

/// A change in which a new password, of an operator or a member, is typed twice.
class PasswordDialog : public ChangeDialog {
    Q_OBJECT

public:
    using ChangeDialog::ChangeDialog;

    /// Returns the first of the two fields.
    PassphraseField* addNewPassword(const QString& caption);
    /// Empty if none is typed, and nothing while the two fields differ.
    std::optional<std::vector<api::PrivateFile>> newPassword() const;

private:
    PassphraseField* m_new = nullptr;
    PassphraseField* m_again = nullptr;
};

} // namespace muster::ui
