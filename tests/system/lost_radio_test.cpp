#include "app/training/eavesdropper.h"
#include "radio/state_file.h"
#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QDateTime>

namespace muster::tests {

/// One story, in order: Engine 1 loses its radio, which stays switched on. Patrol 9 is off when that happens.
class LostRadioTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        m_site.emplace();
        m_site->serve();
        m_site->switchOn({"engine1", "engine2", "medic4"});
        const QString tomorrow = QDateTime::currentDateTimeUtc().addDays(1).toString(Qt::ISODate);
        const QList<QStringList> stages{
            {"group", "create", "Rail", "--preconfigured", "--format", "draft", "--split-keys", "--users", "engine1",
             "engine2", "medic4"},
            {"regroup", "create", "Harbour Fire", "--groups", "Fire North", "EMS Central", "--preconfigured",
             "Mutual Aid"},
            {"regroup", "create", "Derailment", "--users", "engine1", "engine2", "medic4", "--preconfigured", "Rail"},
            {"regroup", "create", "Flood", "--users", "engine1", "engine2", "patrol9", "--keying", "inherited"},
            {"regroup", "create", "Search", "--users", "medic4", "patrol9", "--keying", "inherited"},
            {"regroup", "reseed", "Harbour Fire"},
            {"group", "rotate", "Mutual Aid"},
            {"group", "revoke", "Rail"},
            {"group", "rotate", "Fire North", "--at", tomorrow},
            {"emergency", "declare", "Derailment"},
        };
        for (const QStringList& stage : stages) {
            m_site->controlAndWait(stage);
            m_finder.copy(stateOf("engine1"));
        }
    }

    void cleanupTestCase() { m_site.reset(); }

    void untilTheLockOutTheFinderOpensEveryPacket()
    {
        for (const Net& net : nets()) {
            for (const QString& packet : packetsIn(net)) {
                QCOMPARE(heardByFinder(packet), net.group);
            }
        }
    }

    void theExposureNamesWhatWasSentAndWhatCanBeDerived()
    {
        const QJsonArray before = m_site->everything();
        m_exposure = m_site->control({"user", "exposure", "Engine 1"});

        QSet<QString> exposed;
        const QJsonArray keys = m_exposure["keys"].toArray();
        for (const QJsonValue key : keys) {
            exposed << QStringList{key["group"]["name"].toString(), key["kind"].toString(), key["state"].toString(),
                                   key["how"].toString()}
                           .join(u' ');
        }
        exposed.removeIf([](const QString& key) { return key.contains("superseded"); });
        QCOMPARE(exposed,
                 QSet<QString>({"Derailment seed active sent", "Fire North gmk active sent",
                                "Fire North gmk scheduled sent", "Flood inherited active derived",
                                "Harbour Fire seed active sent", "Mutual Aid gmk active sent", "Rail gmk active sent",
                                "Rail floor active sent", "Search inherited active derived"}));
        QCOMPARE(m_exposure["members_affected"], 3);
        QVERIFY_PRINTS("(?s)3 other members.*Search [^\n]* derived.*Dry run",
                       m_site->tryControl({"user", "lock-out", "Engine 1", "--dry-run"}));
        QCOMPARE(m_site->everything(), before);
    }

    void theLockOutReportsItsExposureAndItsProgress()
    {
        const QJsonValue report = m_site->controlAndWait({"user", "lock-out", "Engine 1"});

        QCOMPARE(report["exposure"], m_exposure);
        QCOMPARE(report["progress"]["member_count"], 3);
        QCOMPARE(report["progress"]["confirmed_count"], 2);
        // Patrol 9 has never been on, so it has no key that the lost radio could hear.
        QCOMPARE(report["progress"]["stragglers"], QJsonArray());

        const QJsonValue status = m_site->control({"group", "status", "Fire North"});
        QVERIFY(status["next_key"].isNull());
        QCOMPARE(entryWith(status["members"], "locked_out", true)["name"], "Engine 1");
        QVERIFY(entryWith(m_site->control({"user", "list"}), "name", "Engine 1")["locked_out"].isString());
        QVERIFY_PRINTS("Engine 1 .* LOCKED OUT", m_site->tryControl({"user", "list"}));
        QVERIFY_PRINTS("Engine 1 .* rejected .* locked out", m_site->tryControl({"regroup", "status", "Flood"}));
        QCOMPARE(m_site->control({"user", "exposure", "Engine 1"})["keys"], QJsonArray());
    }

    void theLostRadioIsCutOffAndCannotComeBack()
    {
        QCOMPARE(m_site->control({"site", "status"})["radios_online"], 2);
        m_site->switchOff("engine1");

        QVERIFY_REFUSED(1, "no longer accepts this enrolment", raiseAlertOnLostRadio());
        QVERIFY_REFUSED(1, "locked out",
                        m_site->tryControl({"user", "enrol", "Engine 1", "--out", m_site->path("new")}));
    }

    void afterwardsTheFinderOpensNoPacketAndTheOthersOpenAll()
    {
        m_site->switchOn({"patrol9"});
        m_finder.copy(stateOf("engine1"));

        for (const Net& net : nets()) {
            m_site->statesIn("group", net.group);
            for (const QString& packet : packetsIn(net)) {
                QCOMPARE(heardByFinder(packet), std::nullopt);
                QVERIFY_REFUSED(1, "key", listen("engine1", packet));
                for (const QString& member : net.members) {
                    QCOMPARE(listen(member, packet).out, net.group + u'\n');
                }
            }
        }
    }

    void anExportLeavesItOut()
    {
        QStringList members;
        for (const QJsonArray lines = m_site->exportKeys("Rail"); const QJsonValue line : lines) {
            members << line["member"].toString();
        }
        QCOMPARE(members, QStringList({"sip:engine2@example.org", "sip:engine2@example.org", "sip:medic4@example.org",
                                       "sip:medic4@example.org"}));
    }

    void onceReinstatedItNeedsANewEnrolment()
    {
        const QJsonValue report = m_site->control({"user", "reinstate", "Engine 1"});

        QVERIFY(report["warnings"][0].toString().contains("identity keys"));
        QVERIFY_REFUSED(1, "no longer accepts this enrolment", raiseAlertOnLostRadio());
        QCOMPARE(m_site->statesIn("group", "Fire North")["engine1"], "pending");

        m_site->control({"user", "enrol", "Engine 1", "--out", m_site->path("radios")});
        m_site->switchOn({"engine1-2"});

        QCOMPARE(m_site->statesIn("regroup", "Harbour Fire")["engine1"], "confirmed");
        const QString packet = packetsIn({"Harbour Fire", {"engine2"}}).value(0);
        QCOMPARE(listen("engine1-2", packet).out, "Harbour Fire\n");
        m_finder.copy(stateOf("engine1"));
        QCOMPARE(heardByFinder(packet), std::nullopt);
    }

private:
    /// A group or regroup whose key the lost radio has, and its other members.
    struct Net {
        QString group;
        QStringList members;
    };

    static QList<Net> nets()
    {
        return {{"Fire North", {"engine2"}},           {"Mutual Aid", {"engine2", "medic4", "patrol9"}},
                {"Rail", {"engine2", "medic4"}},       {"Harbour Fire", {"engine2", "medic4"}},
                {"Derailment", {"engine2", "medic4"}}, {"Flood", {"engine2", "patrol9"}},
                {"Search", {"medic4", "patrol9"}}};
    }

    radio::RadioState stateOf(const QString& user) const { return radio::readStoredState(m_site->radioFile(user)); }

    /// The first member says the group's name, as media and as floor control.
    QStringList packetsIn(const Net& net)
    {
        m_finder.overhear(stateOf(net.members.first()));
        const QStringList talk{"talk", m_site->radioFile(net.members.first()), net.group, net.group};
        return {runToEnd("muster-radio", talk).out, runToEnd("muster-radio", talk + QStringList("--floor")).out};
    }

    Finished listen(const QString& user, const QString& packet) const
    {
        return runToEnd("muster-radio", {"listen", m_site->radioFile(user), packet});
    }

    std::optional<QString> heardByFinder(const QString& packet) const
    {
        const std::optional<Bytes> payload = m_finder.open(fromBase64(packet.trimmed().toStdString()));
        return payload ? std::optional(QString::fromUtf8(asText(*payload))) : std::nullopt;
    }

    Finished raiseAlertOnLostRadio() const
    {
        return runToEnd("muster-radio", {"alert", m_site->radioFile("engine1"), "Fire North"});
    }

    std::optional<RunningSite> m_site;
    app::Eavesdropper m_finder;
    QJsonValue m_exposure;
};

MUSTER_TEST(LostRadioTest)

} // namespace muster::tests

#include "lost_radio_test.moc"
