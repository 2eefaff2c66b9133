#include "site/operators/requests/settings.h"

#include "site/ledger/log.h"
#include "site/ledger/secret_names.h"
#include "site/rules/nodes/tls_certificates.h"
#include "site/services/sip/listeners.h"
#include "transport/addresses.h"

namespace muster::site {
namespace {

api::CertificateView certificateView(const transport::CertificateFacts& facts)
{
    api::CertificateView view{.subject = QString::fromStdString(facts.subject),
                              .issuer = QString::fromStdString(facts.issuer),
                              .expires = facts.expires,
                              .fingerprint = QString::fromStdString(facts.fingerprint)};
    std::ranges::transform(facts.hosts, std::back_inserter(view.hosts), &QString::fromStdString);
    return view;
}

ByteView enclosed(const std::vector<api::PrivateFile>& files, const QString& name)
{
    const auto found = std::ranges::find(files, name, &api::PrivateFile::name);
    if (found == files.end()) {
        fail(ErrorCode::WrongCall, QString("The request lacks the file %1.").arg(quoted(name)));
    }
    return found->reveal();
}

// Each of these two returns whether it changes anything.
bool dropSuppliedCertificate(Change& change)
{
    if (!suppliedChainOf(change.ledger())) {
        change.describe(change.domain(), "The site uses its own TLS certificate already.");
        return false;
    }
    change.eraseSecret(secrets::suppliedChain);
    change.eraseSecret(secrets::suppliedKey);
    change.describe(change.domain(), "The site goes back to its own TLS certificate, and erases the supplied key.");
    change.warn("Enrolled radios keep working. A client that trusts only the supplied certificate's issuer must be "
                "given the site's ca.pem.");
    return true;
}

bool takeSuppliedCertificate(Change& change, const api::SiteCertificate& request)
{
    const Ledger& ledger = change.ledger();
    const ByteView chainFile = enclosed(request.files, "chain");
    const transport::Credentials supplied = transport::checkedCredentials(
        chainFile, enclosed(request.files, "key"), ledger.storage().settings().host.toStdString(), change.now());
    // TLS may refuse what X.509 allows, and the site would then fail to start.
    const transport::ServerIdentity trial(supplied);
    if (suppliedChainOf(ledger) == supplied.certificatePem) {
        change.describe(change.domain(), "The site uses that TLS certificate already.");
        return false;
    }
    // Erasing first also takes an earlier key out of the journal.
    change.eraseSecret(secrets::suppliedKey);
    change.putSecret(secrets::suppliedKey, supplied.privateKeyPem);
    change.putSecret(secrets::suppliedChain, crypto::SecretBytes(asBytes(supplied.certificatePem)));
    const api::CertificateView view = certificateView(transport::factsOf(supplied.certificatePem));
    change.describe(change.domain(),
                    QString("The site uses the TLS certificate for %1, issued by %2, which expires on %3.")
                        .arg(listed(view.hosts), quoted(view.issuer), isoTime(view.expires).section(u'T', 0, 0)));
    change.warn(QString("Muster's radios, consoles and musterctl keep working, since they ask for the site's own "
                        "certificate. Any other client must now trust %1.")
                    .arg(quoted(view.issuer)));
    if (transport::rootOf(supplied.certificatePem).empty()) {
        change.warn("The chain does not end with its root, so new enrolment files hold only the site's own authority.");
    }
    return true;
}

using transport::AddressKind;

AddressKind addressKindOf(const QString& address)
{
    return transport::kindOfAddress(address.toStdString());
}

QString usualSpellingOf(const QString& address)
{
    QString text = address.trimmed().toLower();
    if (text.startsWith(u'[') && text.endsWith(u']')) {
        return text.sliced(1, text.size() - 2);
    }
    if (text.endsWith(u'.')) {
        text.chop(1);
    }
    return text;
}

quint16 checkedPort(int port)
{
    if (port < 1 || !std::in_range<quint16>(port)) {
        fail(ErrorCode::InvalidValue, QString("%1 is not a port.").arg(port), "Give a number from 1 to 65535.");
    }
    return static_cast<quint16>(port);
}

store::SiteFile settingsWanted(store::SiteFile settings, const api::SiteAddress& request)
{
    settings.listenAddress = request.listenAddress.value_or(settings.listenAddress);
    settings.host = request.host.value_or(settings.host);
    settings.sipPort = checkedPort(request.sipPort.value_or(settings.sipPort));
    settings.httpsPort = checkedPort(request.httpsPort.value_or(settings.httpsPort));
    checkAddress(settings);
    return settings;
}

// A port that the site itself may be holding cannot be tried until the move is made.
void requireFreePorts(const store::SiteFile& before, const store::SiteFile& wanted, bool serving)
{
    const bool mayOverlap = before.listenAddress == wanted.listenAddress ||
                            addressKindOf(before.listenAddress) == AddressKind::Any ||
                            addressKindOf(wanted.listenAddress) == AddressKind::Any;
    for (const quint16 port : {wanted.sipPort, wanted.httpsPort}) {
        if (!serving || !mayOverlap || (port != before.sipPort && port != before.httpsPort)) {
            transport::requireRoomToListen(wanted.listenAddress.toStdString(), port);
        }
    }
}

void warnOfReach(Change& change, const store::SiteFile& before, const store::SiteFile& wanted)
{
    const AddressKind listens = addressKindOf(wanted.listenAddress);
    const AddressKind host = addressKindOf(wanted.host);
    if (listens == AddressKind::Loopback && host != AddressKind::Loopback) {
        change.warn(QString("Only this machine can reach %1, so radios elsewhere will not find the site at %2.")
                        .arg(wanted.listenAddress, wanted.host));
    } else if (listens != AddressKind::Loopback && host == AddressKind::Loopback) {
        change.warn(QString("Enrolment files will name %1, which leads to the site only on this machine. Give a host "
                            "name as well.")
                        .arg(wanted.host));
    }
    if (listens != AddressKind::Loopback && addressKindOf(before.listenAddress) == AddressKind::Loopback) {
        change.warn("Other machines will be able to reach the site, if this machine's firewall lets them.");
    }
    const std::optional<std::string> chain = suppliedChainOf(change.ledger());
    if (chain && !transport::namesHost(*chain, wanted.host.toStdString())) {
        change.warn(QString("The supplied TLS certificate is not for %1. Supply one that is.").arg(wanted.host));
    }
}

void warnOfEnrolledRadios(Change& change, const store::SiteFile& before, const store::SiteFile& wanted)
{
    const auto enrolled = static_cast<qsizetype>(change.state().radiosEnrolled());
    if (enrolled == 0) {
        return;
    }
    const QString radios = counted(enrolled, "enrolled radio");
    if (wanted.sipPort != before.sipPort || wanted.httpsPort != before.httpsPort) {
        change.warn(
            QString("Enrolment files hold the ports, so %1 will not connect again. Enrol each anew, and give it "
                    "its new file.")
                .arg(radios));
    } else {
        change.warn(
            QString("Enrolment files hold the host name, so %1 will connect again only if the name in its file "
                    "(%2) leads to %3. Enrol anew each that cannot.")
                .arg(enrolled == 1 ? "the enrolled radio" : "each of the " + radios,
                     (QStringList{before.host} + before.formerHosts).join(" or "),
                     addressKindOf(wanted.listenAddress) == AddressKind::Any ? "this machine" : wanted.listenAddress));
    }
}

} // namespace

api::SettingsView showSettings(const Ledger& ledger, const Listeners* listeners)
{
    QStringList warnings;
    std::ranges::transform(certificateWarnings(ledger), std::back_inserter(warnings), inEnglish);
    const store::SiteFile& settings = ledger.storage().settings();
    api::SettingsView view{.listenAddress = settings.listenAddress,
                           .host = settings.host,
                           .sipPort = settings.sipPort,
                           .httpsPort = settings.httpsPort,
                           .authority = certificateView(transport::factsOf(authorityPemOf(ledger))),
                           .certificateWarning = warnings.join(u' ')};
    if (listeners != nullptr) {
        view.ownCertificate = certificateView(listeners->ownCertificate());
    }
    if (const std::optional<std::string> chain = suppliedChainOf(ledger)) {
        view.suppliedCertificate = certificateView(transport::factsOf(*chain));
    }
    return view;
}

api::Report changeCertificate(const SettingsContext& site, const api::SiteCertificate& request)
{
    if (request.own == !request.files.empty()) {
        fail(ErrorCode::WrongCall, "The certificate is either the site's own, or a chain with its key.",
             "Give one of the two.");
    }
    Change change(site.ledger, site.author);
    const bool changed = request.own ? dropSuppliedCertificate(change) : takeSuppliedCertificate(change, request);
    if (changed && !site.preview) {
        change.commit(api::SiteCertificate::route.name);
        if (site.listeners != nullptr) {
            site.listeners->reloadSupplied();
        }
    }
    return {.summary = change.summary(), .dryRun = site.preview, .changed = changed, .warnings = change.warnings()};
}

void commitWithSettings(Change& change, Ledger& ledger, const store::SiteFile& settings, const char* action)
{
    const store::SiteFile before = ledger.storage().settings();
    ledger.storage().saveSettings(settings);
    try {
        change.commit(action);
    } catch (const Error&) {
        logFailure("Putting back the settings", [&] { ledger.storage().saveSettings(before); });
        throw;
    }
}

void checkAddress(store::SiteFile& settings)
{
    settings.listenAddress = usualSpellingOf(settings.listenAddress);
    settings.host = usualSpellingOf(settings.host);
    if (settings.listenAddress == "localhost" || addressKindOf(settings.listenAddress) == AddressKind::Name) {
        fail(ErrorCode::InvalidValue,
             quoted(settings.listenAddress) + " is a name, and the site listens on an address.",
             "Give one of this machine's IP addresses, or 0.0.0.0 for all of them.");
    }
    if (addressKindOf(settings.host) == AddressKind::Any) {
        fail(ErrorCode::InvalidValue, QString("No radio can reach the site as %1.").arg(settings.host),
             "Give this machine's host name, or one of its IP addresses.");
    }
    if (settings.sipPort == settings.httpsPort && settings.sipPort != 0) {
        fail(ErrorCode::InvalidValue, "SIP and HTTPS cannot share a port.", "Give each its own.");
    }
    if (addressKindOf(settings.listenAddress) != AddressKind::Any) {
        transport::requireRoomToListen(settings.listenAddress.toStdString(), 0);
    }
}

api::Report changeAddress(const SettingsContext& site, const api::SiteAddress& request)
{
    const QString basis = "0." + QString::fromStdString(site.ledger.storage().httpsUrl());
    Author author = site.author;
    if (const QString given = std::exchange(author.basis, {}); !given.isEmpty() && given != basis) {
        fail(ErrorCode::StalePreview,
             QString("The node that answers now is %1, and the preview was of another address.")
                 .arg(basis.section(u'.', 1)),
             "Open its settings anew.");
    }
    const store::SiteFile before = site.ledger.storage().settings();
    store::SiteFile wanted = settingsWanted(before, request);
    const auto place = [](const store::SiteFile& s) {
        return std::tie(s.listenAddress, s.host, s.sipPort, s.httpsPort);
    };
    if (place(wanted) == place(before)) {
        return {.summary = "The site has that address already.", .dryRun = site.preview};
    }
    if (before.drill) {
        fail(ErrorCode::Conflict, "This site is a drill, and stays on 127.0.0.1, on ports of its own.",
             "To serve radios, restore the real site's backup, and not as a drill.");
    }
    requireFreePorts(before, wanted, site.listeners != nullptr);
    if (site.ledger.state().radiosEnrolled() > 0) {
        wanted.formerHosts.prepend(before.host);
    }
    wanted.formerHosts.removeAll(wanted.host);

    Change change(site.ledger, author);
    change.describe(change.domain(), QString("The site listens on %1, with SIP on port %2 and HTTPS on port %3, and "
                                             "radios reach it as %4.")
                                         .arg(wanted.listenAddress, QString::number(wanted.sipPort),
                                              QString::number(wanted.httpsPort), wanted.host));
    warnOfEnrolledRadios(change, before, wanted);
    warnOfReach(change, before, wanted);
    const auto record = [&] { commitWithSettings(change, site.ledger, wanted, api::SiteAddress::route.name); };
    if (!site.preview && site.listeners != nullptr) {
        site.listeners->moveTo(wanted, record);
    } else if (!site.preview) {
        record();
    }
    return {.summary = change.summary(),
            .dryRun = site.preview,
            .changed = true,
            .warnings = change.warnings(),
            .basis = site.preview ? basis : QString()};
}

} // namespace muster::site
