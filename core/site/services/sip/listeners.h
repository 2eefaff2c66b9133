#pragma once

#include "site/ledger/ledger.h"
#include "site/rules/kms/keys_edition.h"
#include "transport/certificates.h"
#include "transport/http_server.h"
#include "transport/sip_endpoint.h"

namespace muster::site {

/// Keeps TCP and UDP open for the SIP core, and shut to everybody else, as the settings say. A port that cannot be had
/// is tried again, and does not stop the site.
class PlainListeners : public QObject {
public:
    PlainListeners(Ledger& ledger, transport::SipEndpoint& sip);

    /// Looks at the settings now. Throws why a port is not open.
    void requireOpen();
    std::optional<transport::SipOrigin> takeStranger() { return m_sip.takeStranger(); }

private:
    struct Port {
        transport::SipTransport transport;
        int wanted = 0;
        /// Address and port.
        std::pair<QString, int> open;
        std::optional<Error> fault;
    };

    void followSettings();
    void openPorts();

    Ledger& m_ledger;
    transport::SipEndpoint& m_sip;
    QString m_edition;
    Port m_tcp{transport::SipTransport::Tcp};
    Port m_udp{transport::SipTransport::Udp};
    QTimer m_retry;
};

/// Keeps the two endpoints listening where the settings say, under certificates that are in date. None of its changes
/// touches a connection that is open.
class Listeners : public QObject {
public:
    /// Throws `PortInUse`, `Forbidden` or `InvalidValue`.
    Listeners(Ledger& ledger, transport::SipEndpoint& sip, transport::HttpServer& http);

    /// Listens as `wanted` says, and then runs `record`. If either throws, it listens as it did before.
    void moveTo(const store::SiteFile& wanted, const std::function<void()>& record);
    /// Takes up the supplied certificate as the ledger now has it.
    void reloadSupplied();

    const transport::CertificateFacts& ownCertificate() const { return m_ownFacts; }
    const std::string& authorityPem() const { return m_authorityPem; }
    PlainListeners& plain() { return m_plain; }

private:
    void listenAt(const store::SiteFile& settings);
    void present(transport::Credentials own);
    void followAuthority();
    void renewIfDue();

    Ledger& m_ledger;
    transport::SipEndpoint& m_sip;
    transport::HttpServer& m_http;
    KeysEdition m_keysEdition;
    std::string m_authorityPem;
    transport::Credentials m_own;
    transport::CertificateFacts m_ownFacts;
    transport::ServerIdentity m_identity;
    /// As it is presented. Another node may change it.
    std::optional<std::string> m_suppliedChain;
    QTimer m_renewal;
    PlainListeners m_plain;
};

} // namespace muster::site
