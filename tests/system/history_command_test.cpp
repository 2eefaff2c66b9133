#include "tests/support/runner.h"
#include "tests/system/running_site.h"

namespace muster::tests {

class HistoryCommandTest : public QObject {
    Q_OBJECT

private slots:
    void anEndedRegroupAndItsKeyAreStillOnRecordAfterARestart()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"engine1"});
        site.control({"regroup", "create", "Harbour", "--users", "engine1", "medic4"});
        QVERIFY(QTest::qWaitFor([&] { return site.statesIn("regroup", "Harbour")["engine1"] == "confirmed"; },
                                processPatienceMs));
        const QString key = site.control({"regroup", "status", "Harbour"})["key"]["id"].toString();
        const qint64 then = QDateTime::currentSecsSinceEpoch();
        QVERIFY(QTest::qWaitFor([then] { return QDateTime::currentSecsSinceEpoch() > then; }));
        site.controlAndWait({"regroup", "end", "Harbour"});
        site.stopServing();

        const QJsonValue past = site.control(
            {"history", "Harbour", "--at", QDateTime::fromSecsSinceEpoch(then, Qt::UTC).toString(Qt::ISODate)});
        QCOMPARE(entryWith(past["members"], "name", "Engine 1")["state"], "confirmed");
        QCOMPARE(entryWith(past["members"], "name", "Engine 1")["on_air"], true);
        QCOMPARE(entryWith(past["members"], "name", "Medic 4")["state"], "pending");
        QCOMPARE(past["keys"][0]["id"], key);

        const QJsonValue holders = site.control({"key", "holders", key});
        QCOMPARE(holders.toArray().size(), 1);
        QCOMPARE(holders[0]["user"]["name"], "Engine 1");
        QVERIFY(holders[0]["sent"].isString() && holders[0]["confirmed"].isString() &&
                holders[0]["dropped"].isString());
        QVERIFY_PRINTS("Engine 1 +.*confirmed", site.tryControl({"history", "Harbour"}));
        QVERIFY_PRINTS(key, site.tryControl({"key", "held", "engine1"}));
        QVERIFY_REFUSED(1, "Nowhere", site.tryControl({"history", "Nowhere"}));
    }
};

MUSTER_TEST(HistoryCommandTest)

} // namespace muster::tests

#include "history_command_test.moc"
