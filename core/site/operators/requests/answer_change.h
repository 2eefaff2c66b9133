#pragma once

#include "api/json.h"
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
        // That a file was given out is worth its audit row.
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

} // namespace muster::site
