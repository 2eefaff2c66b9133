#include "site/services/sip/plain_listeners.h"

#include "site/ledger/log.h"
#include "site/services/sip/sip_core_settings.h"

namespace muster::site {

PlainListeners::PlainListeners(Ledger& ledger, transport::SipEndpoint& sip) : m_ledger(ledger), m_sip(sip)
{
    // This also follows the site to another address.
    m_retry.setInterval(std::chrono::seconds(1));
    m_retry.callOnTimeout(this, &PlainListeners::openPorts);
    ledger.observe(this, [this](const std::vector<Edit>& /*edits*/) { followSettings(); });
    followSettings();
}

void PlainListeners::requireOpen()
{
    openPorts();
    for (const Port* port : {&m_tcp, &m_udp}) {
        if (const std::optional<Error>& fault = port->fault) {
            throw Error(fault->code(), transport::nameOfTransport(port->transport) + ": " + fault->cause(),
                        fault->hint());
        }
    }
}

void PlainListeners::followSettings()
{
    const QString edition = editionOfSettings(m_ledger.state(), api::SipCoreSettings::settingName);
    if (std::exchange(m_edition, edition) == edition) {
        return;
    }
    const auto settings = storedSettings<api::SipCoreSettings>(m_ledger.state()).value_or(api::SipCoreSettings());
    m_sip.setPeers(peersOf(settings));
    m_tcp.wanted = settings.tcpPort;
    m_udp.wanted = settings.udpPort;
    openPorts();
    if (m_tcp.wanted != 0 || m_udp.wanted != 0) {
        m_retry.start();
    } else {
        m_retry.stop();
    }
}

void PlainListeners::openPorts()
{
    for (Port* port : {&m_tcp, &m_udp}) {
        const std::pair place(m_ledger.storage().settings().listenAddress, port->wanted);
        if (place == port->open) {
            continue;
        }
        try {
            port->open = {};
            m_sip.listenPlain(port->transport, place.first.toStdString(), static_cast<std::uint16_t>(place.second));
            port->open = place;
            port->fault.reset();
        } catch (const Error& error) {
            if (!std::exchange(port->fault, error)) {
                logFailure("Listening for the SIP core", [&error] { throw Error(error); });
            }
        }
    }
}

} // namespace muster::site
