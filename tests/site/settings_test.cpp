#include "api/requests/settings_requests.h"
#include "documents/files/enrolment.h"
#include "platform/files.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"
#include "transport/certificates.h"
#include "transport/detail/pem.h"
#include "transport/http_server.h"

#include <QDir>

#include <openssl/err.h>
#include <openssl/ssl.h>

namespace muster::tests {
namespace {

using std::chrono::days;

/// The fingerprint of what a client is shown that names no authority, or "nobody there".
QString certificateShownAt(const QString& address, int port)
{
    using transport::detail::FreeWith;
    const std::unique_ptr<SSL_CTX, FreeWith<SSL_CTX_free>> context(SSL_CTX_new(TLS_client_method()));
    const std::unique_ptr<BIO, FreeWith<BIO_free_all>> connection(BIO_new_ssl_connect(context.get()));
    QByteArray place = QString("%1:%2").arg(address).arg(port).toUtf8();
    BIO_ctrl(connection.get(), BIO_C_SET_CONNECT, 0, place.data());
    if (BIO_ctrl(connection.get(), BIO_C_DO_STATE_MACHINE, 0, nullptr) != 1) {
        ERR_clear_error();
        return "nobody there";
    }
    SSL* session = nullptr;
    BIO_ctrl(connection.get(), BIO_C_GET_SSL, 0, static_cast<void*>(&session));
    const std::string pem = transport::detail::writeCertificate(*SSL_get0_peer_certificate(session));
    return QString::fromStdString(transport::factsOf(pem).fingerprint);
}

/// Somebody else's authority, and what it has issued.
struct IssuedElsewhere {
    explicit IssuedElsewhere(const std::string& host = "127.0.0.1", days life = days(90))
        : root(transport::makeAuthority("County Root", SystemClock().now())),
          server(transport::makeServerCredentials(root, {host}, SystemClock().now(), SystemClock().now() + life))
    {
    }

    api::SiteCertificate withChain(const std::string& chain) const
    {
        return api::SiteCertificate::supplying(copyOf(asBytes(chain)), copyOf(server.privateKeyPem.reveal()));
    }
    api::SiteCertificate request() const { return withChain(server.certificatePem + root.certificatePem); }
    QString fingerprint() const
    {
        return QString::fromStdString(transport::factsOf(server.certificatePem).fingerprint);
    }

    transport::Credentials root;
    transport::Credentials server;
};

/// Another program's listener.
struct Squatter {
    Squatter(const std::string& address, int port)
    {
        server.listen(address, static_cast<quint16>(port), IssuedElsewhere().server);
    }

    platform::Mailbox mailbox;
    transport::Network network;
    transport::HttpServer server{network, mailbox.sender(), [](const auto&, const auto&) {}};
};

template <typename Request>
QString refusalOf(TestSite& site, const Request& request)
{
    const auto outcome = attempt([&] { return site.ask(request); });
    return outcome.ok() ? QString("accepted") : QString::fromStdString(outcome.error().cause());
}

api::SettingsView settingsOf(TestSite& site)
{
    return site.ask(api::SiteSettingsRequest{});
}

QString ownFingerprintOf(TestSite& site)
{
    return settingsOf(site).ownCertificate.value_or(api::CertificateView{}).fingerprint;
}

documents::Enrolment::Site siteInEnrolment(const QString& path)
{
    return documents::readEnrolment(platform::readFile(path, 1 << 20)).site;
}

std::unique_ptr<api::Client> visit(TestSite& site, const crypto::SecretBytes& passphrase = TestSite::passphrase())
{
    return site::reachSite(site.folder(), passphrase, "visitor", {site.clock(), site.random()});
}

QString stateAfterReconnecting(TestSite& site, const QString& user)
{
    site.switchOff(user);
    site.order(api::GroupRotate{.group = TestSite::everyone});
    site.switchOn(user);
    return site.stateOf(user, TestSite::everyone);
}

} // namespace

class SettingsTest : public QObject {
    Q_OBJECT

private slots:
    void servedSiteMovesAtOnceAndKeepsItsConnections()
    {
        TestSite site({"engine1", "medic4"});
        const int port = settingsOf(site).sipPort;
        const api::SiteAddress move{.listenAddress = "127.0.0.2", .host = " 127.0.0.2 "};
        QVERIFY(site.preview(move).warnings.value(0).contains("each of the 2 enrolled radios"));
        QCOMPARE(certificateShownAt("127.0.0.2", port), "nobody there");

        site.ask(move);
        QCOMPARE(certificateShownAt("127.0.0.1", port), "nobody there");
        QCOMPARE(certificateShownAt("127.0.0.2", port), ownFingerprintOf(site));
        QCOMPARE(site.ask(api::SiteStatus{}).radiosOnline, 2);
        QVERIFY(api::call(*visit(site), api::SiteStatus{}).url.startsWith("https://127.0.0.2:"));

        QCOMPARE(siteInEnrolment(site.addRadio("engine1")).nodes.front().sipHost, "127.0.0.2");
        QCOMPARE(site.ask(api::SiteStatus{}).radiosOnline, 3);
        QVERIFY(!site.ask(move).changed);
        QCOMPARE(site.audited("site.address").size(), 1);
        site.stop();
        site.start();
        QCOMPARE(certificateShownAt("127.0.0.2", port), ownFingerprintOf(site));
    }

    void radioThatKnowsAFormerHostNameStillConnects()
    {
        TestSite site({});
        site.ask(api::SiteAddress{.listenAddress = "127.0.0.2", .host = "127.0.0.2"});
        site.ask(api::UserCreate{.id = "engine1"});
        site.ask(api::GroupOfEveryone{});
        site.addRadio("engine1");

        site.ask(api::SiteAddress{.listenAddress = "127.0.0.3", .host = "127.0.0.3"});
        QVERIFY(settingsOf(site).ownCertificate.value_or(api::CertificateView{}).hosts.contains("127.0.0.2"));
        site.ask(api::SiteAddress{.listenAddress = "127.0.0.2", .host = "Muster.Example.org."});
        QCOMPARE(settingsOf(site).host, "muster.example.org");
        QCOMPARE(stateAfterReconnecting(site, "engine1"), "confirmed");
    }

    void addressThatCannotBeUsedLeavesTheSiteServing()
    {
        TestSite site({"engine1"});
        const api::SettingsView before = settingsOf(site);
        const Squatter squatter("127.0.0.2", before.httpsPort);

        QVERIFY_FAILS(PortInUse, site.ask(api::SiteAddress{.listenAddress = "127.0.0.2"}));
        QVERIFY(refusalOf(site, api::SiteAddress{.listenAddress = "muster.example.org"}).contains("is a name"));
        QVERIFY(refusalOf(site, api::SiteAddress{.host = "0.0.0.0"}).startsWith("No radio can reach"));
        QVERIFY(refusalOf(site, api::SiteAddress{.host = "10.1.2.300"}).contains("not an IP address"));
        QVERIFY(refusalOf(site, api::SiteAddress{.host = "example.org:8443"}).contains("neither a host name"));
        QVERIFY(refusalOf(site, api::SiteAddress{.host = ""}).contains("neither a host name"));
        QVERIFY(refusalOf(site, api::SiteAddress{.sipPort = before.httpsPort}).contains("share a port"));
        QVERIFY(refusalOf(site, api::SiteAddress{.sipPort = 70000}).contains("not a port"));

        QCOMPARE(api::toJson(settingsOf(site)), api::toJson(before));
        QCOMPARE(site.audited("site.address"), QStringList());
        QCOMPARE(stateAfterReconnecting(site, "engine1"), "confirmed");
    }

    void moveThatCannotBeSavedIsUndone()
    {
        TestSite site({"engine1"});
        const api::SettingsView before = settingsOf(site);
        const QString siteFile = site.folder() + "/site.json";
        QVERIFY(QFile::remove(siteFile) && QDir().mkdir(siteFile));

        QVERIFY_FAILS(File, site.ask(api::SiteAddress{.listenAddress = "127.0.0.2"}));
        QCOMPARE(api::toJson(settingsOf(site)), api::toJson(before));
        QCOMPARE(certificateShownAt("127.0.0.2", before.sipPort), "nobody there");
        QCOMPARE(stateAfterReconnecting(site, "engine1"), "confirmed");
    }

    void ownCertificateIsRenewedWhileTheSiteRuns()
    {
        TestSite site({"engine1"});
        const api::SettingsView before = settingsOf(site);
        const api::CertificateView first = before.ownCertificate.value_or(api::CertificateView{});
        QCOMPARE(certificateShownAt("127.0.0.1", before.httpsPort), first.fingerprint);
        site.switchOff("engine1");

        site.clock().set(first.expires - days(100));
        waitUntil("it is renewed", [&] { return ownFingerprintOf(site) != first.fingerprint; });

        const api::CertificateView second = settingsOf(site).ownCertificate.value_or(first);
        QVERIFY(second.expires > site.clock().now() + days(800));
        QCOMPARE(certificateShownAt("127.0.0.1", before.httpsPort), second.fingerprint);
        QCOMPARE(certificateShownAt("127.0.0.1", before.sipPort), second.fingerprint);
        QCOMPARE(site.audited("site.certificate"), QStringList{"site.certificate-renewed"});
        QCOMPARE(stateAfterReconnecting(site, "engine1"), "confirmed");
    }

    void authorityIsRenewedYearsAheadAndOldEnrolmentsAreNamedInTime()
    {
        TestSite site({"engine1"});
        const api::CertificateView first = settingsOf(site).authority;
        site.switchOff("engine1");

        site.clock().set(first.expires - days(4 * 365));
        waitUntil("it is renewed", [&] { return settingsOf(site).authority.expires > first.expires; });
        QCOMPARE(site.audited("site.authority"), QStringList{"site.authority-renewed"});
        const Bytes published = platform::readFile(site.folder() + "/ca.pem", 1 << 20);
        QVERIFY(transport::factsOf(asText(published)).expires > first.expires + days(15 * 365));
        QVERIFY(api::call(*visit(site), api::SiteStatus{}).serving);
        QCOMPARE(site.ask(api::SiteStatus{}).certificateWarning, "");
        QCOMPARE(stateAfterReconnecting(site, "engine1"), "confirmed");
        site.switchOff("engine1");

        site.clock().set(first.expires - days(200));
        QCOMPARE(site.ask(api::SiteStatus{}).certificateWarning,
                 "The TLS authority in the enrolment files of 1 member expires in 200 days. Enrol their radios anew.");
        QCOMPARE(siteInEnrolment(site.enrol("engine1")).caPem, std::string(asText(published)));
        QCOMPARE(site.ask(api::SiteStatus{}).certificateWarning, "");
    }

    void suppliedCertificateIsShownToOthersWhileEnrolledRadiosKeepWorking()
    {
        TestSite site({"engine1"});
        const int port = settingsOf(site).sipPort;
        const IssuedElsewhere issued;
        QVERIFY(site.preview(issued.request()).changed);
        QCOMPARE(certificateShownAt("127.0.0.1", port), ownFingerprintOf(site));

        api::call(*visit(site), issued.request());
        QCOMPARE(certificateShownAt("127.0.0.1", port), issued.fingerprint());
        QCOMPARE(stateAfterReconnecting(site, "engine1"), "confirmed");
        QVERIFY(api::call(*visit(site), api::SiteStatus{}).serving);
        QVERIFY(siteInEnrolment(site.addRadio("engine1")).caPem.ends_with(issued.root.certificatePem));
        QCOMPARE(site.ask(api::SiteStatus{}).radiosOnline, 2);
        QVERIFY(!site.ask(issued.request()).changed);

        site.stop();
        site.start();
        QCOMPARE(certificateShownAt("127.0.0.1", port), issued.fingerprint());
        site.ask(api::SiteCertificate{.own = true});
        QCOMPARE(certificateShownAt("127.0.0.1", port), ownFingerprintOf(site));
        QCOMPARE(stateAfterReconnecting(site, "engine1"), "confirmed");
        QCOMPARE(site.audited("site.certificate").size(), 2);
    }

    void keyInTheChainsFileIsSealedAndHandedToNobody()
    {
        TestSite site({"engine1"});
        const IssuedElsewhere issued;
        const std::string key(asText(issued.server.privateKeyPem.reveal()));
        const std::string keyLine = key.substr(key.find('\n') + 66, 64);

        site.ask(issued.withChain(key + issued.server.certificatePem + issued.root.certificatePem));

        QStringList files{site.enrol("engine1")};
        for (const QFileInfo& file : QDir(site.folder()).entryInfoList({"site.*", "ca.pem"})) {
            files.append(file.filePath());
        }
        QVERIFY(files.size() >= 4);
        for (const QString& file : files) {
            QVERIFY2(asText(platform::readFile(file, 1 << 26)).find(keyLine) == std::string::npos, qPrintable(file));
        }
    }

    void unsoundCertificateIsRefusedForItsOwnReason()
    {
        TestSite site({});
        const IssuedElsewhere issued;
        const IssuedElsewhere other;
        const std::string& leaf = issued.server.certificatePem;
        const auto keyed = [&](ByteView key) {
            return api::SiteCertificate::supplying(copyOf(asBytes(leaf)), copyOf(key));
        };

        QVERIFY(refusalOf(site, issued.withChain("not PEM")).contains("certificate is missing or damaged"));
        QVERIFY(refusalOf(site, keyed(asBytes(leaf))).contains("private key is missing"));
        QVERIFY(refusalOf(site, keyed(other.server.privateKeyPem.reveal())).contains("does not belong"));
        QVERIFY(refusalOf(site, issued.withChain(issued.root.certificatePem + leaf)).contains("does not belong"));
        QVERIFY(refusalOf(site, issued.withChain(leaf + other.root.certificatePem)).contains("would refuse"));
        QCOMPARE(refusalOf(site, IssuedElsewhere("other.example").request()),
                 "The certificate is for other.example, but radios reach the site as 127.0.0.1.");
        QVERIFY_FAILS(WrongCall, site.ask(api::SiteCertificate{}));
        site.clock().advance(days(-3));
        QVERIFY(refusalOf(site, issued.request()).contains("not valid yet"));
        site.clock().advance(days(100));
        QVERIFY_FAILS(Expired, site.ask(issued.request()));
        QVERIFY(!settingsOf(site).suppliedCertificate);
    }

    void suppliedCertificateThatNeedsReplacingIsInTheStatus()
    {
        TestSite site({});
        const auto warning = [&] { return site.ask(api::SiteStatus{}).certificateWarning.section(". ", 0, 0); };
        const IssuedElsewhere issued;
        QVERIFY(site.ask(issued.withChain(issued.server.certificatePem)).warnings.last().contains("its root"));
        const Instant expires = transport::factsOf(issued.server.certificatePem).expires;
        QCOMPARE(warning(), "");

        QVERIFY(site.ask(api::SiteAddress{.host = "localhost"}).warnings.last().contains("not for localhost"));
        QCOMPARE(warning(), "The supplied TLS certificate is not for localhost");
        site.clock().set(expires - days(12));
        QCOMPARE(warning(), "The supplied TLS certificate expires in 12 days");
        site.clock().set(expires);
        QCOMPARE(warning(), "The supplied TLS certificate has expired");
    }

    void passphraseChangesWhileServedAndOnlyWithTheOldOne()
    {
        TestSite site({"engine1"});
        const crypto::SecretBytes old = TestSite::passphrase();
        const crypto::SecretBytes fresh(asBytes("nine quiet harbours"));
        const auto change = api::SitePassphrase::changing(old.reveal(), fresh.reveal());
        QVERIFY_FAILS(WrongPassphrase, site.ask(api::SitePassphrase::changing(asBytes("a guess"), fresh.reveal())));
        QVERIFY_FAILS(InvalidValue, site.ask(api::SitePassphrase::changing(old.reveal(), {})));
        site.preview(change);

        api::call(*visit(site), change);
        site.ask(api::SiteAddress{.host = "localhost"});

        QVERIFY_FAILS(WrongPassphrase, site::checkPassphrase(site.folder(), old));
        QCOMPARE(stateAfterReconnecting(site, "engine1"), "confirmed");
        QCOMPARE(site.audited("site.passphrase").size(), 1);
        site.stop();
        QVERIFY(api::call(*visit(site, fresh), api::AuditVerify{}).intact);
    }

    void groupOfEveryoneTakesInNewcomersButNobodyLockedOut()
    {
        TestSite site({"engine1"});
        site.ask(api::UserCreate{.id = "medic4"});
        site.ask(api::UserCreate{.id = "patrol9"});
        site.ask(api::UserLockOut{.user = "patrol9"});

        QCOMPARE(site.ask(api::GroupOfEveryone{}).summary, "Everyone gains medic4.");
        QVERIFY(!site.ask(api::GroupOfEveryone{}).changed);
        QCOMPARE(site.ask(api::GroupOfEveryone{"Reserve"}).summary,
                 "Reserve is a new preconfigured group with 2 members.");
    }
};

MUSTER_TEST(SettingsTest)

} // namespace muster::tests

#include "settings_test.moc"
