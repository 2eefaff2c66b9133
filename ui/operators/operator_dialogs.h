#pragma once

#include "api/requests/operator_requests.h"
#include "ui/dialogs/password_dialog.h"

namespace muster::ui {

/// Adds an operator, or changes one.
class OperatorDialog : public PasswordDialog {
    Q_OBJECT

public:
    OperatorDialog(Session& session, QWidget* parent);
    OperatorDialog(Session& session, const api::OperatorView& known, QWidget* parent);

private:
    void addRole(Role chosen);
    Role role() const { return static_cast<Role>(m_role->currentIndex()); }

    QComboBox* m_role = nullptr;
};

class OwnPasswordDialog : public PasswordDialog {
    Q_OBJECT

public:
    OwnPasswordDialog(Session& session, QWidget* parent);
};

} // namespace muster::ui
