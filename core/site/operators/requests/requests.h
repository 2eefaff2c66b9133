#pragma once

#include "api/call.h"
#include "site/ledger/workers.h"
#include "site/operators/access/caller.h"
#include "site/operators/requests/route_table.h"
#include "site/operators/views/change_notifier.h"
#include "site/rules/kms/kms.h"

namespace muster::site {

class AccessControl;
class Listeners;
class Outbound;
class OutgoingBackups;
class ProblemWatch;
class Upstream;
class PartnerLinks;

/// What operators' requests work with.
struct RequestContext {
    Ledger& ledger;
    ChangeNotifier& changeNotifier;
    ProblemWatch& problems;
    AccessControl& access;
    std::function<Kms&()> kms;
    Workers& workers;
    Outbound& outbound;
    Upstream& upstream;
    OutgoingBackups& backups;
    /// Both are null unless it serves.
    Listeners* listeners = nullptr;
    PartnerLinks* partners = nullptr;
};

/// One request being served. What it refers to lasts only until the handler returns.
struct Invocation {
    const RequestContext& site;
    const Caller& caller;
    const api::Call& call;
    const api::AnswerCallback& done;
};

/// Of every row of the table.
std::vector<api::Route> operatorRoutes();
std::vector<RouteFields> operatorRouteFields();

/// The one way in for the console, `musterctl` and HTTPS: finds the request's row, checks the right, and runs it.
void serveOperator(const RequestContext& context, const Caller& caller, const api::Call& call,
                   const api::AnswerCallback& done);

} // namespace muster::site
