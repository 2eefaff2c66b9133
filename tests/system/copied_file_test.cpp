#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QFileInfo>

#include <csignal>

namespace muster::tests {

/// Somebody else has a copy of a member's enrolment file, or a further one.
class CopiedFileTest : public QObject {
    Q_OBJECT

    static QString copyOfFile(const RunningSite& site, const QString& suffix = {})
    {
        QFile::copy(site.radioFile("engine1") + suffix, site.path("copy.radio") + suffix);
        return site.path("copy.radio");
    }

    static QString detailOf(const RunningSite& site, const QString& code)
    {
        return entryWith(site.control({"site", "status"})["problems"], "code", code)["detail"].toString();
    }

private slots:
    void copyGetsNoKeyOnceTheRealRadioHasBeenUsedAndRaisesAnAlarmThatLasts()
    {
        RunningSite site;
        const QString copy = copyOfFile(site);
        site.serve();
        site.switchOn({"engine1"});
        const QStringList listenIn{"affiliate", copy, "sip:fire-north@example.org"};

        QVERIFY_REFUSED(1, "belongs to the radio that first used it", runToEnd("muster-radio", listenIn));
        const QJsonValue audit = site.control({"audit", "list"});
        QCOMPARE(entryWith(audit, "action", "alarm.raise")["target"], "Engine 1");
        QVERIFY_REFUSED(1, "belongs to the radio that first used it", runToEnd("muster-radio", listenIn));
        QCOMPARE(site.control({"audit", "list"}), audit);
        site.controlAndWait({"group", "rotate", "Fire North"});
        QCOMPARE(site.statesIn("group", "Fire North")["engine1"], "confirmed");
        QCOMPARE(runToEnd("muster-radio", {"show", copy, "--json"}).json()["group_keys"], QJsonArray());

        site.stopServing();
        site.serve();
        site.awaitRadios();
        QVERIFY(detailOf(site, "two_claimants").contains("Engine 1"));
        QCOMPARE(fetched(site.control({"site", "status"}), "/health"),
                 R"(200 {"status":"ok","problems":["two_claimants"]})");
        QVERIFY_PRINTS("Engine 1 .* two-claimants +from 127.0.0.1", site.tryControl({"alarm", "list"}));
        QVERIFY_REFUSED(2, "--all", site.tryControl({"alarm", "dismiss"}));
        site.control({"alarm", "dismiss", "Engine 1"});
        QCOMPARE(site.control({"site", "status"})["problems"], QJsonArray());
    }

    void radioComesBackWithoutItsStateAndAfterAKillWithNoAlarm()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"engine1"});
        QCOMPARE(QFileInfo(site.radioFile("engine1") + ".device").permissions() & (QFile::ReadGroup | QFile::ReadOther),
                 QFile::Permissions());
        site.radioProcess("engine1").sendSignal(SIGKILL);
        site.radioProcess("engine1").finish();
        QFile::remove(site.radioFile("engine1") + ".state");

        QVERIFY_PRINTS(
            "", runToEnd("muster-radio", {"affiliate", site.radioFile("engine1"), "sip:fire-north@example.org"}));

        QCOMPARE(site.control({"alarm", "list"}), QJsonArray());
    }

    void copyOfAllTheRadiosFilesRaisesAnAlarmWhenItPushesTheRadioOff()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"engine1"});
        copyOfFile(site, ".device");

        const ChildProcess copy("muster-radio", {"run", copyOfFile(site)});

        QTRY_VERIFY_WITH_TIMEOUT(detailOf(site, "two_claimants").contains("Engine 1"), processPatienceMs);
    }

    void furtherRadioIsAnnouncedInThePreviewAndRaisesAnAlarm()
    {
        const RunningSite site;
        const QStringList enrol{"user", "enrol", "medic4", "--out", site.path("more")};
        QVERIFY_PRINTS("further radio of Medic 4 raises an alarm", site.tryControl(enrol + QStringList{"--dry-run"}));
        QCOMPARE(detailOf(site, "further_radio"), "");

        site.control(enrol);

        QCOMPARE(detailOf(site, "further_radio"), "A further radio now gets the keys of Medic 4.");
        QCOMPARE(site.control({"alarm", "dismiss", "--all", "--kind", "two-claimants"})["changed"], false);
        site.control({"user", "delete", "medic4"});
        QCOMPARE(site.control({"alarm", "list"}), QJsonArray());
    }
};

MUSTER_TEST(CopiedFileTest)

} // namespace muster::tests

#include "copied_file_test.moc"
