#include "site/services/sip/sip_core_probe.h"

#include "base/attempt.h"
#include "client/sip_peer.h"
#include "model/text.h"
#include "site/services/sip/sip_core_settings.h"
#include "transport/addresses.h"
#include "transport/sip_message.h"

namespace muster::site {
namespace {

constexpr std::chrono::seconds probePatience{6};

Error noPeer(const std::string& address, const std::string& over)
{
    return {ErrorCode::Forbidden,
            "A request came over " + over + " from " + address + ", which is not among the peers.",
            "Add that address if it is the core's."};
}

std::string hintAfterProbe(int status, const std::string& server)
{
    if (status == 401 || status == 403 || status == 407) {
        return "Have the core let an OPTIONS from this machine through to " + server + '.';
    }
    if (status == 408 || status / 100 == 5) {
        return "The core cannot reach the site. Check the address, port and transport that it sends to, and for TLS "
               "that it trusts the site's ca.pem.";
    }
    return "Have the core route " + server + ", and the GMS and CMS beside it, to this site.";
}

} // namespace

transport::Url addressOfCore(const QString& text)
{
    const auto url = attempt([&] { return transport::Url::parse(text.toStdString()); });
    if (url.ok() && url.value().path.empty() && url.value().query.empty()) {
        const std::string& scheme = url.value().scheme;
        if (scheme == "tls" || scheme == "tcp" ||
            (scheme == "udp" && url.value().host != "localhost" &&
             transport::kindOfAddress(url.value().host) != transport::AddressKind::Name)) {
            return url.value();
        }
    }
    fail(ErrorCode::InvalidValue, QString("%1 is not the address of a SIP core.").arg(quoted(text)),
         "Write it like tls://core.example.org:5061, tcp://core.example.org:5060 or, with an IP address, "
         "udp://192.0.2.1:5060.");
}

SipCoreProbe::SipCoreProbe(Outbound& outbound, Identities site, PlainListeners* listeners,
                           api::SipCoreSettings settings, Extent extent, Done done)
    : QObject(&outbound),
      m_site(std::move(site)),
      m_listeners(listeners),
      m_settings(std::move(settings)),
      m_extent(extent),
      m_done(std::move(done)),
      m_sip(outbound.environment().network, outbound.environment().executor, outbound.environment().random, {},
            {.host = probe::host, .timeout = probePatience})
{
    step([this] {
        if (m_extent == Extent::BackToTheSite) {
            checkListeners();
        }
        enterCore();
    });
}

void SipCoreProbe::checkListeners()
{
    m_step = "Listeners";
    if (m_listeners.isNull()) {
        fail(ErrorCode::Unreachable, "The site is not serving.", "Start it, and test again.");
    }
    m_listeners->requireOpen();
    m_listeners->takeStranger();
    QStringList ways{"TLS"};
    for (const auto& [name, port] : {std::pair("TCP", m_settings.tcpPort), std::pair("UDP", m_settings.udpPort)}) {
        if (port != 0) {
            ways.append(QString("%1 on port %2").arg(name, QString::number(port)));
        }
    }
    m_test.pass(m_step, QString("The site takes %1.").arg(listed(ways)));
}

void SipCoreProbe::enterCore()
{
    m_step = "Core";
    if (m_settings.address.isEmpty()) {
        fail(ErrorCode::NotFound, "The settings have no address of the core.", "Give the one that radios connect to.");
    }
    const transport::Url url = addressOfCore(m_settings.address);
    m_connection =
        url.scheme == "tls"
            ? m_sip.connect(url.host, url.port, transport::Trust(m_settings.ca.toStdString()))
            : m_sip.connectPlain(url.scheme == "udp" ? transport::SipTransport::Udp : transport::SipTransport::Tcp,
                                 url.host, url.port);
    // With no hops left, the first proxy answers by itself.
    send(0, &SipCoreProbe::takeGreeting);
}

void SipCoreProbe::send(int hops, void (SipCoreProbe::*take)(const transport::SipMessage&))
{
    transport::SipMessage request = transport::sipRequest("OPTIONS", m_site.server, m_site.server);
    request.headers.add("Max-Forwards", std::to_string(hops));
    request.headers.add(probe::header, "1");
    m_sip.request(m_connection, std::move(request), [this, take](const Outcome<transport::SipMessage>& response) {
        step([&] { (this->*take)(response.value()); });
    });
}

void SipCoreProbe::takeGreeting(const transport::SipMessage& response)
{
    if (transport::parameterOf(response.headers.value(probe::header), "direct")) {
        fail(ErrorCode::InvalidValue, QString("%1 is a Muster site, and no SIP core.").arg(m_settings.address),
             "Give the address that radios connect to.");
    }
    m_test.pass(m_step, QString("%1 answers in SIP.").arg(m_settings.address));
    if (m_extent == Extent::ToTheCore) {
        finish();
        return;
    }
    m_step = "Route to the site";
    m_hasReachedCore = true;
    send(70, &SipCoreProbe::takeEcho);
}

void SipCoreProbe::takeEcho(const transport::SipMessage& response)
{
    const std::string echo = response.headers.value(probe::header);
    if (!response.isSuccess() || transport::leadingToken(echo) != m_site.host) {
        throw Error(ErrorCode::Refused,
                    "A request for " + m_site.server + " was answered with " + client::describeResponse(response) +
                        ", and not by this site.",
                    hintAfterProbe(response.status, m_site.server));
    }
    const std::string from = transport::parameterOf(echo, "from").value_or("");
    const std::string over = transport::parameterOf(echo, "over").value_or("");
    m_test.pass(m_step,
                QString::fromStdString("The core passes requests for " + m_site.server + " on, over " + over + '.'));
    m_step = "Peer";
    if (!peersOf(m_settings).contains(from)) {
        throw noPeer(from, over);
    }
    m_test.pass(m_step, QString::fromStdString("They come from " + from + ", whose asserted identities are believed."));
    finish();
}

void SipCoreProbe::step(const std::function<void()>& work)
{
    try {
        work();
    } catch (const Error& error) {
        m_test.fail(m_step, blame(error));
        finish();
    }
}

Error SipCoreProbe::blame(const Error& error)
{
    if (const auto stranger = m_hasReachedCore && m_listeners ? m_listeners->takeStranger() : std::nullopt) {
        return noPeer(stranger->address, transport::nameOfTransport(stranger->transport));
    }
    if (error.code() != ErrorCode::TimedOut) {
        return error;
    }
    return m_hasReachedCore ? Error(error.code(), "A request for " + m_site.server + " got no answer.",
                                    hintAfterProbe(408, m_site.server))
                            : Error(error.code(), error.cause(), "Check that the core runs, and its address and port.");
}

void SipCoreProbe::finish()
{
    m_done(m_test);
    deleteLater();
}

} // namespace muster::site
