#include "site/ledger/change.h"
#include "site/services/partners/partner_link.h"

namespace muster::site {
namespace {

bool needsGreeting(const Partner& before, const Partner& after)
{
    return before.spkId != after.spkId || before.card != after.card || before.knownAt != after.knownAt;
}

} // namespace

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
    if (std::exchange(m_reading, m_ledger.replication().reading()) == m_ledger.replication().reading() &&
        std::ranges::all_of(edits, isOneOf<Holding, Radio, RadioConnection, StartUp, ConsoleSignIn, UserSignIn>)) {
        return;
    }
    dropLinksOutOfDate();
    for (const auto& [domain, partner] : m_ledger.state().partners()) {
        to(domain).review();
    }
    noteRoll(edits);
    for (const Edit& edit : edits) {
        // The partner's answer to a greeting shows what it must be told to drop, and whether a new SPK or card works.
        const auto* relay = edit.after ? nullptr : std::get_if<Relay>(&edit.record());
        const auto* before = edit.before && edit.after ? std::get_if<Partner>(&*edit.before) : nullptr;
        if (relay != nullptr && m_links.contains(relay->partner)) {
            to(relay->partner).greetSoon();
        } else if (before != nullptr && needsGreeting(*before, std::get<Partner>(*edit.after))) {
            to(before->domain).greetSoon();
        }
    }
}

void PartnerLinks::noteRoll(const std::vector<Edit>& edits)
{
    const bool isRoll = std::ranges::any_of(edits, [](const Edit& edit) {
        return isOneOf<Policy>(edit) && edit.after &&
               std::get<Policy>(*edit.after).keysEdition !=
                   (edit.before ? std::get<Policy>(*edit.before).keysEdition : 0);
    });
    if (!isRoll) {
        return;
    }
    const auto sentAway =
        std::ranges::count_if(edits, [](const Edit& edit) { return isOneOf<RadioConnection>(edit) && !edit.after; });
    for (const auto& [domain, link] : m_links) {
        link->waitForRadios(static_cast<std::size_t>(sentAway));
    }
}

// A link that is destroyed here may be the caller of this function, by way of another node's change. It checks
// afterwards whether it still exists.
void PartnerLinks::dropLinksOutOfDate()
{
    QStringList dropped;
    for (auto link = m_links.begin(); link != m_links.end();) {
        const Partner* partner = m_ledger.state().partner(link->first);
        if (partner != nullptr && partner->fingerprint == link->second->fingerprint()) {
            ++link;
            continue;
        }
        dropped.append(link->first);
        link->second->abandon({ReasonCode::PartnershipChanged});
        link = m_links.erase(link);
    }
    Change change(m_ledger);
    for (const QString& domain : std::as_const(dropped)) {
        change.erase(PartnerContact{domain});
    }
    change.commitSoon();
}

} // namespace muster::site
