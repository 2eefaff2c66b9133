#include "ui/board/group_details.h"

#include "api/requests/group_requests.h"
#include "ui/widgets/form.h"

namespace muster::ui {

GroupDetails::GroupDetails(Session& session, const Actions& actions)
    : m_session(session),
      m_refresher(session.client(), [this] { ask(); }),
      m_title(new Label({}, Face::Title, Token::Text, Label::Fit::Elide)),
      m_subtitle(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_groupButtons(new QWidget),
      m_regroupButtons(new QWidget),
      m_temporaryButtons(new QWidget),
      m_declare(new Button(actions.declareEmergency, Button::Kind::Danger)),
      m_end(new Button(actions.endEmergency)),
      m_emergency(new Notice(session.theme(), "emergency")),
      m_facts(new KeyFacts(session.theme())),
      m_schedule(new ScheduleFacts),
      m_check(new Notice(session.theme(), "check")),
      m_chips(new StateChips(session.theme())),
      m_filter(filterBox("memberFilter", tr("Filter members"))),
      m_model(new MemberModel(session.clock(), this)),
      m_table(new Table(session.theme(), m_model, "members", tr("Members and their key states"))),
      m_selected(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide))
{
    m_title->setObjectName("title");
    m_subtitle->setObjectName("subtitle");
    m_filter->setFixedWidth(13 * fontMetrics().height());
    m_table->sortBy(MemberModel::State);

    QHBoxLayout* narrowing = row(nullptr, 12);
    narrowing->addWidget(m_chips);
    narrowing->addStretch();
    narrowing->addWidget(m_filter);
    QVBoxLayout* cards = column(nullptr, 6);
    for (QWidget* each : std::initializer_list<QWidget*>{m_emergency, m_facts, m_schedule, m_check}) {
        cards->addWidget(each);
    }
    QVBoxLayout* layout = column(this, 12, {24, 16, 24, 0});
    layout->addLayout(makeHeader(actions));
    layout->addLayout(cards);
    layout->addLayout(narrowing);
    QVBoxLayout* members = column(nullptr, 0);
    members->addWidget(m_table, 1);
    members->addWidget(makeMemberBar(actions));
    layout->addLayout(members, 1);

    m_table->setContextMenuPolicy(Qt::ActionsContextMenu);
    m_table->addActions({actions.openMember, actions.resendKey, actions.changeUser, actions.enrol, actions.joinGroup,
                         actions.leaveGroup, actions.receiveOnly, actions.showExposure, actions.lostRadio,
                         actions.reinstate});
    connect(m_table, &Table::selectionTouched, this, &GroupDetails::selectionTouched);
    connect(m_table, &Table::selectionTouched, this, &GroupDetails::showMemberBar);
    connect(m_table, &Table::activated, this, [this](const QModelIndex& index) {
        if (const api::MemberStatus* member = m_model->recordAt(index.row());
            member != nullptr && member->partner.isEmpty()) {
            emit m_session.userWanted(member->id);
        }
    });
    for (const KeyLink* link : findChildren<KeyLink*>()) {
        connect(link, &KeyLink::followed, &session, &Session::keyWanted);
    }
    connect(m_filter, &QLineEdit::textChanged, m_model, &MemberModel::setFilter);
    connect(m_chips, &StateChips::chosen, m_model, &MemberModel::setStateFilter);
    connect(&session, &Session::ticked, this, &GroupDetails::showSchedule);
    connect(&session, &Session::boardChanged, this, &GroupDetails::showSchedule);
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
    fill(m_groupButtons, {actions.addToGroup, actions.removeFromGroup, actions.radioCheck, actions.rotate},
         actions.revoke);
    fill(m_regroupButtons, {actions.addToRegroup, actions.removeFromRegroup, actions.radioCheck, actions.reseed},
         actions.endRegroup);
    fill(m_temporaryButtons, {actions.addToRegroup, actions.removeFromRegroup, actions.radioCheck, actions.rotate},
         actions.endRegroup);

    QHBoxLayout* top = row(nullptr, 8);
    top->addWidget(m_title, 1);
    top->addWidget(m_groupButtons);
    top->addWidget(m_regroupButtons);
    top->addWidget(m_temporaryButtons);
    top->addWidget(m_declare);
    top->addWidget(m_end);
    QVBoxLayout* header = column(nullptr, 2);
    header->addLayout(top);
    header->addWidget(m_subtitle);
    return header;
}

// The bar is always shown, so that it cannot appear under the pointer in the middle of a double click.
QWidget* GroupDetails::makeMemberBar(const Actions& actions)
{
    QFrame* bar = surface("memberBar");
    auto* open = new Button(actions.openMember, Button::Kind::Link);
    open->setVisible(actions.openMember->isEnabled());
    connect(actions.openMember, &QAction::enabledChanged, open, &QWidget::setVisible);
    m_selected->setObjectName("selectedMembers");
    QHBoxLayout* layout = row(bar, 8, {10, 4, 0, 4});
    layout->addWidget(m_selected);
    layout->addWidget(new Button(actions.resendKey, Button::Kind::Link));
    layout->addWidget(open);
    layout->addStretch();
    layout->addWidget(new Button(actions.reportGroup, Button::Kind::Link));
    return bar;
}

void GroupDetails::showMemberBar()
{
    const QStringList ids = selectedUsers();
    const api::MemberStatus* first = m_model->find(ids.value(0));
    m_selected->setText(first == nullptr  ? tr("All who lack the key:")
                        : ids.size() == 1 ? tr("%1:").arg(first->name)
                                          : tr("%n selected member(s):", nullptr, static_cast<int>(ids.size())));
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
    showSchedule();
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
        // The error needs no message here: the board drops a deleted group, and the window reports a lost connection.
        if (!reply.ok()) {
            return;
        }
        const api::GroupStatus& status = reply.value();
        m_model->setRecords(status.members);
        showSummary(status, status.outsidersWithGmk);
        m_table->setEmptyText(status.members.isEmpty() ? tr("It has no members yet. Choose Add to give it some.")
                                                       : tr("No member matches."));
    });
}

void GroupDetails::showSummary(const api::GroupSummary& group, std::optional<int> outsiders)
{
    m_title->setText(group.name);
    m_subtitle->setText(group.regroup ? describeRegroup(*group.regroup) : describeGroup(group));
    m_groupButtons->setVisible(!group.regroup);
    m_regroupButtons->setVisible(group.regroup && group.regroup->keying != Keying::TemporaryGroup);
    m_temporaryButtons->setVisible(group.regroup && group.regroup->keying == Keying::TemporaryGroup);
    m_facts->showGroup(group, tallyToShow(group), outsiders, m_session.clock().now());
    m_chips->setTally(group.tally);
    showEmergency(group);
    showCheck(group);
    shareColumns(group);
}

void GroupDetails::showSchedule()
{
    const api::GroupSummary* group = m_session.group(m_id);
    const bool hasSchedule = group != nullptr && group->settings;
    if (hasSchedule) {
        m_schedule->showGroup(*group, m_session.clock().now());
    }
    m_schedule->setVisible(hasSchedule);
}

void GroupDetails::showEmergency(const api::GroupSummary& group)
{
    m_declare->setVisible(!group.emergency);
    m_end->setVisible(group.emergency.has_value());
    if (!group.emergency) {
        m_emergency->clear();
        return;
    }
    const api::EmergencyView& emergency = *group.emergency;
    const QString text =
        tr("%1. Declared at %2 by %3. %4")
            .arg(Wording::emergency(emergency.mode), Wording::moment(emergency.since, m_session.clock().now()),
                 emergency.declaredBy, Wording::reason(emergency.causeCode, emergency.cause));
    m_emergency->say(emergency.cause.isEmpty() ? Token::Warning : Token::Danger, text.trimmed());
}

void GroupDetails::showCheck(const api::GroupSummary& group)
{
    if (!group.check) {
        m_check->clear();
        return;
    }
    const api::CheckView& check = *group.check;
    QStringList counts{tr("%1 passed").arg(check.passed)};
    for (const auto& [count, words] :
         {std::pair(check.failed, tr("%1 failed")), std::pair(check.waiting, tr("%1 waiting")),
          std::pair(check.unchecked, tr("%1 unchecked"))}) {
        if (count > 0) {
            counts.append(words.arg(count));
        }
    }
    const Token tone = check.failed > 0                    ? Token::Danger
                       : check.passed == group.memberCount ? Token::Good
                                                           : Token::Muted;
    m_check->say(
        tone,
        tr("Radio check at %1: %2.").arg(Wording::moment(check.asked, m_session.clock().now()), Wording::list(counts)));
}

void GroupDetails::shareColumns(const api::GroupSummary& group)
{
    const bool hasGroups = group.regroup && !group.regroup->groups.isEmpty();
    const bool hasListeners = std::ranges::any_of(m_model->records(), &api::MemberStatus::receiveOnly);
    // A small screen has no room for every column, and the MC ID is the least needed.
    const bool isCrowded = group.check && (hasGroups || hasListeners);
    const QList<int> shares{
        21, isCrowded ? 0 : 23, hasGroups ? 13 : 0, hasListeners ? 12 : 0, 9, 16, group.check ? 14 : 0, 11, 28};
    if (std::exchange(m_shares, shares) != shares) {
        m_table->setShares(shares);
    }
}

QString GroupDetails::describeGroup(const api::GroupSummary& group)
{
    QStringList parts{group.preconfigured ? tr("Preconfigured group") : tr("Group"), group.id.text()};
    if (group.settings->emergencyGroup) {
        parts.append(tr("designated emergency group"));
    }
    if (group.settings->affiliation == Affiliation::Explicit) {
        parts.append(tr("explicit affiliation"));
    }
    if (group.settings->rekeyOnJoin) {
        parts.append(tr("new key when somebody joins"));
    }
    return parts.join(tr(" · "));
}

QStringList GroupDetails::selectedUsers() const
{
    QStringList users = m_table->selectedKeys();
    users.removeIf([this](const QString& id) {
        const api::MemberStatus* member = m_model->find(id);
        return member != nullptr && !member->partner.isEmpty();
    });
    return users;
}

QString GroupDetails::describeRegroup(const api::RegroupView& regroup) const
{
    constexpr qsizetype mostNamed = 5;
    QStringList parts;
    for (const api::GroupRef& constituent : regroup.groups + regroup.partnerGroups) {
        parts.append(constituent.name);
    }
    const qsizetype groupCount = parts.size();
    for (const api::MemberStatus& member : m_model->records()) {
        if (member.through.isEmpty()) {
            parts.append(member.name);
        }
    }
    // The rows come worst first, which would shuffle the names as keys are confirmed.
    const qsizetype named = std::min(groupCount + mostNamed, parts.size());
    std::partial_sort(parts.begin() + groupCount, parts.begin() + named, parts.end(), comesBefore);
    if (const int unnamed = regroup.userCount - static_cast<int>(parts.size() - groupCount); unnamed > 0) {
        parts.append(tr("%n member(s)", nullptr, unnamed));
    }
    return (!regroup.primary.isEmpty()                 ? tr("Temporary group with %1 on this side · created %2 by %3")
            : regroup.keying == Keying::TemporaryGroup ? tr("Temporary group of %1 · created %2 by %3")
            : regroup.groups.isEmpty()                 ? tr("User regroup of %1 · created %2 by %3")
                                                       : tr("Group regroup of %1 · created %2 by %3"))
        .arg(Wording::list(parts, mostNamed), Wording::moment(regroup.created, m_session.clock().now()),
             regroup.createdBy);
}

} // namespace muster::ui
