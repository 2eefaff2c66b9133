#include "site/operators/requests/requests.h"

#include "api/json.h"
#include "base/attempt.h"
#include "site/operators/access/operators.h"
#include "site/operators/requests/access_control.h"
#include "site/operators/requests/address.h"
#include "site/operators/requests/answer_change.h"
#include "site/operators/requests/idempotency.h"
#include "site/operators/requests/integration_requests.h"
#include "site/operators/requests/operator_requests.h"
#include "site/operators/requests/partner_requests.h"
#include "site/operators/requests/partnership.h"
#include "site/operators/requests/signalling_keys.h"
#include "site/operators/requests/upstream_regroups.h"
#include "site/operators/views/key_views.h"
#include "site/operators/views/report_views.h"
#include "site/operators/views/site_views.h"
#include "site/operators/views/user_views.h"
#include "site/outbound/upstream_warnings.h"
#include "site/rules/groups/emergencies.h"
#include "site/rules/groups/everyone.h"
#include "site/rules/groups/group_keys.h"
#include "site/rules/groups/group_views.h"
#include "site/rules/groups/groups.h"
#include "site/rules/keys/musiks.h"
#include "site/rules/keys/resending.h"
#include "site/rules/keys/spks.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/regroups/plans.h"
#include "site/rules/regroups/regroups.h"
#include "site/rules/upkeep/backup.h"
#include "site/rules/upkeep/key_export.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/interkm_records.h"
#include "site/rules/users/lock_out.h"
#include "site/rules/users/redirect_addresses.h"
#include "site/rules/users/roster_export.h"
#include "site/rules/users/roster_import.h"
#include "site/rules/users/user_secrets.h"
#include "site/rules/users/users.h"
#include "site/services/https/monitoring.h"
#include "site/services/procedures/iwf.h"

namespace muster::site {
namespace {

SettingsContext settingsContextOf(const Invocation& in)
{
    return {in.site.ledger, in.site.listeners, in.caller.author(), in.call.preview};
}

template <typename Request>
RequestRow settingsRow(api::Report (*handler)(const SettingsContext&, const Request&))
{
    return rowFor<Request>([handler](const Invocation& in) {
        in.done(api::Answer{api::toJson(handler(settingsContextOf(in), argumentsOf<Request>(in.call)))});
    });
}

// For a change that can shut somebody out or replace a key, which an upstream server's regroups do not follow.
template <typename Request, typename Result>
RequestRow rekeyingRow(Result (*handler)(Change&, const Request&))
{
    return rowFor<Request>([handler](const Invocation& in) {
        in.done(answerChange<Request>(in.site, in.caller, in.call.preview, [&](Change& change) {
            typename Request::Reply reply;
            if constexpr (std::is_void_v<Result>) {
                handler(change, argumentsOf<Request>(in.call));
            } else {
                reply = handler(change, argumentsOf<Request>(in.call));
            }
            warnOfUpstream(change);
            return reply;
        }));
    });
}

void answerSettings(const Invocation& in, const api::SiteSettingsRequest& /*request*/)
{
    in.done(api::Answer{api::toJson(showSettings(in.site.ledger, in.site.listeners))});
}

void answerPassphrase(const Invocation& in, const api::SitePassphrase& request)
{
    changePassphrase(settingsContextOf(in), in.site.workers, request,
                     [done = in.done](const Outcome<api::Report>& report) {
                         done(attempt([&] { return api::Answer{api::toJson(report.value())}; }));
                     });
}

template <typename Request>
RequestRow reportRow(typename Request::Reply (*view)(const Ledger&, const Request&))
{
    return rowFor<Request>([view](const Invocation& in) {
        typename Request::Reply reply = view(in.site.ledger, argumentsOf<Request>(in.call));
        reply.origin = originOf(in.site.ledger, in.caller.name);
        in.done(api::Answer{api::toJson(std::move(reply))});
    });
}

// This and a backup leave no receipt: they only give out a file, so a caller who has lost it is best given another.
void answerExport(const Invocation& in, const api::GroupExportKeys& request)
{
    Change change(in.site.ledger, {in.caller.name, in.caller.workstation.text(), {}, in.caller.basis});
    std::vector<mikey::Envelope> envelopes = recordExport(change, request);
    api::Report report;
    reportOn(change, in.call.preview, report);
    if (in.call.preview) {
        in.done(api::Answer{api::toJson(report)});
        return;
    }
    ExportSealing sealing(std::move(envelopes), in.site.kms(), in.site.workers, change.random());
    change.commit(api::GroupExportKeys::route.name);
    sealing.deliverTo([done = in.done, report](const Outcome<api::PrivateFile>& file) {
        done(attempt([&] { return api::Answer{api::toJson(report), {file.value()}}; }));
    });
}

void answerBackup(const Invocation& in, const api::SiteBackup& /*request*/)
{
    if (in.call.preview) {
        in.done(api::Answer{api::toJson(api::Report{"A backup is made and checked.", true, true})});
        return;
    }
    const auto finish = [site = in.site, caller = in.caller](const Outcome<api::BackupReport>& made) {
        site.ledger.storage().scrubJournal();
        const WriteLock writeLock(site.ledger);
        site.access.requireRight(caller, api::SiteBackup::route);
        const api::BackupReport& report = made.value();
        Change change(site.ledger, {caller.name, caller.workstation.text()});
        change.describe(change.domain(), report.summary);
        change.commit(api::SiteBackup::route.name);
        return api::Answer{api::toJson(report), report.files};
    };
    in.site.workers.run(
        BackupJob(in.site.ledger),
        [finish, done = in.done](const auto& made) { done(attempt([&] { return finish(made); })); },
        Workers::Urgency::Background);
}

void answerStatus(const Invocation& in, const api::SiteStatus& /*request*/)
{
    in.done(api::Answer{api::toJson(showSite(in.site.ledger, in.site.listeners != nullptr))});
}

void answerBoard(const Invocation& in, const api::SiteBoard& request)
{
    in.done(api::Answer{api::toJson(in.site.changeNotifier.view(request))});
}

// Encoding every user of a large site takes longer than listing them, and radios should not wait for it.
void answerUserChanges(const Invocation& in, const api::UserChanges& request)
{
    in.site.workers.run(
        [view = in.site.changeNotifier.users(request), done = in.done] {
            done(api::Answer{api::toJson(view)});
            return true;
        },
        [](const Outcome<bool>& /*answered*/) {}, Workers::Urgency::Urgent);
}

void answerChanges(const Invocation& in, const api::SiteChanges& request)
{
    // The change that ends a sign-in also ends this wait, so its console learns of it at once.
    const auto answer = [&signIns = in.site.access.signIns(), &ledger = in.site.ledger, caller = in.caller,
                         done = in.done](qint64 revision) {
        done(attempt([&] {
            if (ledger.replication().isDatabaseAway()) {
                ledger.replication().catchUp(); // Throws why, which sends the console to another node.
            }
            signIns.current(caller);
            return api::Answer{api::toJson(api::Revision{revision})};
        }));
    };
    in.site.changeNotifier.awaitChange(request.after, answer);
}

// Each request's name and the role that it needs stand with its type, in `api`.
std::vector<RequestRow> ownRequests()
{
    return {
        row(answerStatus),
        row(answerBoard),
        row(answerChanges),
        row(setPolicy),
        row(answerBackup),
        rekeyingRow(releaseSite),
        row(makeMetricsToken),
        row(listNodes),
        row(removeNode),
        row(answerSettings),
        settingsRow(changeAddress),
        settingsRow(changeCertificate),
        row(answerPassphrase),
        row(searchSite),
        row(showProgress),
        row(listAudit),
        row(verifyAudit),

        reportRow(reportKeys),
        reportRow(reportLockOut),
        reportRow(reportAudit),
        row(listLockOuts),

        row(listUsers),
        row(answerUserChanges),
        row(showUser),
        row(showUserStates),
        row(createUser),
        row(changeUser),
        rekeyingRow(deleteUsers),
        row(enrolUsers),
        row(answerUserPassword),
        row(exportTransportKeys),
        row(loadTransportKeys),
        row(removeTransportKeys),
        row(listRedirects),
        row(addRedirect),
        row(removeRedirect),
        row(showExposure),
        rekeyingRow(lockOutUser),
        row(reinstateUser),
        rekeyingRow(importRoster),
        row(exportRoster),

        row(listGroups),
        row(showGroup),
        row(createGroup),
        rekeyingRow(gatherEveryone),
        rekeyingRow(changeGroup),
        row(deleteGroup),
        rekeyingRow(addToGroup),
        rekeyingRow(removeFromGroup),
        rekeyingRow(rotateGroup),
        rekeyingRow(revokeGroup),
        row(checkGroup),
        row(answerExport),

        row(listRegroups),
        row(showRegroup),
        row(routeRegroupCreate),
        row(answerRegroupAdd),
        row(removeFromRegroup),
        row(reseedRegroup),
        row(routeRegroupEnd),
        row(listPlans),
        row(savePlan),
        row(deletePlan),

        row(listKeys),
        row(showKey),
        row(resendKeys),

        row(listPartners),
        row(answerOffer),
        row(answerAccept),
        row(shareGroup),
        row(unshareGroup),
        row(renewSpk),
        row(changePartner),
        row(removePartner),

        row(listSignalling),
        row(showSignallingKey),
        row(rotateSignallingKey),
        row(checkSignallingKey),
        row(scheduleSignallingKeys),
        row(setBearer),
        row(removeBearer),

        row(listInterworking),
        row(loadInterKmRecs),
        row(releaseInterKmRec),
        row(deleteInterKmRec),
        row(setIwf),
        row(removeIwf),

        rekeyingRow(declareEmergency),
        row(endEmergency),
        row(cancelAlert),

        row(answerSelf),
        row(answerSignOut),
        row(answerOwnPassword),
        row(answerOperatorList),
        row(answerOperatorAdd),
        row(answerOperatorChange),
        row(removeOperator),
    };
}

const std::vector<RequestRow>& requestTable()
{
    static const std::vector<RequestRow> table = [] {
        std::vector<RequestRow> rows;
        for (const auto part : {ownRequests, identityProviderRequests, outsideKmsRequests, sipCoreRequests,
                                upstreamRequests, handsetRequests}) {
            std::ranges::move(part(), std::back_inserter(rows));
        }
        return rows;
    }();
    return table;
}

void serveChange(const RequestContext& context, const RequestRow& request, Caller caller, const api::Call& call,
                 const api::AnswerCallback& done)
{
    std::optional<WriteLock> writeLock;
    if (!call.preview) {
        writeLock.emplace(context.ledger);
    }
    context.access.requireRight(caller, request.route);
    caller.receipt = receiptFor(caller, call);
    caller.basis = call.basis;
    if (const std::optional<api::Answer> answer = earlierAnswer(context.ledger, caller)) {
        done(*answer);
        return;
    }
    const api::AnswerCallback explain = [&ledger = context.ledger, caller, arguments = call.arguments,
                                         done](const Outcome<api::Answer>& answer) {
        done(answer.ok() ? answer : explained(ledger, caller, arguments, answer.error()));
    };
    try {
        request.run({context, caller, call, explain});
    } catch (const Error& error) {
        explain(error);
    }
}

} // namespace

std::vector<api::Route> operatorRoutes()
{
    std::vector<api::Route> routes;
    std::ranges::transform(requestTable(), std::back_inserter(routes), &RequestRow::route);
    return routes;
}

std::vector<RouteFields> operatorRouteFields()
{
    std::vector<RouteFields> all;
    std::ranges::transform(requestTable(), std::back_inserter(all),
                           [](const RequestRow& each) { return each.fields(); });
    return all;
}

void serveOperator(const RequestContext& context, const Caller& caller, const api::Call& call,
                   const api::AnswerCallback& done)
{
    const auto served = attempt([&] {
        const auto found =
            std::ranges::find_if(requestTable(), [&](const RequestRow& r) { return call.name == r.route.name; });
        if (found == requestTable().end()) {
            fail(ErrorCode::NotFound, QString("The site has no request %1.").arg(quoted(call.name)),
                 "Check that the site and this program are of the same version.");
        }
        if (found->route.effect == api::Effect::Change) {
            serveChange(context, *found, caller, call, done);
        } else {
            context.access.requireRight(caller, found->route);
            found->run({context, caller, call, done});
        }
    });
    if (!served.ok()) {
        done(served.error());
    }
}

} // namespace muster::site
