#include "site/operators/access/operators.h"
#include "site/operators/requests/kms_roll.h"
#include "site/operators/requests/partnership.h"
#include "site/operators/requests/request_rows.h"
#include "site/operators/views/site_views.h"
#include "site/operators/views/user_views.h"
#include "site/outbound/upstream.h"
#include "site/rules/groups/alerts.h"
#include "site/rules/groups/emergencies.h"
#include "site/rules/groups/group_views.h"
#include "site/rules/groups/groups.h"
#include "site/rules/keys/musiks.h"
#include "site/rules/keys/resending.h"
#include "site/rules/keys/spks.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/regroups/plans.h"
#include "site/rules/regroups/regroups.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/rules/users/alarms.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/interkm_records.h"
#include "site/rules/users/lock_out.h"
#include "site/rules/users/redirect_addresses.h"
#include "site/rules/users/rosters.h"
#include "site/rules/users/user_secrets.h"
#include "site/rules/users/users.h"
#include "site/services/https/monitoring.h"
#include "site/services/procedures/iwf.h"

// The requests that are answered by a view, or by the rule of a change.
namespace muster::site {
namespace {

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

void answerImport(const Invocation& in, const api::RosterImport& request)
{
    in.done(answerChange<api::RosterImport>(in.site, in.caller, in.call.preview, [&](Change& change) {
        api::RosterReport report = importRoster(change, request);
        if (!in.call.preview) {
            requireRemovalsConfirmed(request, report);
        }
        warnOfUpstream(change);
        return report;
    }));
}

} // namespace

// Each request's name and the role that it needs stand with its type, in `api`.
std::vector<RequestRow> ruleRequests()
{
    return {
        row(setPolicy),
        rekeyingRow(releaseSite),
        row(answerRollKms),
        row(makeMetricsToken),
        row(listNodes),
        row(removeNode),
        row(searchSite),
        row(showProgress),
        row(listAudit),

        row(listUsers),
        row(showUser),
        row(showUserStates),
        row(createUser),
        row(changeUser),
        rekeyingRow(deleteUsers),
        row(enrolUsers),
        row(exportTransportKeys),
        row(loadTransportKeys),
        row(removeTransportKeys),
        row(listRedirects),
        row(addRedirect),
        row(removeRedirect),
        row(showExposure),
        rekeyingRow(lockOutUser),
        row(reinstateUser),
        row(answerImport),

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

        row(listRegroups),
        row(showRegroup),
        row(answerRegroupAdd),
        row(removeFromRegroup),
        row(reseedRegroup),
        row(listPlans),
        row(savePlan),
        row(deletePlan),

        row(resendKeys),

        row(listPartners),
        row(answerOffer),
        row(answerAccept),
        row(shareGroup),
        row(unshareGroup),
        row(renewSpk),
        row(changePartner),
        row(removePartner),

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
        row(listAlarms),
        row(dismissAlarms),

        row(removeOperator),
    };
}

} // namespace muster::site
