#include "model/text.h"
#include "tests/ui/harbour_desk.h"
#include "ui/tables/member_model.h"
#include "ui/theme/wording.h"

namespace muster::tests {

class KeyLifeWindowTest : public QObject {
    Q_OBJECT

private slots:
    void scheduledKeyGoesOutAheadAndTakesOverOnTime()
    {
        using namespace std::chrono_literals;
        HarbourDesk desk;
        desk.clickRow("groups", "EMS");
        QAWAIT_EQUAL(desk.text("rotationNote"), "In 29 d · every 30 days");
        QCOMPARE(desk.text("nextFact"), "Not sent yet");
        const QString first = desk.keyOn("medic1", "EMS");

        desk.click("rotateButton");
        desk.fill("time", "teatime");
        QAWAIT(desk.text("warnings").contains("is not a time"));
        desk.fill("time", "2020-01-31 14:30");
        QAWAIT(desk.text("warnings").contains("in the past"));
        QVERIFY(!desk.offers("confirm"));
        const Instant later = desk.environment().clock.now() + 23h;
        desk.fill("time", ui::Wording::timeOfDay(later));
        QAWAIT(desk.text("summary").contains(timeText(later)));
        desk.confirm();

        QAWAIT_EQUAL(desk.text("nextFact"), "1 of 2 ready");
        QVERIFY(desk.text("rotationNote").startsWith("In 22 h 5"));
        desk.switchOn("medic2");
        QAWAIT_EQUAL(desk.text("nextFact"), "2 of 2 ready");
        QCOMPARE(desk.keyOn("medic2", "EMS"), first);

        desk.click("rotateButton");
        desk.fill("time", ui::Wording::dateAndTime(desk.environment().clock.now() + 4s));
        desk.confirm();
        QAWAIT(desk.text("basisNote") != "GMK-ID " + first);
        QAWAIT_EQUAL("GMK-ID " + desk.keyOn("medic2", "EMS"), desk.text("basisNote"));
        QAWAIT_EQUAL(desk.text("nextFact"), "Not sent yet");
    }

    void radioCheckSaysWhoPassedWhoFailedAndWhoWasNotAsked()
    {
        using Column = ui::MemberModel::Column;
        HarbourDesk desk;
        desk.regroup("Search", {"EMS", "Engine 1"});
        QAWAIT_EQUAL(desk.text("holders"), "2 of 3");
        QVERIFY(!desk.shows("check"));
        desk.press(Qt::Key_T, Qt::ControlModifier);
        desk.confirm();
        QAWAIT(desk.text("check").endsWith(": 2 passed and 1 unchecked."));
        QCOMPARE(desk.rows("members", {Column::Name, Column::Check, Column::Why}),
                 (QStringList{"Medic 2 | Unchecked | Offline; has never connected", "Engine 1 | Passed | ",
                              "Medic 1 | Passed | "}));

        desk.breakStorage("patrol2");
        desk.clickRow("groups", "Police");
        desk.click("rotateButton");
        desk.confirm();
        QAWAIT_EQUAL(desk.states(), QStringList{"Patrol 2 | Rejected", "Patrol 1 | Confirmed"});
        desk.click("radioCheckButton");
        desk.confirm();
        QAWAIT(desk.text("check").endsWith(": 1 passed and 1 failed."));
        QCOMPARE(desk.rows("members", {Column::Name, Column::Check}),
                 (QStringList{"Patrol 2 | Failed", "Patrol 1 | Passed"}));
    }

    void draftGroupKeepsItsSettingsAndItsListeners()
    {
        using Column = ui::MemberModel::Column;
        HarbourDesk desk;
        desk.choose("newGroup");
        desk.type("Divers");
        desk.clickRow("choices", "Engine 1");
        desk.clickRow("choices", "Engine 2");
        desk.fill("interval", "often");
        QAWAIT(desk.text("warnings").contains("is not a length of time"));
        desk.fill("interval", "12h");
        QVERIFY(!desk.offers("splitKeys"));
        for (const char* option : {"rekeyOnJoin", "draft", "splitKeys"}) {
            desk.click(option);
        }
        desk.confirm();
        desk.clickRow("groups", "Divers");
        QAWAIT_EQUAL(desk.text("holders"), "2 of 2");
        QVERIFY(desk.text("rotationNote").endsWith("every 12 hours"));
        QVERIFY(desk.text("subtitle").endsWith("new key when somebody joins"));
        const QString floorKey = desk.text("formatFact");
        QVERIFY(floorKey.startsWith("GMK-ID"));

        desk.clickRow("members", "Engine 2");
        desk.choose("receiveOnly");
        desk.confirm();
        QAWAIT(desk.rows("members", {Column::Name, Column::Rights}).contains("Engine 2 | Receive only"));
        QAWAIT(desk.text("formatFact") != floorKey);
        desk.choose("receiveOnly");
        QAWAIT(desk.isTicked("mayTalk"));
        desk.confirm();
        QAWAIT(desk.rows("members", {Column::Name, Column::Rights}).contains("Engine 2 | May talk"));

        desk.choose("changeGroup");
        QAWAIT_EQUAL(desk.text("summary"), "Divers stays as it is.");
        desk.fill("interval", "never");
        desk.click("explicit");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("expiryFact"), "Never");
        QAWAIT(desk.text("subtitle").contains("explicit affiliation"));
    }
};

MUSTER_TEST(KeyLifeWindowTest)

} // namespace muster::tests

#include "key_life_window_test.moc"
