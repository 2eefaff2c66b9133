#include "api/client/client.h"

#include "api/requests/site_requests.h"

#include <QTimer>

namespace muster::api {
namespace {

constexpr std::chrono::milliseconds betweenChanges{40};
constexpr std::chrono::milliseconds betweenTries{1000};

} // namespace

void Client::watch()
{
    if (!std::exchange(m_watching, true)) {
        awaitChange();
    }
}

void Client::awaitChange()
{
    request(SiteChanges{.after = m_revision}, this, [this](const Outcome<Revision>& reply) {
        // Forgetting the revision makes the first request after a break answer at once.
        const qint64 revision = reply.ok() ? reply.value().revision : 0;
        const bool moved = std::exchange(m_revision, revision) != revision;
        const std::optional<Error> before =
            std::exchange(m_linkFailure, reply.ok() ? std::nullopt : std::optional(reply.error()));
        if (before.has_value() == reply.ok() || (before && before->code() != reply.error().code())) {
            emit linkChanged(reply.ok());
        }
        if (reply.ok() && moved) {
            emit changed();
        }
        if (!reply.ok() && reply.error().code() == ErrorCode::Unauthenticated) {
            emit signedOut();
        } else {
            QTimer::singleShot(reply.ok() ? betweenChanges : betweenTries, this, &Client::awaitChange);
        }
    });
}

} // namespace muster::api
