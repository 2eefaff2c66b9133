#include "ui/operators/operator_dialogs.h"

#include "ui/session/roles.h"

namespace muster::ui {

OperatorDialog::OperatorDialog(Session& session, QWidget* parent)
    : PasswordDialog(
          session,
          {tr("New operator"), tr("The audit log names the operator in all that it does."), tr("Add operator")}, parent)
{
    QLineEdit* name = addLine("name", tr("Name"));
    addRole(Role::Dispatcher);
    addNewPassword(tr("Password"));
    name->setFocus();
    const auto request = [this, name]() -> std::optional<api::OperatorAdd> {
        const auto password = newPassword();
        if (name->text().trimmed().isEmpty() || !password || password->empty()) {
            return std::nullopt;
        }
        return api::OperatorAdd{name->text(), role(), *password};
    };
    propose<api::OperatorAdd>({request, tr("Give a name, and the same password twice.")});
}

OperatorDialog::OperatorDialog(Session& session, const api::OperatorView& known, QWidget* parent)
    : PasswordDialog(
          session, {tr("Change %1").arg(known.name), tr("It takes effect at once, at every workstation."), tr("Save")},
          parent)
{
    addRole(known.role);
    QCheckBox* disabled = checkBox("disabled", tr("Disabled"), known.disabled);
    addOption(form(), disabled, tr("The operator is signed out, and cannot sign in."));
    connect(disabled, &QCheckBox::toggled, this, &OperatorDialog::revise);
    addNewPassword(tr("New password, if any"));
    m_role->setFocus();
    // Only what was touched is sent, so that it does not undo what another administrator does meanwhile.
    const auto request = [this, disabled, known]() -> std::optional<api::OperatorChange> {
        const auto password = newPassword();
        if (!password) {
            return std::nullopt;
        }
        return api::OperatorChange{
            known.name, role() != known.role ? std::optional(role()) : std::nullopt,
            disabled->isChecked() != known.disabled ? std::optional(!known.disabled) : std::nullopt, *password};
    };
    propose<api::OperatorChange>({request, tr("Type the same password twice.")});
}

void OperatorDialog::addRole(Role chosen)
{
    m_role = comboBox("role");
    for (const Role each : {Role::Viewer, Role::Dispatcher, Role::KeyOfficer, Role::Administrator}) {
        m_role->addItem(Roles::title(each));
    }
    m_role->setCurrentIndex(static_cast<int>(chosen));
    auto* rights = new Label(Roles::rights(chosen), Face::Small, Token::Muted, Label::Fit::Wrap);
    QVBoxLayout* both = column(nullptr, 4);
    form()->addLayout(both);
    addField(both, tr("Role"), m_role);
    both->addWidget(rights);
    connect(m_role, &QComboBox::currentIndexChanged, this, [this, rights] {
        rights->setText(Roles::rights(role()));
        revise();
    });
}

OwnPasswordDialog::OwnPasswordDialog(Session& session, QWidget* parent)
    : PasswordDialog(session,
                     {tr("Change my password"), tr("You then sign in again with the new one."), tr("Change password")},
                     parent)
{
    auto* present = new PassphraseField("password");
    addField(form(), tr("Present password"), present);
    connect(present, &QLineEdit::textChanged, this, &OwnPasswordDialog::revise);
    addNewPassword(tr("New password"));
    present->setFocus();
    const auto request = [this, present]() -> std::optional<api::OperatorPassword> {
        auto files = newPassword();
        if (present->displayText().isEmpty() || !files || files->empty()) {
            return std::nullopt;
        }
        files->emplace_back(api::passwordFile, present->passphrase().reveal());
        return api::OperatorPassword{*files};
    };
    propose<api::OperatorPassword>({request, tr("Type your present password, and the new one twice.")});
}

} // namespace muster::ui
