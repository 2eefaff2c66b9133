#include "ui/board/group_details.h"

#include "api/group_requests.h"
#include "ui/widgets/form.h"

namespace muster::ui {

GroupDetails::GroupDetails(Session& session, const Actions& actions)
    : m_session(session),
      m_refresher(session.client(), [this] { ask(); }),
      m_title(new Label({}, Face::Title, Token::Text, Label::Fit::Elide)),
      m_subtitle(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_groupButtons(new QWidget),
      m_regroupButtons(new QWidget),
      m_facts(new KeyFacts(session.theme())),
      m_chips(new StateChips(session.theme())),
      m_filter(filterBox("memberFilter", tr("Filter members"))),
      m_model(new MemberModel(session.clock(), this)),
      m_table(new Table(session.theme(), m_model, "members", tr("Members and their key states")))
{
    m_title->setObjectName("title");
    m_subtitle->setObjectName("subtitle");
    m_filter->setFixedWidth(13 * fontMetrics().height());
    m_table->sortBy(MemberModel::State);
    shareColumns(false);

    QHBoxLayout* narrowing = row(nullptr, 12);
    narrowing->addWidget(m_chips);
    narrowing->addStretch();
    narrowing->addWidget(m_filter);
    QVBoxLayout* layout = column(this, 15, {24, 20, 24, 0});
    layout->addLayout(makeHeader(actions));
    layout->addWidget(m_facts);
    layout->addLayout(narrowing);
    layout->addWidget(m_table, 1);

    m_table->setContextMenuPolicy(Qt::ActionsContextMenu);
    m_table->addActions({actions.changeUser, actions.enrol, actions.joinGroup, actions.leaveGroup});
    connect(m_table, &Table::selectionTouched, this, &GroupDetails::selectionTouched);
    connect(m_filter, &QLineEdit::textChanged, m_model, &MemberModel::setFilter);
    connect(m_chips, &StateChips::chosen, m_model, &MemberModel::setStateFilter);
    connect(&session.client(), &api::Client::changed, &m_refresher, &Refresher::refresh);
}

QLayout* GroupDetails::makeHeader(const Actions& actions)
{
    const auto fill = [](QWidget* holder, std::initializer_list<QAction*> plain, QAction* dangerous) {
        QHBoxLayout* buttons = row(holder, 8);
        for (QAction* action : plain) {
            buttons->addWidget(new Button(action));
        }
        buttons->addWidget(new Button(dangerous, Button::Kind::Danger));
        holder->hide();
    };
    fill(m_groupButtons, {actions.addToGroup, actions.removeFromGroup, actions.rotate}, actions.revoke);
    fill(m_regroupButtons, {actions.addToRegroup, actions.removeFromRegroup, actions.reseed}, actions.endRegroup);

    QVBoxLayout* names = column(nullptr, 0);
    names->addWidget(m_title);
    names->addWidget(m_subtitle);
    QHBoxLayout* header = row(nullptr, 16);
    header->addLayout(names, 1);
    header->addWidget(m_groupButtons);
    header->addWidget(m_regroupButtons);
    return header;
}

void GroupDetails::setGroup(const GroupId& id)
{
    m_id = id;
    m_model->setRecords({});
    m_table->setEmptyText({});
    showOnly(std::nullopt);
    if (const api::GroupSummary* group = m_session.group(id)) {
        showSummary(*group, std::nullopt);
    }
    m_refresher.restart();
}

void GroupDetails::showOnly(std::optional<HoldingState> state)
{
    m_filter->clear();
    m_chips->choose(state);
}

void GroupDetails::ask()
{
    if (m_id.isNull()) {
        return;
    }
    m_refresher.request(api::GroupStatusRequest{m_id.text()}, [this](const Outcome<api::GroupStatus>& reply) {
        // Either the group has gone, and the board moves on, or the link has, and the window says so.
        if (!reply.ok()) {
            return;
        }
        const api::GroupStatus& status = reply.value();
        showSummary(status, status.outsiderCount);
        m_model->setRecords(status.members);
        m_table->setEmptyText(status.members.isEmpty() ? tr("It has no members yet. Choose Add to give it some.")
                                                       : tr("No member matches."));
    });
}

void GroupDetails::showSummary(const api::GroupSummary& group, std::optional<int> outsiders)
{
    m_title->setText(group.name);
    m_subtitle->setText(describe(group));
    m_groupButtons->setVisible(!group.regroup);
    m_regroupButtons->setVisible(group.regroup.has_value());
    m_facts->showGroup(group, outsiders, m_session.clock().now());
    m_chips->setTally(group.tally);
    if (const bool hasGroups = group.regroup && !group.regroup->groups.isEmpty();
        hasGroups == m_table->isColumnHidden(MemberModel::Through)) {
        shareColumns(hasGroups);
    }
}

void GroupDetails::shareColumns(bool withThrough)
{
    m_table->setShares(withThrough ? QList{12, 24, 13, 13, 10, 28} : QList{16, 26, 0, 14, 11, 33});
}

QString GroupDetails::describe(const api::GroupSummary& group) const
{
    if (!group.regroup) {
        return (group.preconfigured ? tr("Preconfigured group · %1") : tr("Group · %1")).arg(group.id.text());
    }
    const api::RegroupView& regroup = *group.regroup;
    QStringList parts;
    for (const api::GroupRef& constituent : regroup.groups) {
        parts.append(constituent.name);
    }
    if (regroup.userCount > 0) {
        parts.append(tr("%n member(s)", nullptr, regroup.userCount));
    }
    return (regroup.groups.isEmpty() ? tr("User regroup of %1 · created %2 by %3")
                                     : tr("Group regroup of %1 · created %2 by %3"))
        .arg(Wording::list(parts), Wording::moment(regroup.created, m_session.clock().now()), regroup.createdBy);
}

} // namespace muster::ui
