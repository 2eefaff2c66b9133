#pragma once

#include "site/services/partners/partner_keys.h"
#include "site/services/sip/sip_request.h"

namespace muster::site {

/// The published way for the GMS of a constituent to get a temporary group's document and keys: TS 24.481 clause
/// 6.3.13.2.3. Muster's own sites need not subscribe, since the notification carries the keys.
class PartnerSubscriptions : public QObject {
public:
    PartnerSubscriptions(Ledger& ledger, PartnerSealing& sealing, transport::SipEndpoint& sip);

    /// For a request that is signed under an SPK. Returns the response, or throws the refusal.
    transport::SipMessage subscribe(const SipRequest& request);
    void connectionClosed(transport::ConnectionId connection);

private:
    struct OfPartner {
        transport::ConnectionId connection{};
        QString partner;
        GroupId constituent;
        Subscription subscription;
        /// That of the keys last sent.
        Dialect dialect = Dialect::Standard;
    };

    /// Null unless the subscriber may have that temporary group.
    const Relay* relayFor(const OfPartner& held, const GroupId& regroup) const;
    void notifyAll();
    void notify(const std::string& dialogId, OfPartner& held);
    documents::XcapDiff newsFor(OfPartner& held);
    void takeAnswer(const std::string& dialogId, bool isSuccess);

    Ledger& m_ledger;
    PartnerSealing& m_sealing;
    transport::SipEndpoint& m_sip;
    std::map<std::string, OfPartner> m_subscriptions;
    QTimer m_timer;
};

} // namespace muster::site
