#pragma once

#include "api/json.h"
#include "model/text.h"
#include "site/operators/requests/answer_change.h"

namespace muster::site {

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

} // namespace muster::site
