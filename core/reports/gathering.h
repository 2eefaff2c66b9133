#pragma once

#include "api/client/client.h"

namespace muster::reports {

/// Like `Client::request`, but asks for part after part, and hands `done` all of them as one reply.
template <typename Request>
void gather(api::Client& client, const Request& request, QObject* context, const api::Client::Callback<Request>& done,
            const std::shared_ptr<typename Request::Reply>& soFar = nullptr)
{
    using Reply = typename Request::Reply;
    if constexpr (requires { request.after; }) {
        client.request(request, context, [&client, request, context, done, soFar](const Outcome<Reply>& part) {
            if (!part.ok()) {
                done(part);
                return;
            }
            const auto whole = soFar ? soFar : std::make_shared<Reply>(part.value());
            if (soFar) {
                whole->rows.append(part.value().rows);
            }
            whole->next = part.value().next;
            if (whole->next.isEmpty()) {
                done(*whole);
                return;
            }
            Request further = request;
            further.after = whole->next;
            gather(client, further, context, done, whole);
        });
    } else {
        client.request(request, context, done);
    }
}

} // namespace muster::reports
