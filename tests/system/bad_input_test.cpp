#include "tests/support/runner.h"
#include "tests/system/running_site.h"
#include "transport/addresses.h"

#include <QDir>
#include <QUrl>

namespace muster::tests {

/// Every test ends by showing that the site is as it was.
class BadInputTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        m_site.emplace();
        m_site->control({"regroup", "create", "Harbour Fire", "--groups", "Fire North", "EMS Central"});
        m_site->serve();
        m_before = m_site->everything();
    }

    void cleanup() { QCOMPARE(m_site->everything(), m_before); }

    void cleanupTestCase() { m_site.reset(); }

    void anUnknownNameIsQuotedBack()
    {
        QVERIFY_REFUSED(1, "\"Fire East\"", m_site->tryControl({"group", "rotate", "Fire East"}));
        QVERIFY_REFUSED(1, "\"[Reserve]\"", m_site->tryControl({"group", "add", "Police", "Engine 1", "[Reserve]"}));
        QVERIFY_REFUSED(1, "\"Fire East\"", m_site->tryControl({"group", "check", "Fire East", "--wait", "5"}));
        QVERIFY_REFUSED(1, "\"Fire East\"", m_site->tryControl({"emergency", "declare", "Fire East"}));
        QVERIFY_REFUSED(1, "\"Engine 3\"", m_site->tryControl({"user", "exposure", "Engine 3"}));
        QVERIFY_REFUSED(1, "\"Engine 3\"", m_site->tryControl({"user", "lock-out", "Engine 3", "--wait", "5"}));
        QVERIFY_REFUSED(1, "\"Flood\"", m_site->tryControl({"regroup", "status", "Flood", "--wait", "5"}));
        QVERIFY_REFUSED(1, "\"Medic 5\"",
                        m_site->tryControl({"regroup", "create", "Search", "--users", "Patrol 9", "Medic 5"}));
        QVERIFY_REFUSED(1, "\"Medic 5\"",
                        m_site->tryControl({"user", "enrol", "Patrol 9", "Medic 5", "--out", m_site->path("spare")}));
        QVERIFY(!QFileInfo::exists(m_site->path("spare")));
    }

    void aGroupThatIsAlreadyRegroupedIsNamedWithItsRegroup()
    {
        const Finished run = m_site->tryControl({"regroup", "create", "Flood", "--groups", "Police", "Fire North"});
        QVERIFY_REFUSED(1, "Fire North", run);
        QVERIFY_REFUSED(1, "Harbour Fire", run);
    }

    void aWrongPassphraseOpensNothing()
    {
        const QStringList rotate{"--site", m_site->folder(), "group", "rotate", "Police"};
        QVERIFY_REFUSED(1, "passphrase", runToEnd("musterctl", rotate, "wrong horse battery"));
        QVERIFY_REFUSED(2, "MUSTER_PASSPHRASE", runToEnd("musterctl", rotate));

        QCOMPARE(m_site->stopServing().status, 0);
        QVERIFY_REFUSED(1, "passphrase", runToEnd("musterctl", rotate, "wrong horse battery"));
        QVERIFY_REFUSED(1, "passphrase", runToEnd("musterd", {"--site", m_site->folder()}, "wrong horse battery"));
        m_site->serve();

        // The audit log has the attempts, and nothing else has changed.
        QJsonArray rows = m_site->everything().last().toArray();
        QCOMPARE(rows.last().toObject()["action"], "site.wrong-passphrase");
        const QJsonArray withAttempts = rows;
        while (rows.last().toObject()["action"] == "site.wrong-passphrase") {
            rows.removeLast();
        }
        QCOMPARE(rows, m_before.last().toArray());
        m_before.replace(m_before.size() - 1, withAttempts);
    }

    void aPortInUseIsNamed()
    {
        const QString port = QString::number(QUrl(m_site->control({"site", "status"})["url"].toString()).port());
        const QStringList other{"--site", m_site->path("other")};
        const QString sipPort = QString::number(transport::claimPort("127.0.0.1"));
        const QStringList init{"site", "init", "--domain", "example.net", "--sip-port", sipPort, "--https-port", port};
        QCOMPARE(runToEnd("musterctl", other + init, RunningSite::passphrase).status, 0);

        QVERIFY_REFUSED(1, port, runToEnd("musterd", other, RunningSite::passphrase));
    }

    void aSecondProcessCannotServeTheSite()
    {
        QVERIFY_REFUSED(1, "another", runToEnd("musterd", {"--site", m_site->folder()}, RunningSite::passphrase));
        QCOMPARE(m_site->control({"site", "status"})["serving"], true);
    }

    void aSiteIsNotMadeOverAnother()
    {
        QVERIFY_REFUSED(1, "already", m_site->tryControl({"site", "init", "--domain", "example.net"}));
    }

    void aFolderWithoutASiteIsLeftAlone()
    {
        const QString nowhere = m_site->path("nowhere");
        QVERIFY_REFUSED(1, "no site", runToEnd("musterctl", {"--site", nowhere, "user", "list"}));
        QVERIFY_REFUSED(1, "no site", runToEnd("musterd", {"--site", nowhere}));
        QVERIFY(!QFileInfo::exists(nowhere));
    }

    void oneBadRowStopsAWholeRoster()
    {
        const QString roster =
            writeTestFile(m_site->path("bad.csv"), "id,name,groups\ntug1,Tug 1,Port\n7.1E+11,Tug 2,Port\n");
        QVERIFY_REFUSED(1, "Line 3, column 1", m_site->tryControl({"import", roster}));
    }

    void nobodyIsEnrolledIfTheFilesHaveNoPlace()
    {
        const QString notAFolder = m_site->path("roster.csv");
        QVERIFY_REFUSED(1, notAFolder, m_site->tryControl({"user", "enrol", "Engine 1", "--out", notAFolder}));
    }

    void aWrongCallIsRefusedBeforeAnythingIsDone()
    {
        const auto call = [this](const QString& line) { return m_site->tryControl(line.split(u' ')); };
        QVERIFY_REFUSED(2, "A command is needed", call("group"));
        QVERIFY_REFUSED(2, "no command \"spin\"", call("group spin Police"));
        QVERIFY_REFUSED(2, "GROUP is missing", call("group rotate"));
        QVERIFY_REFUSED(2, "needs quotes", call("group rotate Fire North"));
        QVERIFY_REFUSED(2, "no option \"--soon\"", call("group rotate Police --soon"));
        QVERIFY_REFUSED(2, "--wait lacks its SECONDS", call("group rotate Police --wait"));
        QVERIFY_REFUSED(2, "--wait lacks its SECONDS", call("group rotate Police --wait --dry-run"));
        QVERIFY_REFUSED(2, "number of seconds", call("group rotate Police --wait long"));
        QVERIFY_REFUSED(2, "more than once", call("group rotate Police --site elsewhere"));
        QVERIFY_REFUSED(2, "mcptt, mcvideo, mcdata", call("group create Drones --service video"));
        QVERIFY_REFUSED(2, "nothing to change", call("group change Police"));
        QVERIFY_REFUSED(2, "--groups", call("regroup create Flood"));
        QVERIFY_REFUSED(2, "--out DIR is missing", call("user enrol --all"));
        QVERIFY_REFUSED(2, "whole number", call("audit list --limit 0"));
    }

    void aSettingOrATimeThatMakesNoSenseIsRefused()
    {
        const auto call = [this](const QString& line) { return m_site->tryControl(line.split(u' ')); };
        QVERIFY_REFUSED(2, "--format draft", call("group create Rail --split-keys"));
        QVERIFY_REFUSED(2, "standard, draft", call("group create Rail --format old"));
        QVERIFY_REFUSED(2, "no option \"--format\"", call("group change Police --format draft"));
        QVERIFY_REFUSED(2, "implicit, explicit", call("group change Police --affiliation sometimes"));
        QVERIFY_REFUSED(2, "\"30\" is not a length of time", call("group change Police --rotate-every 30"));
        QVERIFY_REFUSED(1, "a minute to five years", call("group change Police --rotate-every 5s"));
        QVERIFY_REFUSED(2, "yes, no", call("group add Police engine1 --receive-only true"));
        QVERIFY_REFUSED(2, "\"noon\" is not a time", call("group rotate Police --at noon"));
        QVERIFY_REFUSED(1, "in the past", call("group rotate Police --at 2020-01-01T00:00Z"));
        QVERIFY_REFUSED(1, "more than a year ahead", call("group rotate Police --at 2200-01-01"));
        QVERIFY_REFUSED(2, "refuse, clear", call("site policy --emergency silent"));
    }

    void whatHasNotBegunCannotBeEnded()
    {
        QVERIFY_REFUSED(1, "not locked out", m_site->tryControl({"user", "reinstate", "Engine 1"}));
        QVERIFY_REFUSED(1, "not in emergency", m_site->tryControl({"emergency", "end", "Harbour Fire"}));
        QVERIFY_REFUSED(1, "no emergency alert", m_site->tryControl({"alert", "cancel", "Police", "Patrol 9"}));
    }

private:
    std::optional<RunningSite> m_site;
    QJsonArray m_before;
};

MUSTER_TEST(BadInputTest)

} // namespace muster::tests

#include "bad_input_test.moc"
