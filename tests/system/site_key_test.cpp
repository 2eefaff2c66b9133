#include "store/site_file.h"
#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"
#include "tests/system/running_site.h"

#include <QDir>

namespace muster::tests {

class SiteKeyTest : public QObject {
    Q_OBJECT

    static constexpr const char* later = "lantern gravel orchid tide";

    /// Returns its URI.
    static QString makeToken(const RunningSite& site)
    {
        QDir().mkdir(site.path("tokens"));
        qputenv("SOFTHSM2_CONF",
                QFile::encodeName(writeTestFile(site.path("softhsm.conf"),
                                                "directories.tokendir = " + site.path("tokens").toUtf8() + '\n')));
        QProcess util;
        util.start("softhsm2-util",
                   {"--init-token", "--free", "--label", "county", "--pin", "4711", "--so-pin", "0815"});
        util.waitForFinished();
        return "pkcs11:token=county?pin-source=file:" + writeTestFile(site.path("pin"), "4711\n");
    }

private slots:
    void theOldPassphraseAndItsSiteFileOpenNoLaterDatabase()
    {
        RunningSite site;
        const store::SitePaths paths(site.folder());
        const store::SiteFile leavers = store::readSiteFile(paths);
        site.control({"site", "backup", "--out", site.path("before.muster-backup")});
        site.serve();
        site.switchOn({"engine1", "engine2"});

        site.changePassphraseTo(later);
        site.controlAndWait({"group", "rotate", "Fire North"});
        QVERIFY(site.hears("engine2", "engine1", "Fire North"));
        QVERIFY(site.control({"audit", "verify"})["intact"].toBool());
        site.stopServing();

        // This is also what a kill between the database and site.json leaves.
        store::writeSiteFile(paths, leavers);
        const QStringList status{"--site", site.folder(), "site", "status"};
        QVERIFY_REFUSED(1, "not the one that the site's database is under",
                        runToEnd("musterctl", status, RunningSite::passphrase));
        QVERIFY(site.control({"audit", "verify"})["intact"].toBool());
        QVERIFY(store::readSiteFile(paths).key.sealed != leavers.key.sealed);
        QVERIFY_PRINTS("is whole",
                       runToEnd("musterctl", {"site", "restore", site.path("before.muster-backup"), "--dry-run"},
                                RunningSite::passphrase));
    }

    void otherNodesTakeTheNewKeyWhetherTheyRunOrNot()
    {
        TestPostgres postgres;
        RunningSite site;
        const QString url = postgres.makeDatabase();
        site.control({"site", "move", "--database", url});
        const QString stopped = site.path("stopped");
        for (const QString& folder : {site.path("other"), stopped}) {
            QVERIFY_PRINTS("Domain", runToEnd("musterctl",
                                              QStringList{"--site", folder, "site", "join", "--database", url} +
                                                  claimedPortFlags(),
                                              RunningSite::passphrase));
        }
        site.serve();
        site.switchOn({"engine1", "engine2"});

        const auto onNode = [](const QString& folder, const QStringList& arguments, const QString& passphrase) {
            return runToEnd("musterctl", QStringList{"--site", folder} + arguments, passphrase);
        };
        QVERIFY_PRINTS("new site key",
                       onNode(site.path("other"),
                              {"site", "passphrase", "--new-passphrase-file", writeTestFile(site.path("new"), later)},
                              RunningSite::passphrase));
        QVERIFY_PRINTS("Fire North", onNode(stopped, {"group", "rotate", "Fire North", "--wait", "60"}, later));

        site.usePassphrase(later);
        QCOMPARE(site.statesIn("group", "Fire North").values(), QStringList({"confirmed", "confirmed"}));
        QVERIFY(!site.isOnHold() && site.control({"audit", "verify"})["intact"].toBool());
    }

    void wrongPassphrasesGetAnAuditRow()
    {
        const RunningSite site;
        for (int attempt = 0; attempt < 2; ++attempt) {
            QVERIFY_REFUSED(1, "wrong passphrase",
                            runToEnd("musterctl", {"--site", site.folder(), "user", "list"}, "guess"));
        }
        const QJsonValue row = entryWith(site.control({"audit", "list"}), "action", "site.wrong-passphrase");
        QVERIFY2(row["detail"].toString().contains("2 times"), qPrintable(row["detail"].toString()));
    }

    void aTokenStartsTheSiteWithNoPassphraseAlsoAfterANewOne()
    {
        RunningSite site;
        const QString uri = makeToken(site);
        QVERIFY_REFUSED(1, "not a PKCS#11 URI", site.tryControl({"site", "token", "county"}));
        QVERIFY_REFUSED(1, "No token", site.tryControl({"site", "token", "pkcs11:token=other"}));
        QVERIFY_REFUSED(1, "PIN", site.tryControl({"site", "token", "pkcs11:token=county?pin-value=1111"}));
        QVERIFY_PRINTS("\"county\" unlocks", site.tryControl({"site", "token", uri}));
        const store::SiteFile before = store::readSiteFile(store::SitePaths(site.folder()));

        // The token is not needed for this, and `site.json` is left as by a kill.
        QVERIFY(QDir().rename(site.path("tokens"), site.path("away")));
        site.changePassphraseTo(later);
        site.usePassphrase({});
        QVERIFY_REFUSED(1, "token", site.tryControl({"site", "status"}));
        QVERIFY(QDir().rename(site.path("away"), site.path("tokens")));
        store::writeSiteFile(store::SitePaths(site.folder()), before);

        site.serve();
        site.switchOn({"engine1"});
        QCOMPARE(site.statesIn("group", "Fire North")["engine1"], "confirmed");

        site.usePassphrase(later);
        site.control({"site", "token", "--remove"});
        site.usePassphrase({});
        QVERIFY_REFUSED(2, "passphrase is needed", site.tryControl({"site", "status"}));
    }
};

MUSTER_TEST(SiteKeyTest)

} // namespace muster::tests

#include "site_key_test.moc"
