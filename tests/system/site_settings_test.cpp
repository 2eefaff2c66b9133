#include "tests/support/runner.h"
#include "tests/system/running_site.h"
#include "transport/certificates.h"

#include <QScopeGuard>

namespace muster::tests {

class SiteSettingsTest : public QObject {
    Q_OBJECT

private slots:
    void addressAndCertificateOfAServedSiteChange()
    {
        RunningSite site;
        site.serve();
        const Instant now = SystemClock().now();
        const auto issued =
            transport::makeServerCredentials(transport::makeAuthority("County Root", now), {"localhost"}, now);
        const QByteArray key = QByteArrayView(issued.privateKeyPem.reveal()).toByteArray();
        const QStringList supply{
            "site",    "certificate",
            "--chain", writeTestFile(site.path("chain.pem"), QByteArray::fromStdString(issued.certificatePem)),
            "--key",   writeTestFile(site.path("key.pem"), key)};

        QVERIFY_REFUSED(1, "is for localhost", site.tryControl(supply));
        QVERIFY_REFUSED(2, "--chain and --key", site.tryControl(supply.first(4)));
        QVERIFY_REFUSED(2, "--listen", site.tryControl({"site", "address"}));
        QVERIFY(site.tryControl({"site", "address", "--host", "localhost"}).err.contains("4 enrolled radios"));
        site.control(supply);

        QCOMPARE(site.control({"site", "settings"})["supplied_certificate"]["issuer"], "County Root");
        site.switchOn({"engine1"});
        QCOMPARE(site.statesIn("group", "Fire North")["engine1"], "confirmed");
        site.control({"site", "certificate", "--own"});
        QVERIFY_PRINTS("Host name for radios +localhost\n(.*\n){2}Own certificate",
                       site.tryControl({"site", "settings"}));
    }

    void newPassphraseComesFromAFileOrTheEnvironment()
    {
        RunningSite site;
        site.serve();
        const auto run = [&site](const QStringList& words, const QString& passphrase) {
            return runToEnd("musterctl", QStringList{"--site", site.folder(), "site"} + words, passphrase);
        };
        const QStringList fromFile{"passphrase", "--new-passphrase-file",
                                   writeTestFile(site.path("new.txt"), "nine quiet harbours\n")};

        QVERIFY_REFUSED(2, "MUSTER_NEW_PASSPHRASE", run({"passphrase"}, RunningSite::passphrase));
        QVERIFY_REFUSED(1, "wrong passphrase", run(fromFile, "a guess"));
        QVERIFY_PRINTS("new passphrase", run(fromFile, RunningSite::passphrase));
        QVERIFY_REFUSED(1, "wrong passphrase", run({"status"}, RunningSite::passphrase));

        QCOMPARE(site.stopServing().status, 0);
        qputenv("MUSTER_NEW_PASSPHRASE", "ten loud harbours");
        const auto unset = qScopeGuard([] { qunsetenv("MUSTER_NEW_PASSPHRASE"); });
        QVERIFY_PRINTS("new passphrase", run({"passphrase"}, "nine quiet harbours"));
        QVERIFY_PRINTS("Domain", run({"status"}, "ten loud harbours"));
    }
};

MUSTER_TEST(SiteSettingsTest)

} // namespace muster::tests

#include "site_settings_test.moc"
