#include "site/operators/requests/settings.h"

#include "site/ledger/log.h"
#include "site/ledger/secret_names.h"
#include "site/rules/nodes/tls_certificates.h"
#include "site/services/sip/listeners.h"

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

api::Report recordPassphrase(const SettingsContext& site, const store::WrappedSiteKey& before,
                             const store::WrappedSiteKey& after)
{
    const WriteLock writeLock(site.ledger);
    if (site.ledger.replication().sharing() != nullptr) {
        site.ledger.storage().adoptSharedPassphrase();
    }
    store::SiteFile settings = site.ledger.storage().settings();
    if (settings.key.sealed != before.sealed) {
        fail(ErrorCode::Conflict, "Somebody else has just changed the passphrase.", "Ask them for the new one.");
    }
    settings.key = after;
    Change change(site.ledger, site.author);
    change.describe(change.domain(), "The site has a new passphrase.");
    change.shareSettings(settings);
    change.warn("Backups and copies of the site's folder that were made before still open with the old one.");
    change.warn("If musterd reads the passphrase from a file, put the new one there before its next start.");
    if (site.ledger.replication().sharing() != nullptr) {
        change.warn("Do the same on every other node. One that is stopped now takes the old passphrase once more.");
    }
    if (!site.preview) {
        commitWithSettings(change, site.ledger, settings, api::SitePassphrase::route.name);
    }
    return {.summary = change.summary(), .dryRun = site.preview, .changed = true, .warnings = change.warnings()};
}

} // namespace

api::SettingsView showSettings(const Ledger& ledger, const Listeners* listeners)
{
    const store::SiteFile& settings = ledger.storage().settings();
    api::SettingsView view{.listenAddress = settings.listenAddress,
                           .host = settings.host,
                           .sipPort = settings.sipPort,
                           .httpsPort = settings.httpsPort,
                           .authority = certificateView(transport::factsOf(authorityPemOf(ledger))),
                           .certificateWarning = certificateWarning(ledger)};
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

void changePassphrase(const SettingsContext& site, Workers& workers, const api::SitePassphrase& request,
                      const std::function<void(const Outcome<api::Report>&)>& done)
{
    const crypto::SecretBytes from(enclosed(request.files, "old"));
    const crypto::SecretBytes to(enclosed(request.files, "new"));
    const store::WrappedSiteKey before = site.ledger.storage().settings().key;
    const auto wrapAnew = [from, to, before, &random = site.ledger.random()] {
        const store::SiteKey key = store::SiteKey::unwrap(before, from);
        if (from == to) {
            fail(ErrorCode::InvalidValue, "The new passphrase is the same as the old one.", "Choose another.");
        }
        return key.wrap(to, crypto::usualScryptCosts, random);
    };
    workers.run(wrapAnew, [site, before, done](const Outcome<store::WrappedSiteKey>& after) {
        done(attempt([&] { return recordPassphrase(site, before, after.value()); }));
    });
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

} // namespace muster::site
