#include "tests/ui/harbour_desk.h"

namespace muster::tests {

class StartWindowTest : public QObject {
    Q_OBJECT

private slots:
    void siteIsCreatedClosedAndUnlockedOnlyWithItsPassphrase()
    {
        Desk desk;
        desk.click("create");
        desk.type(desk.path("county"));
        desk.fill("domain", "county.example");
        desk.fill("sipPort", "0");
        desk.fill("httpsPort", "0");
        desk.fill("passphrase", "five tall ladders");
        QVERIFY(!desk.offers("confirm"));
        desk.fill("passphraseAgain", "five tall letters");
        desk.press(Qt::Key_Return);
        QCOMPARE(desk.text("refusal"), "The two passphrases differ. Type both again.");
        QVERIFY(!site::holdsSite(desk.path("county")));
        desk.type("five tall ladders");
        desk.press(Qt::Key_Tab);
        desk.type("five tall ladders");
        desk.confirm();

        QAWAIT_EQUAL(desk.text("emptyBoard"), "This site has no groups yet");
        desk.click("newGroupButton");
        desk.type("Fire");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("title"), "Fire");
        const QString key = desk.text("basisNote");
        desk.choose("closeSite");

        desk.click("unlock");
        desk.type(desk.path("county"));
        desk.fill("passphrase", "four tall ladders");
        desk.press(Qt::Key_Return);
        QAWAIT(desk.text("refusal").contains("wrong passphrase"));
        QCOMPARE(desk.text("passphrase"), "");
        desk.type("five tall ladders");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("title"), "Fire");
        QCOMPARE(desk.text("basisNote"), key);
        QVERIFY(!desk.shows("trainingMark"));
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
