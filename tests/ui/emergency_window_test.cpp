#include "tests/ui/harbour_desk.h"

namespace muster::tests {

class EmergencyWindowTest : public QObject {
    Q_OBJECT

private slots:
    void alarmOfACopiedFileShowsDuringAnEmergencyAlertUntilItIsDismissed()
    {
        HarbourDesk desk;
        desk.alert("engine2", "fire");
        QVERIFY(QFile::copy(desk.path("radios/engine1.radio"), desk.path("copy.radio")));
        radio::Fleet stranger(desk.environment().clock, desk.environment().random);
        stranger.add({desk.path("copy.radio")});
        QAWAIT(desk.text("concern0").startsWith("Two devices have claimed the same radio of Engine 1."));
        stranger.switchOff(desk.path("copy.radio"));

        desk.click("showConcern0");
        QAWAIT(desk.text("concernDetail").endsWith("One may be a copy."));
        desk.press(Qt::Key_Escape);
        desk.click("remedy0");
        QAWAIT(desk.text("warnings").contains("from 127.0.0.1"));
        desk.confirm();

        QAWAIT_EQUAL(desk.text("attentionHeadline"), "Nothing else needs attention");
    }

    void emergencyInARegroupHoldsTheRotationUntilItEnds()
    {
        HarbourDesk desk;
        desk.regroup("Search", {"Fire"});
        QAWAIT_EQUAL(desk.text("holders"), "2 of 2");
        desk.press(Qt::Key_E, Qt::ControlModifier);
        desk.confirm();
        QAWAIT(desk.text("emergency").startsWith("In emergency. Declared at"));
        QAWAIT(desk.rows("groups").contains("Search: 2 of 2 hold the current key · In emergency"));
        QVERIFY(!desk.shows("banner"));
        desk.click("endRegroupButton");
        QAWAIT(desk.text("warnings").contains("emergency"));
        QVERIFY(!desk.offers("confirm"));
        desk.press(Qt::Key_Escape);

        desk.clickRow("groups", "Mutual Aid");
        QAWAIT_EQUAL(desk.text("rotationFact"), "Held by an emergency");
        desk.press(Qt::Key_F8);
        QCOMPARE(desk.text("title"), "Search");
        desk.click("endEmergencyButton");
        desk.confirm();
        QAWAIT(!desk.shows("emergency"));
        desk.clickRow("groups", "Mutual Aid");
        QAWAIT(desk.text("rotationNote").endsWith("every 30 days"));
    }

    void alertsShowOnEveryPageUntilEachIsCancelled()
    {
        HarbourDesk desk;
        desk.press(Qt::Key_3, Qt::ControlModifier);
        desk.alert("patrol1", "police");
        QAWAIT_EQUAL(desk.text("bannerHeadline0"), "EMERGENCY ALERT");
        desk.alert("engine2", "fire");
        QAWAIT(desk.text("bannerText0").startsWith("Engine 2 in Fire, since"));
        QVERIFY(desk.text("bannerText1").startsWith("Patrol 1 in Police, since"));

        desk.click("bannerShow0");
        QAWAIT_EQUAL(desk.text("title"), "Fire");
        desk.click("bannerCancel1");
        QCOMPARE(desk.text("alert"), "Patrol 1 in Police");
        desk.confirm();
        QAWAIT(!desk.shows("bannerText1"));
        QVERIFY(desk.text("bannerText0").startsWith("Engine 2"));
        desk.choose("cancelAlert");
        desk.confirm();
        QAWAIT(!desk.shows("banner"));
    }

    void groupThatCannotBeSecuredIsRefusedOrGoesClearAndSaysSo()
    {
        HarbourDesk desk;
        desk.clickRow("groups", "Police");
        desk.choose("changeGroup");
        desk.click("emergencyGroup");
        desk.confirm();
        desk.breakStorage("patrol2");
        desk.click("rotateButton");
        desk.confirm();
        QAWAIT_EQUAL(desk.states(), QStringList{"Patrol 2 | Rejected", "Patrol 1 | Confirmed"});

        desk.click("declareEmergencyButton");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("bannerHeadline0"), "CLEAR REFUSED");
        QVERIFY(desk.text("bannerText0").endsWith("Patrol 2 could not take the key."));

        desk.press(Qt::Key_2, Qt::ControlModifier);
        desk.choose("emergencyPolicy");
        QAWAIT(desk.isTicked("refuse"));
        desk.press(Qt::Key_Down);
        QAWAIT(desk.text("warnings").contains("Police talks IN CLEAR"));
        desk.confirm();
        QAWAIT_EQUAL(desk.text("bannerHeadline0"), "IN CLEAR");
        QVERIFY(desk.text("bannerText0").startsWith("Police is not encrypted: anybody can listen"));

        desk.click("bannerShow0");
        QAWAIT(desk.text("emergency").startsWith("In emergency, and IN CLEAR."));
        desk.choose("endEmergency");
        desk.confirm();
        QAWAIT(!desk.shows("banner"));
    }
};

MUSTER_TEST(EmergencyWindowTest)

} // namespace muster::tests

#include "emergency_window_test.moc"
