#pragma once

#include "client/xcap_client.h"
#include "radio/backoff.h"
#include "radio/inbox.h"

namespace muster::radio {

/// Follows one group at the GMS: its document, and the subscription to that and to its keys. Its owner does the
/// fetching, one document at a time.
class GroupWatch {
public:
    /// All that these members refer to must outlive the watch.
    struct Context {
        client::ServiceAuthorisation& authorisation;
        client::TokenSource& tokens;
        const client::Environment& environment;
        const std::string& gmsIdentity;
        Inbox& inbox;
        /// The GMS has refused the document, or refused or ended the subscription. It must not destroy the watch.
        std::function<void(const Error&)> onRefused;
    };

    GroupWatch(GroupId group, Context context) : m_group(std::move(group)), m_context(std::move(context)) {}
    GroupWatch(const GroupWatch&) = delete;
    GroupWatch& operator=(const GroupWatch&) = delete;

    /// Whether to fetch the document now. News that comes while it is on its way makes it due again.
    bool takeIsDue();
    /// Subscribes too, if it has not. Throws `Malformed`.
    void takeDocument(const Outcome<client::XcapDocument>& fetched);

    void maintain();
    /// When that changes it asks for the keys again, so that the site learns from the answer whether the radio hears.
    void setOutrunByClock(bool isOutrun);
    /// Says whether the request was for this watch.
    bool receive(const transport::SipMessage& notify);
    bool awaitsFirstKeys() const { return isSubscribed() && !m_subscription->hasHeard(); }

private:
    bool isSubscribed() const { return m_subscription && !m_subscription->hasEnded(); }
    void subscribe();
    void takeDiff(const documents::XcapDiff& diff, client::Reply reply);
    void rest(const Error& why);

    GroupId m_group;
    Context m_context;
    std::optional<client::XcapSubscription> m_subscription;
    std::string m_entityTag;
    bool m_hasChanged = false;
    bool m_isOutrunByClock = false;
    std::chrono::steady_clock::time_point m_restsUntil;
    Backoff m_backoff;
};

} // namespace muster::radio
