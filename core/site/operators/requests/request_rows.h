#pragma once

#include "api/json.h"
#include "model/text.h"
#include "site/operators/requests/idempotency.h"
#include "site/operators/requests/requests.h"
#include "site/operators/views/site_views.h"

namespace muster::site {

/// Runs `work` as the one transaction of a request, or as its preview. `work` returns the reply, or nothing.
template <typename Request>
api::Answer answerChange(const RequestContext& site, const Caller& caller, bool preview, const auto& work)
{
    Change change(site.ledger, caller.author());
    typename Request::Reply reply;
    if constexpr (std::is_void_v<decltype(work(change))>) {
        work(change);
    } else {
        reply = work(change);
    }
    reportOn(change, preview, reply);
    api::Answer answer;
    if constexpr (requires { reply.files; }) {
        // Giving out a file counts as a change, so that it gets an audit row.
        reply.changed = reply.changed || !reply.files.empty();
    }
    answer.json = api::toJson(reply);
    if (!preview && reply.changed) {
        QJsonObject kept = answer.json.toObject();
        if constexpr (requires { reply.files; }) {
            kept.insert(filesGivenField, !reply.files.empty());
        }
        change.keepAnswer(kept);
        change.commit(Request::route.name);
        if constexpr (requires { reply.files; }) {
            answer.files = std::move(reply.files);
        }
    }
    return answer;
}

/// The makings of the table of requests. `row` takes a view, the rule of a change, or a function that answers by
/// itself.

struct RequestRow {
    api::Route route;
    RouteFields (*fields)();
    std::function<void(const Invocation&)> run;
};

template <typename Type>
QStringList fieldsOf()
{
    if constexpr (api::HasFields<Type>) {
        QStringList names;
        auto note = [&names](const char* name, const auto& /*value*/) { names.append(name); };
        Type().fields(note);
        return names;
    } else {
        return fieldsOf<typename Type::value_type>();
    }
}

template <typename Request>
RequestRow rowFor(std::function<void(const Invocation&)> run)
{
    using Result = typename Request::Reply;
    return {
        Request::route,
        [] { return RouteFields{Request::route, fieldsOf<Request>(), fieldsOf<Result>(), !api::HasFields<Result>}; },
        std::move(run)};
}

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
    if constexpr (requires { request.files; }) {
        request.files = call.files;
    }
    return request;
}

template <typename Request, typename Reply>
RequestRow row(Reply (*view)(const Ledger&, const Request&))
{
    return rowFor<Request>([view](const Invocation& in) {
        in.done(api::Answer{api::toJson(view(in.site.ledger, argumentsOf<Request>(in.call)))});
    });
}

template <typename Request, typename Result>
RequestRow row(Result (*handler)(Change&, const Request&))
{
    return rowFor<Request>([handler](const Invocation& in) {
        in.done(answerChange<Request>(in.site, in.caller, in.call.preview,
                                      [&](Change& change) { return handler(change, argumentsOf<Request>(in.call)); }));
    });
}

template <typename Request>
RequestRow row(void (*answer)(const Invocation&, const Request&))
{
    return rowFor<Request>([answer](const Invocation& in) { answer(in, argumentsOf<Request>(in.call)); });
}

/// The parts of the table. Each is in the file of that name, beside the handlers that only it uses.
std::vector<RequestRow> ruleRequests();
std::vector<RequestRow> reportRequests();
std::vector<RequestRow> siteRequests();
std::vector<RequestRow> backupRequests();
std::vector<RequestRow> siteKeyRequests();
std::vector<RequestRow> operatorRequests();
std::vector<RequestRow> signallingRequests();
std::vector<RequestRow> upstreamRegroupRequests();
std::vector<RequestRow> handsetRequests();
std::vector<RequestRow> identityProviderRequests();
std::vector<RequestRow> outsideKmsRequests();
std::vector<RequestRow> sipCoreRequests();
std::vector<RequestRow> upstreamRequests();
std::vector<RequestRow> custodyRequests();

} // namespace muster::site
