#include "ui/operators/operators_dialog.h"

#include "ui/operators/operator_dialogs.h"
#include "ui/session/roles.h"

namespace muster::ui {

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

} // namespace muster::ui
