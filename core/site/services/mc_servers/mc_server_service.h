#pragma once

#include "site/services/mc_servers/mc_servers.h"
#include "site/services/sip/sip_request.h"
#include "transport/http_message.h"

namespace muster::site {

/// Takes every request of an authorised MC server, so that none reaches a function that has keys, and keeps its
/// subscriptions to group documents (TS 24.481 clause 6.3.13.2.2).
class McServerService : public QObject {
public:
    McServerService(Ledger& ledger, transport::SipEndpoint& sip);

    /// Each gives nothing unless the request is an MC server's. Otherwise it returns the response, or throws the
    /// refusal.
    std::optional<transport::HttpResponse> serve(const transport::HttpRequest& request);
    std::optional<transport::SipMessage> serve(const SipRequest& request);
    void connectionClosed(transport::ConnectionId connection);

private:
    struct OfServer {
        transport::ConnectionId connection{};
        QString credential;
        Subscription subscription;
        /// A `SUBSCRIBE` is followed by the whole state.
        bool owesAll = true;
    };

    transport::SipMessage subscribe(const McServer& server, const SipRequest& request);
    void noteEdits(const std::vector<Edit>& edits);
    void notifyAll();
    /// Returns whether the subscription lives on.
    bool notify(const std::string& dialogId, OfServer& held, bool isAllowed);
    void takeAnswer(const std::string& dialogId, bool isSuccess);
    /// Empty if there is no such document.
    const std::string& tagOf(const GroupId& group);

    Ledger& m_ledger;
    transport::SipEndpoint& m_sip;
    std::map<std::string, OfServer> m_subscriptions;
    /// Those that no edit has put in doubt.
    std::map<GroupId, std::string> m_tags;
    QTimer m_timer;
};

} // namespace muster::site
