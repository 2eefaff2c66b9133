#include "base/attempt.h"
#include "site/operators/requests/access_control.h"
#include "site/operators/requests/request_rows.h"
#include "site/services/sip/listeners.h"
#include "site/services/sip/sip_core_probe.h"
#include "site/services/sip/sip_core_settings.h"
#include "transport/addresses.h"

namespace muster::site {
namespace {

api::SipCoreSettings requireSipCore(const SiteState& state)
{
    const auto settings = storedSettings<api::SipCoreSettings>(state);
    if (!settings) {
        fail(ErrorCode::NotFound, "The site is behind no SIP core.", "Set one first.");
    }
    return *settings;
}

QStringList checkedPeers(const QStringList& given)
{
    QStringList peers;
    for (const QString& peer : given) {
        const std::string address = transport::unmappedAddress(peer.trimmed().toStdString());
        const auto kind = attempt([&] { return transport::kindOfAddress(address); });
        if (!kind.ok() || kind.value() == transport::AddressKind::Name || kind.value() == transport::AddressKind::Any ||
            address == "localhost" || transport::isMulticast(address)) {
            fail(ErrorCode::InvalidValue, QString("%1 is not the IP address of one machine.").arg(quoted(peer)),
                 "Write each of the core's addresses like 192.0.2.1 or 2001:db8::1.");
        }
        peers.append(QString::fromStdString(address));
    }
    if (peers.isEmpty()) {
        fail(ErrorCode::InvalidValue, "A SIP core needs a peer.", "Give the IP address that its requests come from.");
    }
    peers.removeDuplicates();
    return peers;
}

void checkPlainPorts(const store::SiteFile& site, const api::SipCoreSettings& settings)
{
    for (const int port : {settings.tcpPort, settings.udpPort}) {
        if (port < 0 || port > std::numeric_limits<std::uint16_t>::max()) {
            fail(ErrorCode::InvalidValue, QString("%1 is no port.").arg(port), "Give one up to 65535, or 0 for off.");
        }
    }
    if (settings.tcpPort != 0 && (settings.tcpPort == site.sipPort || settings.tcpPort == site.httpsPort)) {
        fail(ErrorCode::PortInUse, QString("The site has TLS on port %1.").arg(settings.tcpPort),
             "Choose another port for TCP.");
    }
}

void checkWayIn(const api::SipCoreSettings& settings)
{
    const bool isTls = !settings.address.isEmpty() && addressOfCore(settings.address).scheme == "tls";
    // Settings are shown to every operator.
    if ((isTls || !settings.ca.isEmpty()) &&
        (settings.ca.contains("PRIVATE KEY") ||
         !attempt([&] { return transport::Trust(settings.ca.toStdString()); }).ok())) {
        fail(ErrorCode::InvalidValue, "The core needs a CA file that holds certificates, and no key.",
             "Give that of the authority which issued its TLS certificate, as PEM.");
    }
}

void warnOfSipCore(Change& change, const api::SipCoreSettings& settings)
{
    change.warn("Whoever can send from those addresses can assert any identity, and answer for any radio behind them.");
    if (settings.tcpPort != 0 || settings.udpPort != 0) {
        change.warn("Without TLS, keys stay sealed, but SIP headers and answers go unprotected, and so does the token "
                    "of a radio that does not encrypt it. Whoever is on that network can see who is on line, and forge "
                    "a confirmation.");
    }
    if (settings.udpPort != 0) {
        change.warn("On UDP a sender's address is easily forged, and no message may be over 60 KiB.");
    }
}

api::SipCoreView showSipCore(const Ledger& ledger, const api::SipCoreShow& /*request*/)
{
    return {storedSettings<api::SipCoreSettings>(ledger.state())};
}

api::SipCoreSettings checkedCore(const Ledger& ledger, const api::SipCoreSet& request)
{
    const auto before = storedSettings<api::SipCoreSettings>(ledger.state());
    api::SipCoreSettings settings{checkedPeers(request.peers), request.tcpPort, request.udpPort,
                                  request.address.trimmed(), request.ca.isEmpty() && before ? before->ca : request.ca};
    checkPlainPorts(ledger.storage().settings(), settings);
    checkWayIn(settings);
    return settings;
}

void keepSipCore(Change& change, const api::SipCoreSettings& settings)
{
    storeSettings(change, settings);

    QString ways = "TLS";
    ways += settings.tcpPort != 0 ? QString(", or TCP on port %1").arg(settings.tcpPort) : QString();
    ways += settings.udpPort != 0 ? QString(", or UDP on port %1").arg(settings.udpPort) : QString();
    change.describe(change.domain(),
                    QString("The site works behind the SIP core at %1, over %2.").arg(settings.peers.join(", "), ways));
    warnOfSipCore(change, settings);
}

void setSipCore(const Invocation& in, const api::SipCoreSet& request)
{
    const api::SipCoreSettings settings = checkedCore(in.site.ledger, request);
    if (in.call.preview || request.noTest || settings.address.isEmpty()) {
        in.done(answerChange<api::SipCoreSet>(in.site, in.caller, in.call.preview,
                                              [&](Change& change) { keepSipCore(change, settings); }));
        return;
    }
    const auto keep = [site = in.site, caller = in.caller, settings](const api::ConnectionTest& test) {
        test.requirePassed("To save the settings while the core is away, skip the test (--no-test).");
        const WriteLock writeLock(site.ledger);
        site.access.requireRight(caller, api::SipCoreSet::route);
        return answerChange<api::SipCoreSet>(site, caller, false,
                                             [&](Change& change) { keepSipCore(change, settings); });
    };
    new SipCoreProbe(
        in.site.outbound, in.site.ledger.identities(), nullptr, settings, SipCoreProbe::Extent::ToTheCore,
        [keep, done = in.done](const api::ConnectionTest& test) { done(attempt([&] { return keep(test); })); });
}

void removeSipCore(Change& change, const api::SipCoreRemove& /*request*/)
{
    const QString peers = requireSipCore(change.state()).peers.join(", ");
    change.erase(Setting{api::SipCoreSettings::settingName});
    change.describe(change.domain(), QString("The site no longer works behind the SIP core at %1.").arg(peers));
    change.warn("Radios behind it go off line, and keep the keys that they have until those are replaced.");
}

void testSipCore(const Invocation& in, const api::SipCoreTest& /*request*/)
{
    api::SipCoreSettings settings = requireSipCore(in.site.ledger.state());
    new SipCoreProbe(in.site.outbound, in.site.ledger.identities(),
                     in.site.listeners != nullptr ? &in.site.listeners->plain() : nullptr, std::move(settings),
                     SipCoreProbe::Extent::BackToTheSite,
                     [done = in.done](const api::ConnectionTest& test) { done(api::Answer{api::toJson(test)}); });
}

} // namespace

std::vector<RequestRow> sipCoreRequests()
{
    return {row(showSipCore), row(setSipCore), row(removeSipCore), row(testSipCore)};
}

} // namespace muster::site
