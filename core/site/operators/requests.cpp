#include "site/operators/requests.h"

#include "api/json.h"
#include "base/attempt.h"
#include "site/emergencies/emergencies.h"
#include "site/groups/group_keys.h"
#include "site/groups/groups.h"
#include "site/identity/enrolment.h"
#include "site/identity/lock_out.h"
#include "site/identity/users.h"
#include "site/keys/key_export.h"
#include "site/keys/resending.h"
#include "site/operators/group_views.h"
#include "site/operators/key_views.h"
#include "site/operators/search.h"
#include "site/operators/site_views.h"
#include "site/operators/user_views.h"
#include "site/regroups/plans.h"
#include "site/regroups/regroups.h"

namespace muster::site {
namespace {

struct Invocation {
    const RequestContext& site;
    const Operator& caller;
    const api::Call& call;
    const api::AnswerCallback& done;
};

struct RequestRow {
    api::Route route;
    std::function<void(const Invocation&)> run;
};

// An argument that is not known is refused: a mistyped one would otherwise be a different request.
template <typename Request>
Request argumentsOf(const api::Call& call)
{
    Request request;
    QStringList unknown = call.arguments.keys();
    auto strikeOff = [&unknown](const char* name, const auto& /*value*/) { unknown.removeOne(QLatin1String(name)); };
    request.fields(strikeOff);
    if (!unknown.isEmpty()) {
        fail(ErrorCode::WrongCall, QString("%1 takes no argument %2.").arg(call.name, quoted(unknown.first())));
    }
    api::fromJson(call.arguments, request);
    return request;
}

template <typename Request, typename Reply>
RequestRow row(Reply (*view)(const Ledger&, const Request&))
{
    return {Request::route, [view](const Invocation& in) {
                in.done(api::Answer{api::toJson(view(in.site.ledger, argumentsOf<Request>(in.call)))});
            }};
}

template <typename Request, typename Result>
RequestRow row(Result (*handler)(Change&, const Request&))
{
    return {Request::route, [handler](const Invocation& in) {
                Change change(in.site.ledger, in.caller.name);
                typename Request::Reply reply;
                if constexpr (std::is_void_v<Result>) {
                    handler(change, argumentsOf<Request>(in.call));
                } else {
                    reply = handler(change, argumentsOf<Request>(in.call));
                }
                reportOn(change, in.call.preview, reply);
                api::Answer answer;
                if (!in.call.preview && reply.changed) {
                    change.commit(Request::route.name);
                    if constexpr (requires { reply.files; }) {
                        answer.files = std::move(reply.files);
                    }
                }
                answer.json = api::toJson(std::move(reply));
                in.done(std::move(answer));
            }};
}

void answerExport(const Invocation& in)
{
    Change change(in.site.ledger, in.caller.name);
    std::vector<mikey::Envelope> envelopes = recordExport(change, argumentsOf<api::GroupExportKeys>(in.call));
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

void answerStatus(const Invocation& in)
{
    argumentsOf<api::SiteStatus>(in.call);
    in.done(api::Answer{api::toJson(showSite(in.site.ledger, in.site.serving))});
}

void answerBoard(const Invocation& in)
{
    in.done(api::Answer{api::toJson(in.site.board.view(argumentsOf<api::SiteBoard>(in.call)))});
}

void answerChanges(const Invocation& in)
{
    in.site.board.awaitChange(argumentsOf<api::SiteChanges>(in.call).after, [done = in.done](qint64 revision) {
        done(api::Answer{api::toJson(api::Revision{revision})});
    });
}

// Each request's name and the role that it needs stand with its type, in `api`.
const std::vector<RequestRow>& requestTable()
{
    static const std::vector<RequestRow> table{
        {api::SiteStatus::route, answerStatus},
        {api::SiteBoard::route, answerBoard},
        {api::SiteChanges::route, answerChanges},
        row(setPolicy),
        row(searchSite),
        row(showProgress),
        row(listAudit),
        row(verifyAudit),

        row(listUsers),
        row(showUser),
        row(showUserStates),
        row(createUser),
        row(changeUser),
        row(deleteUsers),
        row(enrolUsers),
        row(showExposure),
        row(lockOutUser),
        row(reinstateUser),
        row(importRoster),

        row(listGroups),
        row(showGroup),
        row(createGroup),
        row(changeGroup),
        row(deleteGroup),
        row(addToGroup),
        row(removeFromGroup),
        row(rotateGroup),
        row(revokeGroup),
        row(checkGroup),
        {api::GroupExportKeys::route, answerExport},

        row(listRegroups),
        row(showRegroup),
        row(createRegroup),
        row(addToRegroup),
        row(removeFromRegroup),
        row(reseedRegroup),
        row(endRegroup),
        row(listPlans),
        row(savePlan),
        row(deletePlan),

        row(listKeys),
        row(showKey),
        row(resendKeys),

        row(declareEmergency),
        row(endEmergency),
        row(cancelAlert),
    };
    return table;
}

} // namespace

void serveOperator(const RequestContext& context, const Operator& caller, const api::Call& call,
                   const api::AnswerCallback& done)
{
    const auto served = attempt([&] {
        const auto found =
            std::ranges::find_if(requestTable(), [&](const RequestRow& r) { return call.name == r.route.name; });
        if (found == requestTable().end()) {
            fail(ErrorCode::NotFound, QString("The site has no request %1.").arg(quoted(call.name)),
                 "Check that the site and this program are of the same version.");
        }
        if (caller.role < found->route.role) {
            fail(ErrorCode::Forbidden, QString("%1 needs the role %2.").arg(call.name, nameOf(found->route.role)),
                 "Ask an administrator.");
        }
        found->run({context, caller, call, done});
        return true;
    });
    if (!served.ok()) {
        done(served.error());
    }
}

} // namespace muster::site
