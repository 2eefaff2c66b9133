#include "tests/ui/harbour_desk.h"
#include "ui/tables/member_model.h"
#include "ui/tables/table.h"
#include "ui/theme/wording.h"

namespace muster::tests {

using ui::MemberModel;

class BoardWindowTest : public QObject {
    Q_OBJECT

private slots:
    void dispatcherRegroupsByKeyboardAndSeesWhoHasTheKey()
    {
        HarbourDesk desk;
        desk.press(Qt::Key_R, Qt::ControlModifier);
        QVERIFY(!desk.offers("confirm"));
        desk.type("fire");
        desk.press(Qt::Key_Return);
        desk.type("ems");
        desk.press(Qt::Key_Down);
        desk.press(Qt::Key_Space);

        QAWAIT_EQUAL(desk.text("outlook"), "1 of 4 members will not get the key now");
        QCOMPARE(desk.text("name"), "Fire + EMS");
        QCOMPARE(desk.text("preconfigured"), "Mutual Aid · covers 4 of 4");
        QCOMPARE(desk.rows("withoutKey", {MemberModel::Name, MemberModel::Why}),
                 QStringList{"Medic 2 | Offline; has never connected"});
        QCOMPARE(desk.keyOn("engine1", "Fire + EMS"), "");
        desk.confirm();

        QAWAIT_EQUAL(desk.text("title"), "Fire + EMS");
        QAWAIT_EQUAL(desk.states(), QStringList{"Medic 2 | Pending", "Engine 1 | Confirmed", "Engine 2 | Confirmed",
                                                "Medic 1 | Confirmed"});
        QCOMPARE(desk.text("holders"), "3 of 4");
        QCOMPARE(desk.text("reachFact"), "1 member");
        QAWAIT_EQUAL(desk.text("concern0"), "The key of Fire + EMS has yet to reach 1 member.");
        const QString key = desk.keyOn("engine1", "Fire + EMS");
        QVERIFY(!key.isEmpty());
        QCOMPARE(desk.keyOn("medic1", "Fire + EMS"), key);
        QVERIFY(desk.radio("patrol1").regroupKeys.empty());

        desk.clickRow("members", "Medic 2");
        desk.switchOn("medic2");
        QAWAIT_EQUAL(desk.text("holders"), "4 of 4");
        QCOMPARE(desk.keyOn("medic2", "Fire + EMS"), key);
        QCOMPARE(desk.states().last(), "Medic 2 | Confirmed");
        QCOMPARE(qobject_cast<ui::Table*>(desk.find("members"))->selectedKeys(),
                 QStringList{"sip:medic2@harbour.example"});
        QAWAIT_EQUAL(desk.text("attentionHeadline"), "Nothing needs attention");
    }

    void memberWhoWasSeenIsOfflineSinceThenAndIsSaidToBeSoOnce()
    {
        const Instant seen = fromUnixSeconds(1'800'000'000);
        api::MemberStatus member;
        member.reasonCode = {ReasonCode::Offline, {}, {Reason{ReasonCode::SentOnReturn}}};
        member.offlineSince = seen;

        QCOMPARE(ui::Wording::why(member, seen),
                 "Offline since " + ui::Wording::roughly(seen, seen) + "; gets it on return");
    }

    void previewNamesWhoIsLeftOutAndWhoElseCouldListen()
    {
        HarbourDesk desk;
        desk.click("regroupButton");
        desk.clickRow("choices", "Police");
        QAWAIT_EQUAL(desk.rows("withoutKey", {MemberModel::Name, MemberModel::State, MemberModel::Why}),
                     QStringList{"Patrol 2 | Rejected | Not in the preconfigured group Mutual Aid"});
        desk.click("inherited");
        QAWAIT(desk.text("warnings").contains("everybody in Mutual Aid can listen, and that is 4 members"));
        desk.fill("name", "Fire");
        QAWAIT(desk.text("warnings").contains("already"));
        QVERIFY(!desk.offers("confirm"));
        desk.press(Qt::Key_Escape);
        desk.awaitNoDialog();

        desk.regroup("Roadblock", {"Police"});
        QCOMPARE(desk.rows("groups").indexOf("GROUPS"), 2);
        desk.clickRow("groups", "Fire");
        desk.click("showConcern0");
        QAWAIT_EQUAL(desk.states(), QStringList{"Patrol 2 | Rejected"});

        desk.click("regroupButton");
        desk.clickRow("choices", "Police");
        QVERIFY(desk.rows("choices", {0, 1}).contains("Police | Already in Roadblock"));
        QVERIFY(!desk.text("chosen").contains("Police"));
    }

    void regroupGrowsShrinksIsReseededAndEnds()
    {
        HarbourDesk desk;
        desk.regroup("Search", {"Fire"});
        QAWAIT_EQUAL(desk.text("holders"), "2 of 2");
        const QString first = desk.keyOn("engine1", "Search");

        desk.click("addToRegroupButton");
        desk.clickRow("choices", "Patrol 1");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("holders"), "3 of 3");
        QCOMPARE(desk.keyOn("patrol1", "Search"), first);

        desk.click("reseedButton");
        QAWAIT_EQUAL(desk.text("keyChanges"), "Search: a new seed for 3 members");
        desk.confirm();
        QAWAIT(desk.text("keyFact").startsWith("Second") && desk.text("holders") == "3 of 3");
        const QString second = desk.keyOn("patrol1", "Search");
        QVERIFY(second != first);

        desk.clickRow("members", "Patrol 1");
        desk.click("removeFromRegroupButton");
        QAWAIT_EQUAL(desk.text("summary"), "Search loses Patrol 1.");
        desk.confirm();
        QAWAIT(desk.text("keyFact").startsWith("Third") && desk.text("holders") == "2 of 2");
        QVERIFY(desk.keyOn("engine1", "Search") != second);
        QAWAIT_EQUAL(desk.keyOn("patrol1", "Search"), "");

        desk.click("endRegroupButton");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("title"), "EMS");
        QVERIFY(!desk.rows("groups").contains("REGROUPS"));
        QAWAIT(desk.radio("engine1").regroupKeys.empty());
    }

    void rotationWaitsForConfirmationAndReachesTheRadios()
    {
        HarbourDesk desk;
        const QString before = desk.keyOn("engine1", "Fire");
        const QString police = desk.keyOn("patrol1", "Police");
        desk.press(Qt::Key_K, Qt::ControlModifier);
        desk.type("fire");
        desk.press(Qt::Key_Return);
        QAWAIT_EQUAL(desk.text("title"), "Fire");
        QCOMPARE(desk.text("basisNote"), "GMK-ID " + before);

        desk.click("rotateButton");
        QAWAIT_EQUAL(desk.text("keyChanges"), "Fire: a new key for 2 members");
        desk.click("cancel");
        desk.click("rotateButton");
        desk.confirm();

        QAWAIT(desk.text("keyFact").startsWith("Second") && desk.text("holders") == "2 of 2");
        QVERIFY(desk.keyOn("engine1", "Fire") != before);
        QCOMPARE(desk.text("basisNote"), "GMK-ID " + desk.keyOn("engine2", "Fire"));
        QCOMPARE(desk.keyOn("patrol1", "Police"), police);
        desk.press(Qt::Key_3, Qt::ControlModifier);
        QAWAIT_EQUAL(desk.rows("audit", {3, 4}).filter("group.rotate"), QStringList{"group.rotate | Fire"});
        QAWAIT(desk.text("verdict").startsWith("The chain is intact"));
    }

    void revokedKeyIsGoneFromTheRadios()
    {
        HarbourDesk desk;
        desk.clickRow("groups", "Police");
        const QString first = desk.keyOn("patrol1", "Police");
        desk.click("revokeButton");
        QAWAIT(desk.text("keyChanges").contains("radios are told to drop key " + first));
        desk.confirm();
        QAWAIT(desk.text("keyFact").startsWith("Second") && desk.text("holders") == "2 of 2");
        QAWAIT_EQUAL(desk.radio("patrol2").groupKeys.size(), 1U);
        QVERIFY(desk.keyOn("patrol2", "Police") != first);

        desk.click("revokeButton");
        desk.click("replace");
        QAWAIT_EQUAL(desk.text("warnings"), "Police will have no key for its 2 members until it is rotated.");
        desk.click("confirm");
        desk.awaitNoDialog();
        QAWAIT_EQUAL(desk.states(), QStringList{"Patrol 1 | Withdrawn", "Patrol 2 | Withdrawn"});
        QVERIFY(desk.radio("patrol2").groupKeys.empty());
        QAWAIT_EQUAL(desk.text("concern0"), "Police has no key.");
        QVERIFY(!desk.offers("revokeButton"));
    }
};

MUSTER_TEST(BoardWindowTest)

} // namespace muster::tests

#include "board_window_test.moc"
