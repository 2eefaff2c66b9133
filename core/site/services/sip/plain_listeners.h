#pragma once

#include "site/ledger/ledger.h"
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

} // namespace muster::site
