#include "site/services/sip/listeners.h"

#include "site/ledger/log.h"
#include "site/rules/nodes/tls_certificates.h"
#include "site/services/sip/sip_core_settings.h"

namespace muster::site {
namespace {

constexpr std::chrono::seconds betweenLooksAtExpiry{1};
constexpr std::chrono::minutes afterFailedRenewal{10};

} // namespace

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

Listeners::Listeners(Ledger& ledger, transport::SipEndpoint& sip, transport::HttpServer& http)
    : m_ledger(ledger),
      m_sip(sip),
      m_http(http),
      m_keysEdition(KeysEdition::of(ledger)),
      m_authorityPem(authorityPemOf(ledger)),
      m_own(makeOwnCredentials(ledger, ledger.storage().settings())),
      m_ownFacts(transport::factsOf(m_own.certificatePem)),
      m_identity(m_own, suppliedCredentialsOf(ledger)),
      m_suppliedChain(suppliedChainOf(ledger)),
      m_plain(ledger, sip)
{
    try {
        listenAt(ledger.storage().settings());
    } catch (const Error& error) {
        throw Error(error.code(), error.cause(),
                    error.code() == ErrorCode::PortInUse
                        ? "Stop the program that has it. `musterctl site address` moves the site, but enrolled radios "
                          "know only its present ports."
                        : "Move the site with `musterctl site address`.");
    }
    ledger.observe(this, [this](const std::vector<Edit>& /*edits*/) {
        logFailure("Taking up the new TLS authority", [this] { followAuthority(); });
    });
    m_renewal.callOnTimeout([this] {
        if (logFailure("Renewing the TLS certificate", [this] { renewIfDue(); }) ||
            m_ledger.replication().isDatabaseAway()) {
            m_renewal.start(betweenLooksAtExpiry);
        } else {
            m_renewal.start(afterFailedRenewal);
        }
    });
    m_renewal.start(betweenLooksAtExpiry);
}

void Listeners::moveTo(const store::SiteFile& wanted, const std::function<void()>& record)
{
    const store::SiteFile before = m_ledger.storage().settings();
    const transport::Credentials ownBefore = m_own;
    try {
        present(makeOwnCredentials(m_ledger, wanted));
        listenAt(wanted);
        record();
    } catch (const Error&) {
        logFailure("Listening as before", [&] {
            listenAt(before);
            present(ownBefore);
        });
        throw;
    }
}

void Listeners::reloadSupplied()
{
    present(m_own);
}

// The old listeners close first, since the new ones may overlap them.
void Listeners::listenAt(const store::SiteFile& settings)
{
    m_sip.stopListening();
    m_http.stopListening();
    m_sip.listen(settings.listenAddress.toStdString(), settings.sipPort, m_identity);
    m_http.listen(settings.listenAddress.toStdString(), settings.httpsPort, m_identity);
}

void Listeners::present(transport::Credentials own)
{
    m_identity.replaceWith({own, suppliedCredentialsOf(m_ledger)});
    m_suppliedChain = suppliedChainOf(m_ledger);
    m_ownFacts = transport::factsOf(own.certificatePem);
    m_own = std::move(own);
}

// The new certificate comes first, since it serves those who have either `ca.pem`.
void Listeners::followAuthority()
{
    if (m_keysEdition == KeysEdition::of(m_ledger)) {
        return;
    }
    if (std::string authority = authorityPemOf(m_ledger); authority != m_authorityPem) {
        present(makeOwnCredentials(m_ledger, m_ledger.storage().settings()));
        m_authorityPem = std::move(authority);
    }
    m_keysEdition = KeysEdition::of(m_ledger);
    publishAuthority(m_ledger);
}

void Listeners::renewIfDue()
{
    if (m_ledger.replication().isDatabaseAway()) {
        return;
    }
    if (m_ledger.replication().sharing() != nullptr && suppliedChainOf(m_ledger) != m_suppliedChain) {
        reloadSupplied();
    }
    if (m_ownFacts.expires - m_ledger.now() > transport::serverLifetime / 3) {
        return;
    }
    const WriteLock writeLock(m_ledger);
    logFailure("Renewing the TLS authority", [this] { renewAuthorityIfDue(m_ledger); });
    present(makeOwnCredentials(m_ledger, m_ledger.storage().settings()));
    m_authorityPem = authorityPemOf(m_ledger);
    Change change(m_ledger, "site");
    change.describe(change.domain(), QString("The site's own TLS certificate is renewed until %1.")
                                         .arg(isoTime(m_ownFacts.expires).section(u'T', 0, 0)));
    change.commit("site.certificate-renewed");
}

} // namespace muster::site
