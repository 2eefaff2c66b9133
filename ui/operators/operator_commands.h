#pragma once

#include "api/requests/operator_requests.h"
#include "ui/dialogs/commands.h"
#include "ui/dialogs/dialog.h"
#include "ui/dialogs/password_dialog.h"
#include "ui/session/session.h"
#include "ui/tables/cell_model.h"
#include "ui/tables/table.h"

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

/// The site's operators, kept up to date, and the way to add, change and remove them.
class OperatorsDialog : public Dialog {
    Q_OBJECT

public:
    OperatorsDialog(Session& session, QWidget* parent);

protected:
    /// Opens the selected operator.
    void confirm() override;

private:
    void ask();
    void list(const QList<api::OperatorView>& operators);
    /// Null if there is none.
    const api::OperatorView* selected() const;
    void remove();

    Session& m_session;
    CellModel* m_model;
    Table* m_table;
    Refresher m_refresher;
    QList<api::OperatorView> m_operators;
};

class OperatorCommands : public Commands {
public:
    /// Only an operator who has signed in has a password.
    OperatorCommands(Session& session, const Actions& actions, bool hasPassword, QWidget* view);
};

} // namespace muster::ui
