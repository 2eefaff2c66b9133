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

void Upstream::visit(Errand errand)
{
    m_errands.push_back(std::move(errand));
    if (m_errands.size() == 1) {
        QTimer::singleShot(0, this, &Upstream::startFirst);
    }
}

void Upstream::startFirst()
{
    const auto started = attempt([this] {
        const Turn turn(m_ledger);
        const Errand& errand = m_errands.front();
        const bool isOwn = errand.account.empty();
        if (isOwn) {
            requireUpstream(m_ledger.state());
        }
        const crypto::SecretBytes file = isOwn ? m_ledger.secret(upstreamAccountSecret) : errand.account;
        const QString edition = isOwn ? editionOfSettings(m_ledger.state(), api::UpstreamView::settingName) : QString();
        new UpstreamVisit(m_outbound, readUpstreamAccount(file.reveal()),
                          errand.request ? std::optional(errand.request()) : std::nullopt,
                          [this, edition](const UpstreamVisit::Result& result) {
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

void Upstream::finishFirst(const Outcome<UpstreamVisit::Result>& result)
{
    const Errand errand = std::move(m_errands.front());
    m_errands.pop_front();
    if (!m_errands.empty()) {
        QTimer::singleShot(0, this, &Upstream::startFirst);
    }
    errand.done(result);
}

void Upstream::noteSeeds(const QString& edition, bool seeds)
{
    logFailure("Noting what the upstream server declares", [&] {
        const Turn turn(m_ledger);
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
