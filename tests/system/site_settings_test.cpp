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

    void handsetsAreSetUpFromTheCommandLine()
    {
        RunningSite site;
        const QString file = site.path("initial.xml");
        QVERIFY_REFUSED(2, "nothing to set", site.tryControl({"handsets", "set"}));
        site.control({"handsets", "set", "--plmn", "23415", "--core-apn", "core.county"});
        QVERIFY_PRINTS("https://.*/users/sip:UEID/UEID\nPLMN +23415\n",
                       site.tryControl({"handsets", "show", "--out", file}));
        QVERIFY_REFUSED(1, "not a file", site.tryControl({"handsets", "show", "--out", site.folder()}));
        site.control({"handsets", "set", "--document", file});
        QCOMPARE(site.control({"handsets", "show"})["uploaded"][0], "initial");
        site.control({"handsets", "set", "--remove-document", "initial"});
        QVERIFY_PRINTS("core.county\n(.*\n)+Uploaded documents +none", site.tryControl({"handsets", "show"}));

        site.control({"group", "change", "Fire North", "--invite-members", "no", "--hang-time", "5s",
                      "--maximum-duration", "never", "--priority", "7"});
        site.control({"group", "add", "Fire North", "engine1", "--priority", "9"});
        QVERIFY_PRINTS("Calls +chat, priority 7, hang time 5 seconds\n(.*\n)+.*\\(priority 9\\)",
                       site.tryControl({"group", "status", "Fire North"}));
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
