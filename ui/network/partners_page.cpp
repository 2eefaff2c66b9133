#include "ui/network/partners_page.h"

#include "ui/theme/wording.h"

namespace muster::ui {

PartnersPage::PartnersPage(Session& session, const Actions& actions)
    : NetworkPage(session, tr("Partners"),
                  {actions.offerPartner, actions.acceptPartner, actions.shareGroup, actions.unshareGroup,
                   actions.renewSpk, actions.removePartner}),
      m_fingerprint(new Label({}, Face::Mono, Token::Text, Label::Fit::Elide))
{
    setSubtitle(tr("The sites of other domains. A group that one shares can be ticked in a regroup like your own."));
    m_partners =
        addList(body(), "partners", tr("Partners"),
                {tr("Partner"), tr("Link"), tr("Since"), tr("Why"), tr("Address"), tr("SPK"), tr("Regroups")},
                {16, 9, 9, 22, 17, 13, 14},
                tr("No partners yet. Make an offer for the other site's administrator, or accept one of theirs."));
    m_fingerprint->setObjectName("fingerprint");
    body()->addWidget(m_fingerprint);
    QHBoxLayout* halves = row(nullptr, 28);
    body()->addLayout(halves, 2);
    m_shared = addList(halves, "sharedGroups", tr("Our groups that it may regroup"),
                       {tr("Ours that it may regroup"), tr("MC ID")}, {1, 1}, tr("None, until you share one."));
    m_offered = addList(halves, "offeredGroups", tr("Its groups that we may regroup"),
                        {tr("Theirs that we may regroup"), tr("MC ID"), tr("Members")}, {4, 5, 2},
                        tr("None, until its administrator shares one."));
    connect(&session, &Session::partnersChanged, this, &PartnersPage::showPartners);
    connect(m_partners.table, &Table::selectionTouched, this, &PartnersPage::showChosen);
}

const api::PartnerView* PartnersPage::chosenPartner() const
{
    const QList<api::PartnerView>& partners = session().partners();
    const auto found = std::ranges::find(partners, m_partners.chosen(), &api::PartnerView::domain);
    return found != partners.end() ? &*found : nullptr;
}

void PartnersPage::showPartners()
{
    QList<CellRow> rows;
    for (const api::PartnerView& partner : session().partners()) {
        rows.append({partner.domain, cellsOf(partner)});
    }
    m_partners.show(rows);
    showChosen();
    emit subjectChanged();
}

QList<Cell> PartnersPage::cellsOf(const api::PartnerView& partner) const
{
    const Cell link = partner.link == api::PartnerLinkState::Up ? Cell{tr("Up"), Face::Body, Token::Good, Mark::Tick}
                      : partner.link == api::PartnerLinkState::Down
                          ? Cell{tr("Down"), Face::Body, Token::Danger, Mark::Cross}
                          : Cell{tr("Untried"), Face::Body, Token::Muted, Mark::Clock};
    QStringList regroups;
    std::ranges::transform(partner.regroups, std::back_inserter(regroups), &api::GroupRef::name);
    return {{partner.domain, Face::Medium},
            link,
            {partner.linkSince ? Wording::moment(*partner.linkSince, session().clock().now()) : QString(), Face::Mono,
             Token::Muted},
            {Wording::phrase(Wording::reason(partner.troubleCode, partner.trouble)), Face::Body, Token::Muted},
            {partner.url, Face::Mono, Token::Muted},
            partner.renewing ? Cell{tr("Being renewed"), Face::Body, Token::Warning, Mark::Clock}
                             : Cell{partner.spkId, Face::Mono, Token::Muted},
            {Wording::list(regroups)}};
}

void PartnersPage::showChosen()
{
    const api::PartnerView* chosen = chosenPartner();
    const api::PartnerView partner = chosen != nullptr ? *chosen : api::PartnerView();
    m_fingerprint->setText(chosen != nullptr ? tr("Fingerprint with %1: %2").arg(partner.domain, partner.fingerprint)
                                             : QString());
    const auto rowOf = [](const api::GroupRef& group) {
        return CellRow{group.id.text(), {{group.name, Face::Medium}, {group.id.text(), Face::Mono, Token::Muted}}};
    };
    QList<CellRow> shared;
    std::ranges::transform(partner.shared, std::back_inserter(shared), rowOf);
    QList<CellRow> offered;
    for (const api::OfferedGroup& group : partner.offered) {
        offered.emplace_back(rowOf(group)).cells.append({QString::number(group.memberCount)});
    }
    m_shared.model->setRecords(shared);
    m_offered.model->setRecords(offered);
    m_shared.table->setVisible(chosen != nullptr);
    m_offered.table->setVisible(chosen != nullptr);
}

} // namespace muster::ui
