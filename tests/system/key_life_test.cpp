#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QDateTime>
#include <QDir>

namespace muster::tests {

/// One site for all. Engine 1 and Engine 2 are on, and each test has a group of its own.
class KeyLifeTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        m_site.emplace();
        m_site->serve();
        m_site->switchOn({"engine1", "engine2"});
    }

    void cleanupTestCase() { m_site.reset(); }

    void settingsAreKeptChangedAndShown()
    {
        run("group create Rail --format draft --split-keys --rotate-every 12h --rekey-on-join yes --users engine1");
        const QJsonValue before = run("group status Rail");
        run("group add Rail engine2 --receive-only yes");
        run("group change Rail --affiliation explicit --rotate-every never --emergency-group yes");

        const QJsonValue after = run("group status Rail");
        QCOMPARE(before["settings"]["rotation_interval"], 12 * 60 * 60);
        QCOMPARE(timeIn(before["key"]["activates"]).secsTo(timeIn(before["rotation_due"])), 12 * 60 * 60);
        QVERIFY(timeIn(before["key"]["expires"]) > timeIn(before["rotation_due"]));
        QVERIFY(after["key"]["id"] != before["key"]["id"]);
        QVERIFY(after["rotation_due"].isNull());
        QCOMPARE(after["settings"], QJsonObject({{"affiliation", "explicit"},
                                                 {"invite_members", true},
                                                 {"maximum_duration", 3600},
                                                 {"hang_time", 30},
                                                 {"priority", 0},
                                                 {"rekey_on_join", true},
                                                 {"rotation_interval", 0},
                                                 {"emergency_group", true},
                                                 {"segregated", false},
                                                 {"format", "draft"},
                                                 {"split_keys", true}}));
        QCOMPARE(entryWith(after["members"], "receive_only", true)["name"], "Engine 2");
        const Finished shown = text("group status Rail");
        QVERIFY_PRINTS("Floor key +" + after["floor_key"]["id"].toString(), shown);
        QVERIFY_PRINTS(R"(Engine 2 \(receive-only\))", shown);
        QVERIFY_PRINTS(R"(Rail \(receive-only\))", text("user show engine2"));
    }

    void aKeyGoesOutAheadOfItsTimeAndTheStatusCountsWhoIsReady()
    {
        const QString active = run("group create Depot --users engine1 engine2 medic4")["keys"][0]["key_id"].toString();
        const QString at = QDateTime::currentDateTimeUtc().addDays(1).toString(Qt::ISODate);

        run("group rotate Depot --at " + at);

        const QJsonValue status = run("group status Depot");
        QCOMPARE(status["key"]["id"], active);
        QCOMPARE(status["rotation_due"], at);
        QCOMPARE(status["next_key"]["state"], "scheduled");
        QCOMPARE(status["next_key"]["tally"]["confirmed"], 2);
        QVERIFY_PRINTS("Next key .* takes over at " + at + ".* 2 of 3 ready", text("group status Depot"));
        QVERIFY_PRINTS("Depot .* " + at + " .* 2 of 3 ready", text("group list"));
    }

    void aRadioCheckSaysWhoPassedAndWhoIsUnchecked()
    {
        run("regroup create Search --users engine1 medic4");
        QVERIFY(run("regroup status Search")["check"].isNull());

        const QJsonValue status = run("regroup check Search")["status"];

        QCOMPARE(status["check"]["passed"], 1);
        QCOMPARE(status["check"]["failed"], 0);
        QCOMPARE(entryWith(status["members"], "check", "passed")["name"], "Engine 1");
        QCOMPARE(entryWith(status["members"], "check", "unchecked")["name"], "Medic 4");
        QVERIFY_PRINTS("Radio check +1 passed, 0 failed, 1 unchecked", text("regroup status Search"));
        QVERIFY_PRINTS("Medic 4 .* unchecked +offline", text("regroup check Search --wait 120"));
    }

    void anEmergencyHoldsTheKeyAndKeepsARegroupFromEnding()
    {
        run("regroup create Flood --users engine1 engine2");
        const QJsonValue key = run("regroup status Flood")["key"]["id"];

        const QJsonValue declared = run("emergency declare Flood")["status"];

        QCOMPARE(declared["emergency"]["mode"], "secure");
        QCOMPARE(declared["key"]["id"], key);
        QCOMPARE(m_site->control({"emergency", "list"})[0]["name"], "Flood");
        QVERIFY_PRINTS("Next rotation +held by the emergency in Flood",
                       m_site->tryControl({"group", "status", "Mutual Aid"}));
        QVERIFY_REFUSED(1, "in emergency", text("regroup end Flood"));

        run("emergency end Flood");

        QCOMPARE(m_site->control({"emergency", "list"}), QJsonArray());
        run("regroup end Flood");
    }

    void anAlertShowsUntilItIsCancelled()
    {
        const Finished raised = runToEnd("muster-radio", {"alert", m_site->radioFile("patrol9"), "Police"});
        QVERIFY2(raised.status == 0, qPrintable(raised.err));

        const QJsonValue alert = m_site->control({"alert", "list"})[0];
        QCOMPARE(alert["user"]["id"], "sip:patrol9@example.org");
        QCOMPARE(alert["group"]["name"], "Police");
        QVERIFY(timeIn(alert["since"]).isValid());
        for (const char* command : {"site status", "group list", "group status Police"}) {
            QVERIFY_PRINTS("^ALERT from Patrol 9 in Police", text(command));
        }

        m_site->control({"alert", "cancel", "Police", "Patrol 9"});

        QCOMPARE(m_site->control({"alert", "list"}), QJsonArray());
    }

    // Last, since it breaks a radio.
    void aGroupGoesClearOnlyByPolicyAndThenEveryStatusSaysSo()
    {
        run("group create Mayday --emergency-group yes --users engine1 engine2");
        QCOMPARE(run("emergency declare Mayday")["status"]["emergency"]["mode"], "secure");
        run("emergency end Mayday");
        const QString state = m_site->radioFile("engine2") + ".state";
        QVERIFY(QFile::remove(state) && QDir().mkpath(state + "/in-the-way"));
        run("group rotate Mayday");

        QCOMPARE(run("emergency declare Mayday")["status"]["emergency"]["mode"], "refused");
        QCOMPARE(m_site->control({"site", "policy"})["emergency"], "refuse");
        QVERIFY_PRINTS("CANNOT HEAR.*\n *Engine 2 could not take the key", text("group status Mayday"));
        QVERIFY_PRINTS("Engine 2 .* failed", text("group check Mayday --wait 120"));

        const Finished policy = text("site policy --emergency clear");

        QVERIFY2(policy.err.contains("Mayday talks IN CLEAR"), qPrintable(policy.err));
        QCOMPARE(m_site->control({"site", "status"})["emergency_policy"], "clear");
        QCOMPARE(m_site->control({"emergency", "list"})[0]["emergency"]["mode"], "clear");
        for (const char* command :
             {"site status", "group list", "group status Mayday", "emergency list", "audit list"}) {
            QVERIFY_PRINTS("Mayday.* IN CLEAR", text(command));
        }

        run("emergency end Mayday");

        QVERIFY(!text("group status Mayday").out.contains("CLEAR"));
    }

private:
    static QDateTime timeIn(const QJsonValue& value) { return QDateTime::fromString(value.toString(), Qt::ISODate); }

    QJsonValue run(const QString& line) const { return m_site->controlAndWait(line.split(u' ')); }
    Finished text(const QString& line) const { return m_site->tryControl(line.split(u' ')); }

    std::optional<RunningSite> m_site;
};

MUSTER_TEST(KeyLifeTest)

} // namespace muster::tests

#include "key_life_test.moc"
