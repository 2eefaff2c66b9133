#include "api/json.h"
#include "api/requests/report_requests.h"
#include "api/requests/site_requests.h"
#include "store/site_file.h"
#include "tests/support/low_costs.h"
#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QFileInfo>

namespace muster::tests {
namespace {

QString warningsOfChange(const QJsonValue& report)
{
    return report["warnings"].toVariant().toStringList().join(u'\n');
}

bool isShownLockedOut(const RunningSite& site, const QString& user)
{
    return site.control({"user", "show", user})["locked_out"].isString();
}

} // namespace

/// Ordinary mistakes, none of which may cost data or give somebody a key.
class SlipsTest : public QObject {
    Q_OBJECT

private slots:
    void aRosterThatWasCutShortRemovesNobodyUntilTheCountIsConfirmed()
    {
        const RunningSite site;
        site.control({"import", writeTestFile(site.path("tugs.csv"), "id,name,groups\ntug1,Tug 1,Port;Police\n"
                                                                     "tug2,Tug 2,Port\ntug3,Tug 3,Port\n")});
        const QString cut = writeTestFile(site.path("cut.csv"), "id,name,groups\nengine1,Engine 1,Port\n"
                                                                "tug1,Tug 1,Fire North\n");
        const QStringList import{"import", cut, "--remove-users", "--remove-members"};
        const QJsonArray before = site.everything();

        QVERIFY_REFUSED(1, "remove 7 users. Cut off: Engine 2 (deleted)", site.tryControl(import));
        QVERIFY_REFUSED(1, "--confirm-removals 7", site.tryControl(import + QStringList{"--confirm-removals", "8"}));
        const QJsonValue preview = site.control(import + QStringList{"--dry-run"});
        QCOMPARE(preview["removal_count"], 7);
        QVERIFY(warningsOfChange(preview).contains("--confirm-removals 7"));
        QCOMPARE(site.everything(), before);
        QCOMPARE(site.control({"import", cut, "--remove-members"})["removal_count"], 5);
        site.control({"import", site.path("tugs.csv")});
        QVERIFY_REFUSED(1, "--confirm-removals 6", site.tryControl(import));

        site.control(import + QStringList{"--confirm-removals", "6"});
        QCOMPARE(site.control({"user", "list"}).toArray().size(), 2);
    }

    void aLockedOutIdThatIsDeletedAndComesBackIsStillLockedOut()
    {
        const RunningSite site;
        const QStringList enrol{"user", "enrol", "engine1", "--out", site.path("more")};
        site.control({"user", "lock-out", "engine1"});
        site.control({"user", "delete", "engine1"});

        QVERIFY(warningsOfChange(site.control({"import", site.path("roster.csv")})).contains("still locked out"));
        QVERIFY_REFUSED(1, "locked out", site.tryControl(enrol));
        site.control({"user", "delete", "engine1"});
        QVERIFY(warningsOfChange(site.control({"user", "add", "engine1"})).contains("still locked out"));
        QVERIFY_REFUSED(1, "locked out", site.tryControl(enrol));

        site.control({"user", "reinstate", "engine1"});
        site.control(enrol);
        site.control({"user", "delete", "engine1"});
        site.control({"user", "add", "engine1"});
        QVERIFY(!isShownLockedOut(site, "engine1"));
    }

    void aLockOutStaysWithEachIdWhicheverServiceItIsFor()
    {
        const RunningSite site;
        site.control({"user", "change", "engine1", "--mcvideo-id", "cam1", "--mcdata-id", "log1"});
        site.control({"user", "lock-out", "engine1"});
        site.control({"user", "change", "engine1", "--mcdata-id", "log2"});
        site.control({"user", "delete", "engine1"});

        QVERIFY_REFUSED(1, "still locked out", site.tryControl({"user", "change", "medic4", "--mcdata-id", "engine1"}));
        site.control({"user", "add", "cam1"});
        site.control({"user", "add", "log1"});
        site.control({"user", "add", "drone", "--mcvideo-id", "engine1"});
        for (const char* user : {"cam1", "log1", "drone"}) {
            QVERIFY2(isShownLockedOut(site, user), user);
        }

        site.control({"user", "reinstate", "drone"});
        site.control({"user", "delete", "drone"});
        site.control({"user", "change", "medic4", "--mcdata-id", "engine1"});
        QVERIFY(!isShownLockedOut(site, "medic4"));
    }

    void everyoneIsPutInNoGroupThatWasMadeForOthers()
    {
        const RunningSite site;
        const auto membersOf = [&site](const QString& group) {
            return site.control({"group", "status", group})["members"].toArray().size();
        };
        QCOMPARE(site.control({"group", "everyone"})["summary"], "Everybody is in Mutual Aid already.");
        site.control({"user", "add", "clerk"});
        site.control({"group", "create", "everyone", "--users", "engine1"});

        QVERIFY_REFUSED(1, "not a preconfigured group", site.tryControl({"group", "everyone"}));
        site.control({"group", "change", "everyone", "--name", "Tactical", "--preconfigured", "yes"});
        site.control({"group", "everyone"});

        QCOMPARE(membersOf("Mutual Aid"), 4);
        QCOMPARE(membersOf("Tactical"), 1);
        QCOMPARE(membersOf("Everyone"), 5);
    }

    void aRadioRegroupsOnlyItsOwnGroupsAndEndsOnlyItsOwnRegroups()
    {
        RunningSite site;
        site.control({"user", "change", "medic4", "patrol9", "--may-regroup", "yes"});
        site.serve();
        site.switchOn({"engine1"});
        const QString medic = site.radioFile("medic4");
        const QString fire = site.control({"group", "status", "Fire North"})["id"].toString();
        const QStringList regroup{"regroup", medic, "Search", "--preconfigured", "Mutual Aid"};

        QVERIFY_REFUSED(1, "warning 160", runToEnd("muster-radio", regroup + QStringList{"--groups", fire}));

        // A regroup of all the group's members leaves the group's own calls alone.
        const QStringList crews{"--users", "engine1", "engine2", "patrol9"};
        QCOMPARE(runToEnd("muster-radio", regroup + crews).status, 0);
        const QString search = site.controlAndWait({"regroup", "status", "Search"})["id"].toString();
        const QString packet = runToEnd("muster-radio", {"talk", site.radioFile("engine1"), fire, "mayday"}).out;
        QVERIFY_PRINTS("mayday", runToEnd("muster-radio", {"listen", site.radioFile("engine1"), packet.trimmed()}));
        QCOMPARE(runToEnd("muster-radio", {"listen", medic, packet.trimmed()}).out, "");

        const QString harbour =
            site.control({"regroup", "create", "Harbour", "--groups", "Fire North", "EMS Central"})["id"].toString();
        QVERIFY_REFUSED(1, "warning 161", runToEnd("muster-radio", {"end-regroup", medic, harbour}));
        QVERIFY_REFUSED(1, "warning 161", runToEnd("muster-radio", {"end-regroup", site.radioFile("patrol9"), search}));
        QCOMPARE(site.control({"regroup", "list"}).toArray().size(), 2);
    }

    void aPeriodThatEndsOnADateHasThatWholeDay()
    {
        const RunningSite site;
        const QJsonValue row = site.control({"audit", "list", "--limit", "1"})[0];
        const QString day = row["time"].toString().left(10);
        const QString dayBefore = QDate::fromString(day, Qt::ISODate).addDays(-1).toString(Qt::ISODate);

        QVERIFY(site.control({"audit", "list", "--from", day, "--until", day}).toArray().contains(row));
        QVERIFY(!site.control({"audit", "list", "--until", dayBefore}).toArray().contains(row));
        QVERIFY_PRINTS("user.enrol", site.tryControl({"report", "audit", "--from", day, "--until", day}));
    }

    void routesReadTheEndOfAPeriodAlike()
    {
        const auto readBack = [](auto request, const char* until) {
            api::fromJson(QJsonObject{{"until", until}}, request);
            return api::toJson(request)["until"].toString();
        };
        QCOMPARE(readBack(api::AuditList{}, "2030-01-31"), "2030-01-31T23:59:59Z");
        QCOMPARE(readBack(api::AuditSelection{}, "2030-01-31"), "2030-01-31T23:59:59Z");
        QCOMPARE(readBack(api::AuditList{}, "2030-01-31T00:00:00Z"), "2030-01-31T00:00:00Z");
    }

    void aWeakPassphraseMakesNoSite_data()
    {
        QTest::addColumn<QString>("passphrase");
        QTest::newRow("one digit") << "1";
        QTest::newRow("common") << "Summer2027!";
        QTest::newRow("enough for a password") << "fire department";
        QTest::newRow("the domain") << "Quillmoor.example1";
        QTest::newRow("few characters in many octets") << "äöüß";
        QTest::newRow("very long") << QString("password").repeated(10'000);
    }

    void aWeakPassphraseMakesNoSite()
    {
        QFETCH(QString, passphrase);
        const QTemporaryDir root;
        const QStringList init{"--site", root.filePath("site"), "site", "init", "--domain", "quillmoor.example"};

        QVERIFY_REFUSED(1, "unrelated words", runToEnd("musterctl", init, passphrase));
        QVERIFY(!QFileInfo::exists(root.filePath("site")));
    }

    void weakPasswordsAreRefusedWhereverOneIsChosen()
    {
        const RunningSite site;
        const auto choose = [&site](const QStringList& command, const QByteArray& password) {
            return site.tryControl(command +
                                   QStringList{"--new-password-file", writeTestFile(site.path("new"), password)});
        };
        const QStringList add{"operator", "add", "Zofia Wrzesniak", "--role", "viewer"};
        site.control({"user", "change", "medic4", "--name", "Quillmoor Rescue"});

        QVERIFY_REFUSED(1, "too easy to guess", choose(add, "password"));
        QVERIFY_REFUSED(1, "too easy to guess", choose(add, "ZofiaWrzesniak1"));
        QVERIFY_PRINTS("Zofia", choose(add, "fire department"));
        QVERIFY_REFUSED(1, "too easy to guess", choose({"operator", "change", "Zofia Wrzesniak"}, "12345678"));
        QVERIFY_REFUSED(1, "too easy to guess", choose({"user", "password", "medic4"}, "quillmoor rescue"));
        QVERIFY_PRINTS("Quillmoor", choose({"user", "password", "medic4"}, "correct horse battery staple"));
    }

    void aWeakPassphraseFromBeforeStillOpensAndGivesWayOnlyToABetterOne()
    {
        const RunningSite site;
        const store::SitePaths paths(site.folder());
        crypto::SystemRandom random;
        store::SiteFile file = store::readSiteFile(paths);
        file.key = store::SiteKey::unwrap(file.key, crypto::SecretBytes(asBytes(RunningSite::passphrase)))
                       .wrap(crypto::SecretBytes(asBytes("1")), lowScryptCosts, random);
        store::writeSiteFile(paths, file);
        const auto changeTo = [&site](const QByteArray& fresh) {
            const QString path = writeTestFile(site.path("new"), fresh);
            return runToEnd("musterctl", {"--site", site.folder(), "site", "passphrase", "--new-passphrase-file", path},
                            "1");
        };

        QVERIFY_REFUSED(1, "too easy to guess", changeTo("password123"));
        QVERIFY_PRINTS("passphrase", changeTo("high water at dusk"));
    }
};

MUSTER_TEST(SlipsTest)

} // namespace muster::tests

#include "slips_test.moc"
