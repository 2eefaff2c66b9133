#include "site/rules/nodes/tls_certificates.h"

#include "base/attempt.h"
#include "platform/files.h"
#include "site/ledger/secret_names.h"
#include "transport/addresses.h"
#include "transport/certificates.h"

namespace muster::site {
namespace {

constexpr std::chrono::days authorityRenewedWithin{5 * 365};
constexpr std::chrono::days noticeOfSuppliedExpiry{30};
constexpr std::chrono::days noticeOfAuthorityExpiry{365};

std::string pemNamed(const Ledger& ledger, const char* name)
{
    return std::string(asText(ledger.storage().secret(name).reveal()));
}

transport::Credentials authorityOf(const Ledger& ledger)
{
    return {authorityPemOf(ledger), ledger.storage().secret(secrets::authorityKey)};
}

std::string authorityLinksOf(const Ledger& ledger)
{
    return ledger.storage().hasSecret(secrets::authorityLinks) ? pemNamed(ledger, secrets::authorityLinks) : "";
}

// Clients limit the length of a server's chain, even those that need none of it.
std::string newestLinksOf(const std::string& links)
{
    constexpr int mostLinks = 30;
    std::size_t end = 0;
    for (int kept = 0; kept < mostLinks && end != std::string::npos; ++kept) {
        end = links.find("-----BEGIN", end + 1);
    }
    return links.substr(0, end);
}

// The last release dated an authority from the day before it was made, by a clock that may have been ahead.
void backdateAuthority(Ledger& ledger, Instant expires)
{
    Change change(ledger, "site");
    const std::string backdated = transport::extendAuthority(authorityOf(ledger), expires);
    change.putSecret(secrets::authorityCertificate, crypto::SecretBytes(asBytes(backdated)));
    change.describe(change.domain(), "The site's TLS authority was dated ahead, and is now valid. Enrolment files and "
                                     "copies of ca.pem from before work only once that date has come.");
    change.commit("site.authority-renewed");
}

Reason expiryPhrase(Instant expires, Instant now)
{
    if (expires <= now) {
        return {ReasonCode::HasExpired};
    }
    const auto days = std::chrono::floor<std::chrono::days>(expires - now).count();
    return days > 1 ? Reason{ReasonCode::ExpiresInDays, {QString::number(days)}}
                    : Reason{days == 1 ? ReasonCode::ExpiresInOneDay : ReasonCode::ExpiresWithinADay};
}

Reason warningOfSupplied(const Ledger& ledger)
{
    const std::optional<std::string> chain = suppliedChainOf(ledger);
    if (!chain) {
        return {};
    }
    const transport::CertificateFacts facts = transport::factsOf(*chain);
    const std::chrono::milliseconds notice = noticeOfSuppliedExpiry;
    if (facts.expires - ledger.now() <= std::min(notice, (facts.expires - facts.starts) / 3)) {
        return {ReasonCode::SuppliedCertificateEnds, {}, {expiryPhrase(facts.expires, ledger.now())}};
    }
    if (const QString& host = ledger.storage().settings().host; !transport::namesHost(*chain, host.toStdString())) {
        return {ReasonCode::SuppliedCertificateMisnamed, {host}};
    }
    return {};
}

// A radio has its own copy of the authority, which no renewal reaches.
Reason warningOfFormerAuthority(const Ledger& ledger)
{
    if (!ledger.storage().hasSecret(secrets::formerAuthorityCertificate)) {
        return {};
    }
    const Instant expires = transport::factsOf(pemNamed(ledger, secrets::formerAuthorityCertificate)).expires;
    if (expires - ledger.now() > noticeOfAuthorityExpiry) {
        return {};
    }
    const Instant renewed = transport::factsOf(authorityPemOf(ledger)).expires - transport::authorityLifetime;
    const SiteState& state = ledger.state();
    qsizetype behind = 0;
    for (const auto& [id, user] : state.users()) {
        QList<RadioNumber> radios = state.radiosOf(id);
        radios.removeIf([&](RadioNumber radio) { return state.radio(radio)->isVoid; });
        const auto isOlder = [&](RadioNumber radio) { return state.radio(radio)->enrolled < renewed; };
        behind += !radios.isEmpty() && std::ranges::all_of(radios, isOlder) ? 1 : 0;
    }
    return behind == 0 ? Reason()
                       : Reason{ReasonCode::FormerAuthorityEnds,
                                {counted(behind, "member")},
                                {expiryPhrase(expires, ledger.now())}};
}

} // namespace

std::string authorityPemOf(const Ledger& ledger)
{
    return pemNamed(ledger, secrets::authorityCertificate);
}

std::optional<std::string> suppliedChainOf(const Ledger& ledger)
{
    if (!ledger.storage().hasSecret(secrets::suppliedChain)) {
        return std::nullopt;
    }
    return pemNamed(ledger, secrets::suppliedChain);
}

std::optional<transport::Credentials> suppliedCredentialsOf(const Ledger& ledger)
{
    const std::optional<std::string> chain = suppliedChainOf(ledger);
    if (!chain) {
        return std::nullopt;
    }
    return transport::Credentials{*chain, ledger.storage().secret(secrets::suppliedKey)};
}

std::string authoritiesForRadios(const Ledger& ledger)
{
    const std::optional<std::string> chain = suppliedChainOf(ledger);
    return authorityPemOf(ledger) + (chain ? transport::rootOf(*chain) : std::string());
}

transport::Credentials makeOwnCredentials(const Ledger& ledger, const store::SiteFile& settings)
{
    QStringList names{settings.host, settings.domain, "localhost", "127.0.0.1", "::1"};
    if (transport::kindOfAddress(settings.listenAddress.toStdString()) != transport::AddressKind::Any) {
        names.append(settings.listenAddress);
    }
    names += settings.formerHosts;
    names.removeDuplicates();
    std::vector<std::string> hosts;
    std::ranges::transform(names, std::back_inserter(hosts), &QString::toStdString);
    // Clients check the certificate by their system's clock, and the site renews it by its own, so it must be valid by
    // both.
    transport::Credentials own =
        transport::makeServerCredentials(authorityOf(ledger), hosts, transport::longAgo,
                                         std::max(SystemClock().now(), ledger.now()) + transport::serverLifetime);
    own.certificatePem += authorityLinksOf(ledger);
    return own;
}

void replaceAuthority(Change& change)
{
    const transport::Succession next =
        transport::succeedAuthority(authorityOf(change.ledger()), std::max(SystemClock().now(), change.now()));
    const std::string links = newestLinksOf(next.linkPem + authorityLinksOf(change.ledger()));
    // Erasing first also takes the old key out of the journal.
    change.eraseSecret(secrets::authorityKey);
    change.putSecret(secrets::authorityKey, next.authority.privateKeyPem);
    change.putSecret(secrets::authorityCertificate, crypto::SecretBytes(asBytes(next.authority.certificatePem)));
    change.putSecret(secrets::authorityLinks, crypto::SecretBytes(asBytes(links)));
}

void renewAuthorityIfDue(Ledger& ledger)
{
    const WriteLock writeLock(ledger);
    const std::string present = authorityPemOf(ledger);
    const transport::CertificateFacts facts = transport::factsOf(present);
    const Instant expires = facts.expires;
    if (facts.starts > std::max(SystemClock().now(), transport::longAgo)) {
        backdateAuthority(ledger, expires);
        publishAuthority(ledger);
    }
    if (expires - ledger.now() > authorityRenewedWithin) {
        return;
    }
    Change change(ledger, "site");
    const std::string renewed =
        transport::extendAuthority(authorityOf(ledger), change.now() + transport::authorityLifetime);
    change.putSecret(secrets::formerAuthorityCertificate, crypto::SecretBytes(asBytes(present)));
    change.putSecret(secrets::authorityCertificate, crypto::SecretBytes(asBytes(renewed)));
    change.describe(change.domain(),
                    QString("The site's TLS authority is renewed. Radios that were enrolled before need a new "
                            "enrolment file by %1.")
                        .arg(isoTime(expires).section(u'T', 0, 0)));
    change.commit("site.authority-renewed");
    publishAuthority(ledger);
}

void publishAuthority(const Ledger& ledger)
{
    const std::string authority = authorityPemOf(ledger);
    const auto published =
        attempt([&] { return platform::readFile(ledger.storage().paths().caFile, authority.size()); });
    if (!published.ok() || asText(published.value()) != authority) {
        platform::replacePrivateFile(ledger.storage().paths().caFile, asBytes(authority));
    }
}

QList<Reason> certificateWarnings(const Ledger& ledger)
{
    QList<Reason> warnings{warningOfSupplied(ledger), warningOfFormerAuthority(ledger)};
    warnings.removeAll(Reason());
    return warnings;
}

} // namespace muster::site
