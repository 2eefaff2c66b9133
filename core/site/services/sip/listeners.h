#pragma once

#include "site/services/sip/plain_listeners.h"
#include "transport/certificates.h"
#include "transport/http_server.h"
#include "transport/sip_endpoint.h"

namespace muster::site {

/// Keeps the two endpoints listening where the settings say, under certificates that are in date. None of its changes
/// touches a connection that is open.
class Listeners {
public:
    /// Throws `PortInUse`, `Forbidden` or `InvalidValue`.
    Listeners(Ledger& ledger, transport::SipEndpoint& sip, transport::HttpServer& http);

    /// Listens as `wanted` says, and then runs `record`. If either throws, it listens as it did before.
    void moveTo(const store::SiteFile& wanted, const std::function<void()>& record);
    /// Takes up the supplied certificate as the ledger now has it.
    void reloadSupplied();

    const transport::CertificateFacts& ownCertificate() const { return m_ownFacts; }
    PlainListeners& plain() { return m_plain; }

private:
    void listenAt(const store::SiteFile& settings);
    void present(transport::Credentials own);
    void renewIfDue();

    Ledger& m_ledger;
    transport::SipEndpoint& m_sip;
    transport::HttpServer& m_http;
    transport::Credentials m_own;
    transport::CertificateFacts m_ownFacts;
    transport::ServerIdentity m_identity;
    /// As it is presented. Another node may change it.
    std::optional<std::string> m_suppliedChain;
    QTimer m_renewal;
    PlainListeners m_plain;
};

} // namespace muster::site
