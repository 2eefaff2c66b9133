#include "site/outbound/upstream.h"

#include "api/requests/upstream_requests.h"
#include "base/attempt.h"
#include "model/membership.h"
#include "model/text.h"
#include "site/ledger/log.h"
#include "site/ledger/stored_settings.h"

namespace muster::site {
namespace {

bool isLiveUpstream(const Regroup* regroup)
{
    return regroup != nullptr && !regroup->ended && regroup->isUpstream();
}

bool locksOut(const Edit& edit)
{
    return isOneOf<User>(edit) && edit.before && edit.after && !std::get<User>(*edit.before).lockedOut &&
           std::get<User>(*edit.after).lockedOut;
}

QList<const Regroup*> regroupsLosingMembers(const SiteState& state, const Edit& edit)
{
    if (locksOut(edit)) {
        return regroupsOf(state, std::get<User>(*edit.after).id);
    }
    if (const auto* membership = std::get_if<Membership>(&edit.record()); membership != nullptr && !edit.after) {
        return {state.regroupHolding(membership->group)};
    }
    const auto* regroup = std::get_if<Regroup>(&edit.record());
    return regroup != nullptr && edit.before ? QList{state.regroup(regroup->id)} : QList<const Regroup*>();
}

} // namespace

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

void warnOfUpstream(Change& change)
{
    const SiteState& state = change.state();
    const std::optional<api::UpstreamView> settings = storedSettings<api::UpstreamView>(state);
    if (!settings) {
        return;
    }
    const QString& server = settings->server;
    for (const Edit& edit : change.edits()) {
        if (locksOut(edit)) {
            change.warn(QString("%1 is not told of this lock-out. Have the user barred there too.").arg(server));
        }
        for (const Regroup* regroup : regroupsLosingMembers(state, edit)) {
            if (isLiveUpstream(regroup)) {
                change.warn(QString("This takes nobody out of %1 at %2. End that regroup and create it again.")
                                .arg(regroup->name, server));
            }
        }
        const auto* key = edit.before ? nullptr : std::get_if<Key>(&edit.record());
        if (key != nullptr && key->kind == KeyKind::Seed && isLiveUpstream(state.regroup(key->owner.group()))) {
            change.warn(QString("The new seed of %1 does not reach %2. End that regroup and create it again.")
                            .arg(state.nameOf(key->owner), server));
        }
        const auto* emergency = edit.before ? nullptr : std::get_if<Emergency>(&edit.record());
        if (emergency != nullptr && isLiveUpstream(state.regroup(emergency->group))) {
            change.warn(QString("%1 is not told of this emergency.").arg(server));
        }
    }
}

} // namespace muster::site
