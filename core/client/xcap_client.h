#pragma once

#include "client/callback_guard.h"
#include "client/service_authorisation.h"
#include "client/token_source.h"
#include "documents/xcap/xcap_diff.h"
#include "documents/xcap/xcap_path.h"
#include "transport/sip_dialog.h"

namespace muster::client {

struct XcapDocument {
    /// Without quotes, as an xcap-diff has it. Empty if the server gave none.
    std::string etag;
    std::string xml;
};

/// RFC 4825. Fails with `Forbidden` for a 403, `NotFound` for a 404, `Refused` for any other refusal, or as
/// `TokenSource` does.
void fetchXcap(TokenSource& tokens, const documents::XcapPath& path,
               std::function<void(const Outcome<XcapDocument>&)> done);

/// The one document that needs no token. Fails as `fetchXcap` does.
void fetchInitialConfiguration(transport::HttpClient& http, const std::string& ueId,
                               std::function<void(const Outcome<XcapDocument>&)> done);

/// A subscription to XCAP resources (RFC 5875, TS 24.481 clause 6.3.13), protected under an authorisation's CSK.
///
/// It has no timer of its own, since a process may hold tens of thousands: its owner calls `maintain`.
class XcapSubscription {
public:
    /// Neither callback may destroy the subscription.
    struct Callbacks {
        /// A `NOTIFY` whose signature holds. It may come before the answer to the `SUBSCRIBE`.
        std::function<void(const documents::XcapDiff&, Reply)> onDiff;
        /// The last call. `Forbidden` and `NotFound` concern only these resources, and `Expired` only this dialog. Any
        /// other code means that the connection or its authorisation is no good.
        std::function<void(const Error&)> onEnded;
    };

    /// The authorisation is MCPTT's. All three references must outlive the subscription.
    XcapSubscription(ServiceAuthorisation& authorisation, TokenSource& tokens, const Environment& environment,
                     const std::string& notifier, const std::vector<documents::XcapPath>& resources,
                     Callbacks callbacks);

    /// Call it at once, and then every few seconds. It subscribes, refreshes, and gives up on a silent notifier.
    void maintain();
    /// Has the whole state sent again.
    void refresh();

    bool isFor(const transport::SipMessage& notify) const;
    /// Answers the request, or has `onDiff` do so.
    void receive(const transport::SipMessage& notify);

    /// Whether the state of the resources has arrived at least once: that of the keys, if any are among them.
    bool hasHeard() const { return m_heard; }
    bool hasEnded() const { return m_ended; }

private:
    void subscribe(const std::string& accessToken);
    void takeResponse(const transport::SipMessage& response);
    void takeBody(const transport::SipMessage& notify);
    void end(const Error& why);

    ServiceAuthorisation& m_authorisation;
    TokenSource& m_tokens;
    const Clock& m_clock;
    std::string m_notifier;
    std::vector<std::string> m_uris;
    Callbacks m_callbacks;
    transport::SipDialog m_dialog;
    bool m_watchesKeys;

    /// When the last `SUBSCRIBE` was sent, and how long after that the next is due.
    std::optional<Instant> m_askedAt;
    std::chrono::seconds m_refreshAfter{0};
    bool m_wantsRefresh = false;
    bool m_asking = false;
    bool m_heard = false;
    bool m_ended = false;
    CallbackGuard m_callbackGuard;
};

} // namespace muster::client
