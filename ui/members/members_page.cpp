#include "ui/members/members_page.h"

#include "ui/members/exposure_views.h"
#include "ui/members/user_rows.h"
#include "ui/tables/member_model.h"
#include "ui/widgets/form.h"

#include <QGridLayout>
#include <QHeaderView>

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

namespace {

constexpr const char* everybodyKey = "everybody";

} // namespace

MembersPage::MembersPage(Session& session, const Actions& actions)
    : m_session(session),
      m_groups(new CellModel({tr("Group"), tr("Members")}, this)),
      m_groupTable(new Table(session.theme(), m_groups, "groupChoices", tr("Groups"))),
      m_users(new UserModel(this)),
      m_userTable(new Table(session.theme(), m_users, "users", tr("Members"))),
      m_title(new Label({}, Face::Title, Token::Text, Label::Fit::Elide)),
      m_subtitle(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_siteButtons(new QWidget),
      m_groupButtons(new QWidget),
      m_filter(filterBox("userFilter", tr("Filter by name, ID or group"))),
      m_panel(new UserPanel(session, actions))
{
    QHBoxLayout* layout = row(this, 0);
    layout->addWidget(makeSidebar(actions));
    layout->addWidget(divider());
    layout->addLayout(makeMiddle(actions), 1);
    layout->addWidget(divider());
    layout->addWidget(m_panel);
    setFocusProxy(m_userTable);

    connect(m_groupTable, &Table::selectionTouched, this, &MembersPage::showChosenGroup);
    connect(m_userTable, &Table::selectionTouched, this, [this] {
        m_panel->setUsers(m_userTable->selectedKeys());
        emit subjectChanged();
    });
    connect(m_userTable, &Table::activated, this, [this](const QModelIndex& index) {
        emit m_session.userWanted(UserId::stored(m_users->keyAt(index.row())));
    });
    connect(m_filter, &QLineEdit::textChanged, m_users, &UserModel::setFilter);
    connect(&session, &Session::boardChanged, this, &MembersPage::listGroups);
    connect(&session, &Session::usersChanged, this, [this] {
        if (isVisible()) {
            m_users->setUsers(m_session.users());
            listGroups();
        }
    });
}

QWidget* MembersPage::makeSidebar(const Actions& actions)
{
    m_groupTable->horizontalHeader()->hide();
    m_groupTable->setShares({7, 3});
    m_groupTable->setSelectionMode(QAbstractItemView::SingleSelection);
    m_groupTable->setContextMenuPolicy(Qt::ActionsContextMenu);
    m_groupTable->addActions(
        {actions.changeGroup, actions.addToGroup, actions.removeFromGroup, actions.receiveOnly, actions.deleteGroup});
    QFrame* sidebar = surface("sidebar");
    sidebar->setFixedWidth(13 * fontMetrics().height());
    QVBoxLayout* layout = column(sidebar, 10, {8, 14, 8, 12});
    layout->addWidget(m_groupTable, 1);
    layout->addWidget(new Button(actions.newGroup));
    return sidebar;
}

QLayout* MembersPage::makeMiddle(const Actions& actions)
{
    QHBoxLayout* forSite = row(m_siteButtons, 8);
    forSite->addWidget(new Button(actions.importRoster));
    forSite->addWidget(new Button(actions.enrolAll));
    QHBoxLayout* forGroup = row(m_groupButtons, 8);
    for (QAction* action : {actions.addToGroup, actions.removeFromGroup, actions.changeGroup}) {
        forGroup->addWidget(new Button(action));
    }
    forGroup->addWidget(new Button(actions.deleteGroup, Button::Kind::Danger));
    m_groupButtons->hide();

    m_title->setObjectName("membersTitle");
    QVBoxLayout* names = column(nullptr, 0);
    names->addWidget(m_title);
    names->addWidget(m_subtitle);
    QHBoxLayout* header = row(nullptr, 16);
    header->addLayout(names, 1);
    header->addWidget(m_siteButtons);
    header->addWidget(m_groupButtons);
    QHBoxLayout* tools = row(nullptr, 8);
    tools->addWidget(m_filter, 1);
    tools->addWidget(new Button(actions.newUser));

    m_userTable->setShares({18, 35, 30, 17});
    m_userTable->sortBy(UserModel::Name);
    m_userTable->setContextMenuPolicy(Qt::ActionsContextMenu);
    m_userTable->addActions({actions.openMember, actions.sendAgain, actions.changeUser, actions.enrol,
                             actions.userPassword, actions.joinGroup, actions.leaveGroup, actions.receiveOnly,
                             actions.showExposure, actions.lostRadio, actions.reinstate, actions.deleteUser});
    QVBoxLayout* middle = column(nullptr, 15, {24, 20, 24, 0});
    middle->addLayout(header);
    middle->addLayout(tools);
    middle->addWidget(m_userTable, 1);
    return middle;
}

void MembersPage::listGroups()
{
    if (!isVisible()) {
        return;
    }
    const std::size_t roll = qHash(m_session.users().size(), rollOf(m_session.groups()));
    if (std::exchange(m_roll, roll) == roll) {
        showChosenGroup();
        return;
    }
    const auto count = [](qsizetype members) { return Cell{QString::number(members), Face::Mono, Token::Muted}; };
    QList<CellRow> rows{{everybodyKey, {{tr("All members"), Face::Strong}, count(m_session.users().size())}}};
    for (const api::GroupSummary* group : m_session.groupsInOrder()) {
        if (!group->regroup) {
            rows.append({group->id.text(), {{group->name}, count(group->memberCount)}});
        }
    }
    m_groups->setRecords(std::move(rows));
    if (m_groupTable->selectedKeys().isEmpty()) {
        m_groupTable->selectKey(everybodyKey);
    }
}

const api::GroupSummary* MembersPage::chosenGroup() const
{
    return m_session.group(GroupId::stored(m_groupTable->selectedKeys().value(0)));
}

void MembersPage::showChosenGroup()
{
    const api::GroupSummary* group = chosenGroup();
    const int count = group != nullptr ? group->memberCount : static_cast<int>(m_session.users().size());
    const QString members = tr("%n member(s)", nullptr, count);
    if (group != nullptr) {
        m_title->setText(group->name);
        m_subtitle->setText((group->preconfigured ? tr("%1 · %2 · preconfigured") : tr("%1 · %2"))
                                .arg(members, Wording::services(group->services)));
    } else {
        m_title->setText(tr("All members"));
        m_subtitle->setText(
            tr("%1 · %2").arg(members, tr("%n radio(s) enrolled", nullptr, m_session.site().radiosEnrolled)));
    }
    m_siteButtons->setVisible(group == nullptr);
    m_groupButtons->setVisible(group != nullptr);
    m_userTable->setEmptyText(count > 0          ? tr("No member matches.")
                              : group != nullptr ? tr("It has no members yet. Choose Add to give it some.")
                                                 : tr("There are no members yet. Import a roster, or create one."));
    m_users->setGroupFilter(group != nullptr ? group->name : QString());
    emit subjectChanged();
}

Subject MembersPage::subject() const
{
    const api::GroupSummary* group = chosenGroup();
    return {group != nullptr ? group->id : GroupId(), m_userTable->selectedKeys()};
}

void MembersPage::focusFilter()
{
    m_filter->setFocus();
    m_filter->selectAll();
}

void MembersPage::showEvent(QShowEvent* /*event*/)
{
    m_users->setUsers(m_session.users());
    listGroups();
}

} // namespace muster::ui
