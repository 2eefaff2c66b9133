#include "site/operators/requests/requests.h"

#include "base/attempt.h"
#include "site/operators/requests/access_control.h"
#include "site/operators/requests/request_rows.h"

namespace muster::site {
namespace {

const std::vector<RequestRow>& requestTable()
{
    static const std::vector<RequestRow> table = [] {
        std::vector<RequestRow> rows;
        for (const auto part :
             {ruleRequests, reportRequests, siteRequests, siteKeyRequests, operatorRequests, signallingRequests,
              upstreamRegroupRequests, identityProviderRequests, outsideKmsRequests, sipCoreRequests, upstreamRequests,
              handsetRequests, custodyRequests, backupRequests}) {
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
