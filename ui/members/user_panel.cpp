#include "ui/members/user_panel.h"

#include "ui/members/exposure_table.h"
#include "ui/members/user_rows.h"
#include "ui/tables/member_model.h"
#include "ui/widgets/form.h"

#include <QGridLayout>

namespace muster::ui {

UserPanel::UserPanel(Session& session, const Actions& actions)
    : m_session(session),
      m_refresher(session.client(), [this] { ask(); }),
      m_exposureRefresher(session.client(), [this] { askExposure(); }),
      m_name(new Label({}, Face::Heading, Token::Text, Label::Fit::Elide)),
      m_id(new Label({}, Face::Mono, Token::Muted, Label::Fit::Elide)),
      m_lockOut(new Notice(session.theme(), "lockOut")),
      m_buttons(new QWidget),
      m_lostRadio(new Button(actions.lostRadio, Button::Kind::Danger)),
      m_reinstate(new Button(actions.reinstate, Button::Kind::Primary)),
      m_exposure(new Label({}, Face::Small, Token::Muted, Label::Fit::Wrap)),
      m_tables(new QWidget),
      m_keys(new CellModel({tr("Key of"), tr("Key state")}, this)),
      m_radios(new CellModel({tr("Radio"), tr("Link")}, this))
{
    setObjectName("sidebar");
    setFixedWidth(20 * fontMetrics().height());
    m_name->setObjectName("userName");
    m_exposure->setObjectName("userExposure");
    buildButtons(actions);

    auto* keys = new Table(session.theme(), m_keys, "userKeys", tr("The member's keys"));
    keys->setEmptyText(tr("In no group yet."));
    auto* radios = new Table(session.theme(), m_radios, "userRadios", tr("The member's radios"));
    radios->setEmptyText(tr("No radio is enrolled."));
    QVBoxLayout* tables = column(m_tables, 8);
    tables->addWidget(m_exposure);
    for (Table* table : {radios, keys}) {
        table->setShares({9, 11});
        table->setSelectionMode(QAbstractItemView::SingleSelection);
        tables->addWidget(table);
    }
    radios->setFixedHeight(6 * fontMetrics().height());
    connect(keys, &Table::activated, this, [this](const QModelIndex& index) {
        emit m_session.groupWanted(GroupId::stored(m_keys->keyAt(index.row())));
    });

    QVBoxLayout* layout = column(this, 2, {16, 22, 16, 0});
    layout->addWidget(m_name);
    layout->addWidget(m_id);
    layout->addSpacing(6);
    layout->addWidget(m_lockOut);
    layout->addWidget(m_buttons);
    layout->addWidget(m_tables, 1);
    layout->addStretch();
    for (const Refresher* refresher : {&m_refresher, &m_exposureRefresher}) {
        connect(&session.client(), &api::Client::changed, refresher, &Refresher::refresh);
    }
    showSelection();
}

void UserPanel::buildButtons(const Actions& actions)
{
    auto* grid = new QGridLayout(m_buttons);
    grid->setContentsMargins(0, 8, 0, 12);
    grid->setSpacing(6);
    grid->addWidget(new Button(actions.openMember), 0, 0);
    grid->addWidget(new Button(actions.sendAgain), 0, 1);
    grid->addWidget(new Button(actions.changeUser), 1, 0);
    grid->addWidget(new Button(actions.enrol), 1, 1);
    grid->addWidget(new Button(actions.joinGroup), 2, 0);
    grid->addWidget(new Button(actions.leaveGroup), 2, 1);
    grid->addWidget(new Button(actions.showExposure), 3, 0);
    grid->addWidget(new Button(actions.deleteUser, Button::Kind::Danger), 3, 1);
    grid->addWidget(m_lostRadio, 4, 0, 1, 2);
    grid->addWidget(m_reinstate, 5, 0, 1, 2);
}

void UserPanel::setUsers(const QStringList& users)
{
    if (std::exchange(m_users, users) != users) {
        showSelection();
        m_refresher.restart();
        m_exposureRefresher.restart();
    }
}

void UserPanel::showSelection()
{
    const api::UserSummary* only = m_users.size() == 1 ? m_session.user(m_users.first()) : nullptr;
    if (only != nullptr) {
        m_name->setText(only->name);
        m_id->setText(only->id.text());
    } else if (m_users.isEmpty()) {
        m_name->setText(tr("No member selected"));
        m_id->setText(tr("Select one to see its keys and radios."));
    } else {
        m_name->setText(tr("%n member(s)", nullptr, static_cast<int>(m_users.size())));
        m_id->setText(tr("These buttons act on all of them."));
    }
    m_id->setFace(only != nullptr ? Face::Mono : Face::Small);
    m_buttons->setVisible(!m_users.isEmpty());
    m_exposure->clear();
    m_tables->hide();
    showLockOut(only);
}

void UserPanel::showLockOut(const api::UserSummary* user)
{
    const bool isLockedOut = user != nullptr && user->lockedOut;
    m_lockOut->say(Token::Danger,
                   isLockedOut
                       ? tr("Locked out since %1").arg(Wording::roughly(*user->lockedOut, m_session.clock().now()))
                       : QString());
    m_lostRadio->setVisible(user != nullptr && !isLockedOut);
    m_reinstate->setVisible(isLockedOut);
}

void UserPanel::askExposure()
{
    if (m_users.size() == 1 && isVisible()) {
        m_exposureRefresher.request(
            api::UserExposure{m_users.first()}, [this](const Outcome<api::ExposureView>& reply) {
                m_exposure->setText(reply.ok() ? tr("Exposure: %1.").arg(ExposureTable::extentOf(reply.value()))
                                               : QString());
            });
    }
}

void UserPanel::ask()
{
    if (m_users.size() == 1 && isVisible()) {
        m_refresher.request(api::UserShow{m_users.first()}, [this](const Outcome<api::UserDetails>& reply) {
            if (reply.ok()) {
                showDetails(reply.value());
            }
        });
    }
}

void UserPanel::showDetails(const api::UserDetails& user)
{
    QList<CellRow> keys;
    for (const api::UserKey& key : user.keys) {
        Cell state = stateCell(key.state);
        state.toolTip = Wording::phrase(Wording::reason(key.reasonCode, key.reason));
        keys.append({key.group.id.text(), {{key.group.name, Face::Medium}, state}});
    }
    m_name->setText(user.name);
    showLockOut(&user);
    m_keys->setRecords(keys);
    m_radios->setRecords(UserRows::radios(user, m_session.clock().now()));
    m_tables->show();
}

void UserPanel::showEvent(QShowEvent* /*event*/)
{
    m_refresher.refresh();
    m_exposureRefresher.refresh();
}

} // namespace muster::ui
