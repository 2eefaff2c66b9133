#include "site/partners/partner_links.h"

namespace muster::site {

PartnerLinks::PartnerLinks(Ledger& ledger, PartnerSealing& sealing, transport::Network& network,
                           transport::Executor executor)
    : m_ledger(ledger), m_sealing(sealing), m_network(network), m_executor(std::move(executor))
{
    ledger.observe(this, [this](const std::vector<Edit>& edits) { noteEdits(edits); });
    for (const auto& [domain, partner] : ledger.state().partners()) {
        to(domain);
    }
}

PartnerLink& PartnerLinks::to(const QString& domain)
{
    std::unique_ptr<PartnerLink>& link = m_links[domain];
    if (!link) {
        link = std::make_unique<PartnerLink>(m_ledger, m_sealing, m_network, m_executor,
                                             *m_ledger.state().partner(domain));
    }
    return *link;
}

void PartnerLinks::noteEdits(const std::vector<Edit>& edits)
{
    if (std::ranges::all_of(edits, [](const Edit& edit) {
            return std::holds_alternative<Holding>(edit.record()) || std::holds_alternative<Radio>(edit.record());
        })) {
        return;
    }
    dropLinksOutOfDate();
    for (const auto& [domain, partner] : m_ledger.state().partners()) {
        to(domain).review();
    }
    for (const Edit& edit : edits) {
        // The partner's account shows what it must be told to drop, and whether a new SPK works.
        const auto* relay = edit.after ? nullptr : std::get_if<Relay>(&edit.record());
        const auto* before = edit.before && edit.after ? std::get_if<Partner>(&*edit.before) : nullptr;
        if (relay != nullptr && m_links.contains(relay->partner)) {
            to(relay->partner).greetSoon();
        } else if (before != nullptr && before->spkId != std::get<Partner>(*edit.after).spkId) {
            to(before->domain).greetSoon();
        }
    }
}

// Only an operator's request removes a partner or changes its card, so no link is at work further up the stack.
void PartnerLinks::dropLinksOutOfDate()
{
    for (auto link = m_links.begin(); link != m_links.end();) {
        const Partner* partner = m_ledger.state().partner(link->first);
        if (partner != nullptr && partner->card == link->second->card()) {
            ++link;
            continue;
        }
        m_ledger.forgetContact(link->first);
        link->second->abandon("the partnership has just changed");
        link = m_links.erase(link);
    }
}

} // namespace muster::site
