#pragma once

#include "api/client/client.h"

#include <QEventLoop>

namespace muster::api {

/// For command lines and tests, never for a window: runs an event loop until the reply is there, and throws a refusal.
template <typename Request>
typename Request::Reply call(Client& client, const Request& request, bool preview = false, const QString& basis = {})
{
    std::optional<Outcome<typename Request::Reply>> outcome;
    QEventLoop loop;
    const auto done = [&](const Outcome<typename Request::Reply>& reply) {
        outcome.emplace(reply);
        loop.quit();
    };
    if (preview) {
        client.preview(request, &loop, done, basis);
    } else {
        client.request(request, &loop, done, basis);
    }
    loop.exec();
    if (!outcome) {
        throw Error(ErrorCode::TimedOut, "Stopped before the site had answered.");
    }
    return outcome->value();
}

} // namespace muster::api
