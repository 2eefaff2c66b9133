#include "tests/ui/harbour_desk.h"
#include "ui/tables/member_model.h"

namespace muster::tests {

class LostRadioWindowTest : public QObject {
    Q_OBJECT

private slots:
    void oneConfirmationLocksOutAndTheStragglersAreFollowed()
    {
        using Column = ui::MemberModel::Column;
        HarbourDesk desk;
        desk.switchOn("medic2");
        QAWAIT(desk.rows("groups").contains("Mutual Aid: 5 of 5 hold the current key"));
        desk.switchOff("medic2");
        desk.regroup("Search", {"Fire"});
        QAWAIT_EQUAL(desk.text("holders"), "2 of 2");
        const QString fire = desk.keyOn("engine2", "Fire");
        const QString search = desk.keyOn("engine2", "Search");
        const QString police = desk.keyOn("patrol1", "Police");

        desk.press(Qt::Key_L, Qt::ControlModifier);
        QVERIFY(!desk.offers("confirm"));
        for (const char* name : {"patrol 1", "engine 2"}) {
            desk.type(name);
            desk.press(Qt::Key_Return);
        }
        QCOMPARE(desk.text("chosen"), "Ticked: Engine 2");
        QAWAIT_EQUAL(desk.text("exposure"), "Engine 2 has 3 keys in use, shared with 4 other members");
        QCOMPARE(desk.rows("exposedKeys", {0, 1, 2, 3, 4}),
                 (QStringList{"Fire | Group key | " + fire + " | Sent to its radio | 1 member",
                              "Mutual Aid | Group key | " + desk.keyOn("engine2", "Mutual Aid") +
                                  " | Sent to its radio | 4 members",
                              "Search | Regroup seed | " + search + " | Sent to its radio | 1 member"}));
        QCOMPARE(desk.keyOn("engine1", "Fire"), fire);
        desk.press(Qt::Key_Return);

        QAWAIT_EQUAL(desk.text("heading"), "Engine 2 is locked out");
        QAWAIT_EQUAL(desk.text("progress"), "New keys confirmed by 3 of 4 members");
        QCOMPARE(desk.rows("stragglers", {Column::Name, Column::Through}), QStringList{"Medic 2 | Mutual Aid"});
        QVERIFY(!QStringList({fire, ""}).contains(desk.keyOn("engine1", "Fire")));
        QVERIFY(!QStringList({search, ""}).contains(desk.keyOn("engine1", "Search")));
        QVERIFY(desk.keyOn("engine2", "Fire") != desk.keyOn("engine1", "Fire"));
        QCOMPARE(desk.keyOn("patrol1", "Police"), police);
        desk.switchOn("medic2");
        QAWAIT_EQUAL(desk.text("progress"), "New keys confirmed by 4 of 4 members");
        QCOMPARE(desk.rows("stragglers"), QStringList());
        desk.press(Qt::Key_Return);
        desk.awaitNoDialog();

        QAWAIT_EQUAL(desk.rows("members", {Column::Name, Column::State, Column::Why}).value(0),
                     "Engine 2 | Rejected | Locked out");
        QAWAIT_EQUAL(desk.text("attentionHeadline"), "Nothing needs attention");

        // Somebody else's rejection beside it still needs a person.
        desk.click("addToRegroupButton");
        desk.clickRow("choices", "Patrol 2");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("concern0"), "1 member cannot use the key of Search.");
    }

    void selectedMemberIsLockedOutReinstatedAndEnrolledAnew()
    {
        HarbourDesk desk;
        desk.press(Qt::Key_2, Qt::ControlModifier);
        desk.clickRow("users", "Patrol 2");
        QAWAIT_EQUAL(desk.text("userExposure"), "Exposure: 1 key in use, shared with 1 other member.");
        desk.choose("showExposure");
        QAWAIT_EQUAL(desk.rows("exposedKeys"), QStringList{"Police"});
        desk.press(Qt::Key_Escape);
        QVERIFY(!desk.shows("reinstateButton"));

        desk.choose("lostRadio");
        QCOMPARE(desk.text("chosen"), "Ticked: Patrol 2");
        desk.click("confirm");
        QAWAIT_EQUAL(desk.text("progress"), "New keys confirmed by 1 of 1 member");
        desk.click("cancel");
        QAWAIT(desk.rows("users", {0, 3}).contains("Patrol 2 | Locked out"));
        QAWAIT(desk.text("lockOut").startsWith("Locked out since"));
        QAWAIT_EQUAL(desk.text("userExposure"), "Exposure: no key in use.");

        desk.click("reinstateButton");
        QAWAIT(desk.text("warnings").contains("the lost radio has identity keys"));
        desk.press(Qt::Key_Return);
        QAWAIT_EQUAL(desk.text("heading"), "Enrol radios");
        desk.type(desk.path("spare"));
        desk.confirm();
        radio::Fleet spare(desk.environment().clock, desk.environment().random);
        spare.add({desk.path("spare")});
        QAWAIT_EQUAL(desk.rows("userKeys", {0, 1}), QStringList{"Police | Confirmed"});
        QVERIFY(!desk.shows("lockOut"));
    }
};

MUSTER_TEST(LostRadioWindowTest)

} // namespace muster::tests

#include "lost_radio_window_test.moc"
