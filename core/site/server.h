#pragma once

#include "site/outbound/identity_provider.h"
#include "site/outbound/outside_kms.h"
#include "site/rules/upkeep/witness.h"
#include "site/services/delivery/delivery.h"
#include "site/services/https/kms_service.h"
#include "site/services/https/monitoring.h"
#include "site/services/https/sign_in_page.h"
#include "site/services/mc_servers/mc_server_service.h"
#include "site/services/partners/partner_service.h"
#include "site/services/partners/partner_subscriptions.h"
#include "site/services/procedures/iwf.h"
#include "site/services/sip/listeners.h"
#include "site/services/sip/sip_core.h"
#include "transport/http_server.h"

namespace muster::site {

/// The site's two listeners, and the routing of what comes in on them. It belongs to the site's thread.
class Server : public QObject {
public:
    /// `operators` gets the requests under `api::routePrefix`. Throws `PortInUse`.
    Server(Ledger& ledger, Kms& kms, Workers& workers, Outbound& outbound, Witness& witness,
           transport::HttpHandler operators, ProblemWatch& problems);

    Listeners& listeners() { return m_listeners; }
    PartnerLinks& partners() { return m_partnerLinks; }

private:
    void serveHttp(const transport::HttpRequest& request, const transport::HttpResponder& responder);
    void receiveSip(transport::ConnectionId connection, const transport::SipMessage& message);
    void admit(SipRequest request);
    void serveUpload(SipRequest request, const Outcome<UploadedCsk>& csk);
    void serveSip(SipRequest& request);
    transport::SipMessage verifyAndRoute(SipRequest& request);
    void refuse(const SipRequest& request, const Error& error);
    void answer(transport::ConnectionId connection, transport::SipMessage response);
    transport::SipMessage route(SipRequest& request);
    transport::SipMessage routeMessage(const SipContext& context, RadioSession& session, const SipRequest& request);

    Ledger& m_ledger;
    Witness& m_witness;
    /// All that have brought a SIP request since the last hold began.
    QSet<transport::ConnectionId> m_connections;
    transport::HttpHandler m_operators;
    Monitoring m_monitoring;
    IdentityProvider m_identityProvider;
    OutsideKmsWatch m_outsideKms;
    TokenIssuer m_tokens;
    SignInPage m_signInPage;
    platform::Mailbox m_mailbox;
    transport::Network m_network;
    transport::SipEndpoint m_sip;
    transport::HttpServer m_http;
    RadioSessions m_sessions;
    SipCore m_core;
    KmsService m_kmsService;
    CskUploads m_uploads;
    Delivery m_delivery;
    PartnerSealing m_partnerSealing;
    PartnerLinks m_partnerLinks;
    PartnerService m_partnerService;
    PartnerSubscriptions m_partnerSubscriptions;
    IwfRelay m_iwf;
    McServerService m_mcServers;
    Listeners m_listeners;
};

} // namespace muster::site
