#include "site/outbound/upstream.h"

#include "api/requests/upstream_requests.h"
#include "base/attempt.h"
#include "model/text.h"
#include "site/ledger/log.h"
#include "site/ledger/stored_settings.h"

namespace muster::site {

void requireUpstream(const SiteState& state)
{
    if (state.setting(api::UpstreamView::settingName) == nullptr) {
        fail(ErrorCode::NotFound, "The site has no upstream server.", "Give the account file of one.");
    }
}

Upstream::Upstream(Ledger& ledger, Outbound& outbound) : m_ledger(ledger), m_outbound(outbound) {}

void Upstream::send(Order order)
{
    m_orders.push_back(std::move(order));
    if (m_orders.size() == 1) {
        QTimer::singleShot(0, this, &Upstream::startFirst);
    }
}

void Upstream::startFirst()
{
    const auto started = attempt([this] {
        const WriteLock writeLock(m_ledger);
        const Order& order = m_orders.front();
        const bool isOwn = order.account.empty();
        if (isOwn) {
            requireUpstream(m_ledger.state());
        }
        const crypto::SecretBytes file = isOwn ? m_ledger.storage().secret(upstreamAccountSecret) : order.account;
        const QString edition = isOwn ? editionOfSettings(m_ledger.state(), api::UpstreamView::settingName) : QString();
        new UpstreamExchange(m_outbound, readUpstreamAccount(file.reveal()),
                             order.request ? std::optional(order.request()) : std::nullopt,
                             [this, edition](const UpstreamExchange::Result& result) {
                                 if (result.seeds && !edition.isEmpty()) {
                                     noteSeeds(edition, *result.seeds);
                                 }
                                 finishFirst(result);
                             });
    });
    if (!started.ok()) {
        finishFirst(started.error());
    }
}

void Upstream::finishFirst(const Outcome<UpstreamExchange::Result>& result)
{
    const Order order = std::move(m_orders.front());
    m_orders.pop_front();
    if (!m_orders.empty()) {
        QTimer::singleShot(0, this, &Upstream::startFirst);
    }
    order.done(result);
}

void Upstream::noteSeeds(const QString& edition, bool seeds)
{
    logFailure("Noting what the upstream server declares", [&] {
        const WriteLock writeLock(m_ledger);
        if (editionOfSettings(m_ledger.state(), api::UpstreamView::settingName) == edition) {
            api::UpstreamView settings = *storedSettings<api::UpstreamView>(m_ledger.state());
            settings.seeds = seeds;
            Change change(m_ledger);
            storeSettings(change, settings);
            change.commitUnaudited();
        }
    });
}

} // namespace muster::site
