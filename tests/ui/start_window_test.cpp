#include "tests/ui/harbour_desk.h"

namespace muster::tests {

class StartWindowTest : public QObject {
    Q_OBJECT

private slots:
    void closedSiteIsUnlockedAgainAsItWas()
    {
        Desk desk;
        site::createSite(desk.path("county"), {.domain = "county.example", .sipPort = 0, .httpsPort = 0},
                         crypto::SecretBytes(asBytes("five tall ladders")), desk.environment());
        desk.click("unlock");
        desk.type(desk.path("county"));
        desk.fill("passphrase", "five tall ladders");
        desk.confirm();

        QAWAIT_EQUAL(desk.text("emptyBoard"), "This site has no groups yet");
        desk.click("newGroupButton");
        desk.type("Fire");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("title"), "Fire");
        const QString key = desk.text("basisNote");
        desk.choose("closeSite");

        desk.click("unlock");
        desk.type("five tall ladders");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("title"), "Fire");
        QCOMPARE(desk.text("basisNote"), key);
    }

    void siteWithRadiosOnLineIsClosedOnlyAfterAQuestion()
    {
        HarbourDesk desk;
        desk.choose("closeSite");
        QCOMPARE(desk.text("heading"), "Stop serving harbour.example?");
        desk.press(Qt::Key_Escape);
        QCOMPARE(desk.text("radiosOnline"), "5 of 6 radios online");

        QVERIFY(!desk.window().close());
        desk.confirm();
        QAWAIT(!desk.window().isVisible());
    }

    void folderWithNoSiteIsRefused()
    {
        Desk desk;
        desk.window().unlockSite(desk.path("nowhere"));
        desk.type("anything");
        desk.press(Qt::Key_Return);
        QAWAIT(desk.text("refusal").startsWith("There is no site in"));
        desk.press(Qt::Key_Escape);
        QVERIFY(desk.offers("create"));
    }

    void trainingSiteOpensReadyForARegroup()
    {
        Desk desk;
        desk.click("training");
        QAWAIT(desk.shows("trainingMark"));
        desk.clickRow("groups", "Marine Unit");
        QAWAIT_EQUAL(desk.rows("members").size(), 8);
        QAWAIT(desk.text("radiosOnline").endsWith("of 100 radios online") &&
               !desk.text("radiosOnline").startsWith("0"));

        desk.press(Qt::Key_R, Qt::ControlModifier);
        desk.type("medic 1");
        QCOMPARE(desk.rows("choices").value(0), "Air Medic 1");
        desk.press(Qt::Key_Return);
        QCOMPARE(desk.text("chosen"), "Ticked: Medic 1");
        desk.press(Qt::Key_Escape);
        QVERIFY(desk.window().close());
    }
};

MUSTER_TEST(StartWindowTest)

} // namespace muster::tests

#include "start_window_test.moc"
