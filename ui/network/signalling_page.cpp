#include "ui/network/signalling_page.h"

#include "ui/widgets/button.h"

namespace muster::ui {

SignallingPage::SignallingPage(Session& session, const Actions& actions)
    : NetworkPage(session, tr("Signalling"),
                  {actions.scheduleSignalling, actions.checkMusik, actions.replaceSignallingKey, actions.revokeMusik}),
      m_listRefresher(session.client(), [this] { askList(); }),
      m_membersRefresher(session.client(), [this] { askMembers(); }),
      m_filter(filterBox("signallingFilter", tr("Filter members"))),
      m_memberModel(new MemberModel(session.clock(), this)),
      m_members(new Table(session.theme(), m_memberModel, "signallingMembers", tr("Members and their key states")))
{
    setSubtitle(tr("A CSK protects what one radio and the site say to each other. A MuSiK protects signalling on a "
                   "multicast bearer."));
    QVBoxLayout* left = column(nullptr, 8);
    m_keys =
        addList(left, "signallingKeys", tr("Signalling keys"), {tr("Key"), tr("Key ID"), tr("Held by"), tr("Replaced")},
                {32, 20, 22, 26}, tr("Asking the site…"));
    m_bearers = addList(left, "bearers", tr("Bearers"), {tr("Bearer"), tr("TMGI"), tr("Areas"), tr("Address")},
                        {26, 26, 16, 32}, tr("No multicast bearer is announced, so no default MuSiK is needed."));
    QHBoxLayout* buttons = row(nullptr, 8);
    for (QAction* action : {actions.addBearer, actions.changeBearer, actions.removeBearer}) {
        buttons->addWidget(new Button(action));
    }
    buttons->addStretch();
    left->addLayout(buttons);

    QVBoxLayout* right = column(nullptr, 8);
    right->addWidget(m_filter);
    right->addWidget(m_members, 1);
    m_members->setShares({24, 0, 0, 0, 0, 20, 0, 14, 42});
    m_members->setEmptyText(tr("No member to show."));
    QHBoxLayout* halves = row(nullptr, 28);
    halves->addLayout(left, 9);
    halves->addLayout(right, 11);
    body()->addLayout(halves, 1);

    follow(m_listRefresher);
    follow(m_membersRefresher);
    connect(m_filter, &QLineEdit::textChanged, m_memberModel, &MemberModel::setFilter);
    connect(m_members, &Table::selectionTouched, this, &Page::subjectChanged);
    connect(m_keys.table, &Table::selectionTouched, this, [this] {
        if (std::exchange(m_shown, m_keys.chosen()) != m_keys.chosen()) {
            m_memberModel->setRecords({});
            m_membersRefresher.restart();
        }
    });
}

const api::GroupSummary* SignallingPage::chosenKey() const
{
    if (!m_view) {
        return nullptr;
    }
    const auto found = std::ranges::find(m_view->keys, GroupId::stored(m_keys.chosen()), &api::GroupSummary::id);
    return found != m_view->keys.end() ? &*found : nullptr;
}

const api::BearerView* SignallingPage::chosenBearer() const
{
    if (!m_view) {
        return nullptr;
    }
    const auto found = std::ranges::find(m_view->bearers, m_bearers.chosen(), &api::BearerView::tmgi);
    return found != m_view->bearers.end() ? &*found : nullptr;
}

void SignallingPage::askList()
{
    m_listRefresher.request(api::SignallingList{}, [this](const Outcome<api::SignallingView>& reply) {
        if (!reply.ok()) {
            return;
        }
        m_view = reply.value();
        const auto rowsOf = [this](const auto& views) {
            QList<CellRow> rows;
            std::ranges::transform(views, std::back_inserter(rows),
                                   [this](const auto& one) { return this->rowOf(one); });
            return rows;
        };
        m_keys.show(rowsOf(reply.value().keys));
        m_bearers.show(rowsOf(reply.value().bearers));
        emit subjectChanged();
    });
}

void SignallingPage::askMembers()
{
    const api::GroupSummary* key = chosenKey();
    if (key == nullptr) {
        return;
    }
    const api::SignallingStatus request{key->owner().isCsk() ? api::SignallingKind::Csk : api::SignallingKind::Musik,
                                        key->owner().servedGroup().text()};
    m_membersRefresher.request(request, [this](const Outcome<api::GroupStatus>& reply) {
        if (reply.ok()) {
            m_members->setShares({24, 0, 0, 0, 0, 20, reply.value().check ? 18 : 0, 14, 42});
            m_memberModel->setRecords(reply.value().members);
        }
    });
}

CellRow SignallingPage::rowOf(const api::GroupSummary& key) const
{
    const Tally tally = tallyToShow(key);
    const std::chrono::seconds interval = key.owner().isCsk() ? m_view->cskInterval : m_view->musikInterval;
    return {key.id.text(),
            {{key.name, Face::Medium},
             key.key ? Cell{key.key->id, Face::Mono, Token::Muted} : Cell{tr("One each"), Face::Body, Token::Muted},
             {tr("%1 of %2").arg(tally[HoldingState::Confirmed]).arg(key.memberCount), Face::Body, toneOf(tally),
              tally[HoldingState::Rejected] > 0 ? Mark::Alert : Mark::None},
             {interval > std::chrono::seconds::zero() ? tr("Every %1").arg(durationText(interval)) : tr("On demand")}}};
}

CellRow SignallingPage::rowOf(const api::BearerView& bearer)
{
    QStringList areas;
    for (const int area : bearer.areas) {
        areas.append(QString::number(area));
    }
    return {bearer.tmgi,
            {{bearer.name, Face::Medium},
             {bearer.tmgi, Face::Mono, Token::Muted},
             {areas.join(tr(", "))},
             {tr("%1 port %2").arg(bearer.address).arg(bearer.port)}}};
}

} // namespace muster::ui
