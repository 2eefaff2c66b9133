#include "api/requests/upstream_requests.h"

#include "base/attempt.h"
#include "site/ledger/stored_settings.h"
#include "site/operators/requests/access_control.h"
#include "site/operators/requests/request_rows.h"
#include "site/outbound/upstream.h"
#include "site/services/mc_servers/mc_servers.h"

namespace muster::site {
namespace {

api::UpstreamView showUpstream(const Ledger& ledger, const api::UpstreamShow& /*request*/)
{
    return storedSettings<api::UpstreamView>(ledger.state()).value_or(api::UpstreamView());
}

// The server cannot be replaced while it has live regroups of this site, which could then never be ended.
void requireNoRegroupsUpstream(const SiteState& state, const QString& exceptAt = {})
{
    QStringList names;
    for (const auto& [id, regroup] : state.regroups()) {
        if (!regroup.ended && regroup.isUpstream() && regroup.upstream() != exceptAt) {
            names.append(regroup.name);
        }
    }
    if (!names.isEmpty()) {
        names.sort();
        fail(ErrorCode::Conflict, QString("The upstream server still has %1.").arg(listed(names)),
             "End its regroups first; if it is gone for good, here only (--here-only).");
    }
}

void describeUpstream(Change& change, const QString& server)
{
    requireNoRegroupsUpstream(change.state(), server);
    change.describe(server, QString("Dispatchers' regroups are requested at the MC service server %1.").arg(server));
    change.warn("That server tells the radios, so members show as relayed and never as confirmed. A regroup there can "
                "be ended, but not changed. Regroups with their own key are still made here.");
}

void keepUpstream(Change& change, const api::PrivateFile& file, bool seeds)
{
    const documents::ServerAccount account = readUpstreamAccount(file.reveal());
    const api::UpstreamView settings{QString::fromStdString(account.serverIdentity), sipAddressOf(account),
                                     account.user.text(), seeds};
    describeUpstream(change, settings.server);
    if (!seeds) {
        change.warn("It has not declared seeds, so its regroups have inherited keying: everybody in the preconfigured "
                    "group can listen.");
    }
    // A new secret for the same account is a change too.
    change.erase(Setting{api::UpstreamView::settingName});
    storeSettings(change, settings);
    change.putSecret(upstreamAccountSecret, crypto::SecretBytes(file.reveal()));
}

void setUpstream(const Invocation& in, const api::UpstreamSet& request)
{
    if (request.files.size() != 1) {
        fail(ErrorCode::WrongCall, "Setting an upstream server takes one file, the site's account there.");
    }
    const api::PrivateFile file = request.files.front();
    const documents::ServerAccount account = readUpstreamAccount(file.reveal());
    if (in.call.preview) {
        const client::AccountLine trial(account, in.site.outbound.environment());
        Change change(in.site.ledger);
        describeUpstream(change, QString::fromStdString(account.serverIdentity));
        in.done(api::Answer{api::toJson(
            api::Report{.summary = change.summary(), .dryRun = true, .changed = true, .warnings = change.warnings()})});
        return;
    }
    const auto keep = [site = in.site, caller = in.caller, file](const UpstreamExchange::Result& result) {
        result.test.requirePassed();
        const WriteLock writeLock(site.ledger);
        site.access.requireRight(caller, api::UpstreamSet::route);
        return answerChange<api::UpstreamSet>(site, caller, false,
                                              [&](Change& change) { keepUpstream(change, file, *result.seeds); });
    };
    in.site.upstream.send(
        {.account = crypto::SecretBytes(file.reveal()),
         .done = [keep, done = in.done](const auto& result) { done(attempt([&] { return keep(result.value()); })); }});
}

void removeUpstream(Change& change, const api::UpstreamRemove& /*request*/)
{
    requireUpstream(change.state());
    requireNoRegroupsUpstream(change.state());
    const QString server = storedSettings<api::UpstreamView>(change.state())->server;
    change.erase(Setting{api::UpstreamView::settingName});
    change.eraseSecret(upstreamAccountSecret);
    change.describe(server, QString("The site tells radios of regroups itself, and no longer asks %1.").arg(server));
}

void testUpstream(const Invocation& in, const api::UpstreamTest& request)
{
    Upstream::Order order{.done = [done = in.done](const Outcome<UpstreamExchange::Result>& result) {
        done(attempt([&] { return api::Answer{api::toJson(result.value().test)}; }));
    }};
    if (!request.files.empty()) {
        // An empty file must not pass for the account that is set.
        readUpstreamAccount(request.files.front().reveal());
        order.account = crypto::SecretBytes(request.files.front().reveal());
    }
    in.site.upstream.send(std::move(order));
}

} // namespace

std::vector<RequestRow> upstreamRequests()
{
    return {row(showUpstream),  row(setUpstream), row(removeUpstream), row(testUpstream),
            row(listMcServers), row(addMcServer), row(removeMcServer)};
}

} // namespace muster::site
