#include "ui/members/members_page.h"

#include "ui/members/group_roll.h"
#include "ui/widgets/button.h"
#include "ui/widgets/form.h"

#include <QHeaderView>

namespace muster::ui {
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
