#include "ui/operators/operator_commands.h"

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

OperatorsDialog::OperatorsDialog(Session& session, QWidget* parent)
    : Dialog(session.theme(),
             {tr("Operators"),
              tr("They sign in from other consoles with a name and a password, and never need the site's passphrase. "
                 "Give each the address %1 and a copy of the site's ca.pem.")
                  .arg(session.site().url),
              tr("Change…"), Button::Kind::Primary, tr("Close")},
             parent),
      m_session(session),
      m_model(new CellModel({tr("Operator"), tr("Role"), tr("State")}, this)),
      m_table(new Table(session.theme(), m_model, "operators", tr("Operators"))),
      m_refresher(session.client(), [this] { ask(); })
{
    m_table->setBoxed();
    m_table->setShares({3, 3, 7});
    m_table->setSelectionMode(QAbstractItemView::SingleSelection);
    m_table->setEmptyText(tr("Nobody can sign in yet. Add an administrator first."));
    auto* add = new Button("addOperator", tr("Add…"));
    auto* removal = new Button("removeOperator", tr("Remove…"), Button::Kind::Danger);
    removal->setEnabled(false);
    QHBoxLayout* buttons = row(nullptr, 8);
    buttons->addWidget(add);
    buttons->addWidget(removal);
    buttons->addStretch();
    form()->addWidget(m_table, 1);
    form()->addLayout(buttons);
    resize(widthInLines(42), widthInLines(28));
    m_table->setFocus();

    connect(add, &Button::clicked, this, [this] { (new OperatorDialog(m_session, this))->open(); });
    connect(removal, &Button::clicked, this, &OperatorsDialog::remove);
    connect(m_table, &Table::doubleClicked, this, &OperatorsDialog::confirm);
    connect(m_table, &Table::selectionTouched, this, [this, removal] {
        setReady(selected() != nullptr);
        removal->setEnabled(selected() != nullptr);
    });
    connect(&session.client(), &api::Client::changed, &m_refresher, &Refresher::refresh);
    connect(&session, &Session::roleChanged, this, &OperatorsDialog::reject);
    m_refresher.refresh();
}

void OperatorsDialog::ask()
{
    m_refresher.request(api::OperatorList{}, [this](const Outcome<QList<api::OperatorView>>& reply) {
        if (reply.ok()) {
            refusal()->clear();
            list(reply.value());
        } else {
            refuse(reply.error());
        }
    });
}

void OperatorsDialog::list(const QList<api::OperatorView>& operators)
{
    const auto stateOf = [](const api::OperatorView& each) {
        if (each.disabled) {
            return Cell{tr("Disabled"), Face::Body, Token::Warning, Mark::Cross};
        }
        return each.signedInAt.isEmpty() ? Cell{tr("Not signed in"), Face::Body, Token::Muted, Mark::Ring}
                                         : Cell{tr("Signed in at %1").arg(Wording::list(each.signedInAt)), Face::Body,
                                                Token::Good, Mark::Dot};
    };
    m_operators = operators;
    QList<CellRow> rows;
    rows.reserve(operators.size());
    for (const api::OperatorView& each : operators) {
        rows.append({each.name, {Cell{each.name, Face::Medium}, Cell{Roles::title(each.role)}, stateOf(each)}});
    }
    m_model->setRecords(rows);
}

const api::OperatorView* OperatorsDialog::selected() const
{
    const auto found = std::ranges::find(m_operators, m_table->selectedKeys().value(0), &api::OperatorView::name);
    return found == m_operators.end() ? nullptr : &*found;
}

void OperatorsDialog::confirm()
{
    if (const api::OperatorView* chosen = selected()) {
        (new OperatorDialog(m_session, *chosen, this))->open();
    }
}

void OperatorsDialog::remove()
{
    if (const api::OperatorView* chosen = selected()) {
        auto* dialog = new ChangeDialog(m_session,
                                        {tr("Remove %1").arg(chosen->name),
                                         tr("The operator is signed out at once. The audit log keeps what it did."),
                                         tr("Remove operator"), Button::Kind::Destructive},
                                        this);
        dialog->proposeFixed(api::OperatorRemove{chosen->name});
        dialog->open();
    }
}

OperatorCommands::OperatorCommands(Session& session, const Actions& actions, bool hasPassword, QWidget* view)
    : Commands(session, view)
{
    offer<api::OperatorList>(
        actions.operators, [] { return true; }, [&session, view] { return new OperatorsDialog(session, view); });
    offer(
        actions.changePassword, [hasPassword] { return hasPassword; },
        [&session, view] { return new OwnPasswordDialog(session, view); });
}

} // namespace muster::ui
