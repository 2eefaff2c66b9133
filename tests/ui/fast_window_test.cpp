#include "tests/ui/harbour_desk.h"
#include "ui/tables/table.h"

#include <QHeaderView>

namespace muster::tests {
namespace {

void search(Desk& desk, const QString& text)
{
    desk.press(Qt::Key_K, Qt::ControlModifier);
    desk.type(text);
}

void revokeForGood(Desk& desk, const QString& group)
{
    desk.clickRow("groups", group);
    desk.click("revokeButton");
    desk.click("replace");
    desk.confirm();
}

} // namespace

class FastWindowTest : public QObject {
    Q_OBJECT

private slots:
    void groupsSelectedOnTheBoardAreRegrouped()
    {
        HarbourDesk desk;
        desk.clickRow("groups", "EMS");
        desk.press(Qt::Key_Down, Qt::ShiftModifier);
        QCOMPARE(desk.text("severalNames"), "EMS and Fire");
        QVERIFY(!desk.window().findChild<QAction*>("revoke")->isEnabled());
        desk.clickRow("groups", "Police", Qt::ControlModifier);
        desk.clickRow("groups", "EMS", Qt::ControlModifier);
        QCOMPARE(desk.text("severalSelected"), "2 groups selected");

        desk.click("regroupSelected");
        QAWAIT_EQUAL(desk.text("chosen"), "Ticked: Fire and Police");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("title"), "Fire + Police");
        QVERIFY(desk.text("subtitle").startsWith("Group regroup of Fire and Police"));
        QAWAIT(!desk.keyOn("patrol1", "Fire + Police").isEmpty());
    }

    void planIsSavedInTheDialogStartedInOneStepAndDeleted()
    {
        HarbourDesk desk;
        desk.press(Qt::Key_R, Qt::ControlModifier);
        desk.clickRow("choices", "Fire");
        desk.clickRow("choices", "Medic 1");
        desk.click("saveAsPlan");
        desk.fill("planName", "Harbour & <b>pier</b>");
        desk.confirm();
        QVERIFY(!desk.rows("groups").contains("REGROUPS"));
        QAWAIT(desk.window().findChild<QAction*>("plan:Harbour & <b>pier</b>") != nullptr);

        search(desk, "pier");
        QAWAIT_EQUAL(desk.rows("hits", {0, 1, 2}),
                     QStringList{"Harbour & <b>pier</b> | Start plan | Fire and Medic 1"});
        desk.press(Qt::Key_Return);
        QAWAIT_EQUAL(desk.text("title"), "Harbour & <b>pier</b>");
        QAWAIT_EQUAL(desk.text("holders"), "3 of 3");
        QAWAIT(desk.text("subtitle").startsWith("Group regroup of Fire and Medic 1"));

        desk.choose("plan:Harbour & <b>pier</b>");
        QAWAIT(desk.text("warnings").contains("already"));
        QVERIFY(!desk.offers("confirm"));
        desk.press(Qt::Key_Escape);
        desk.choose("deletePlan");
        desk.confirm();
        QAWAIT(desk.window().findChild<QAction*>("plan:Harbour & <b>pier</b>") == nullptr);
    }

    void planOfALiveRegroupAsksFirstIfSomebodyWouldBeLeftOut()
    {
        HarbourDesk desk;
        desk.regroup("Roadblock", {"Police"});
        desk.choose("savePlan");
        QAWAIT_EQUAL(desk.text("planName"), "Roadblock");
        desk.confirm();
        desk.click("endRegroupButton");
        QAWAIT_EQUAL(desk.text("cutOff"), "2 members will be cut off from Roadblock: Patrol 1 and Patrol 2.");
        desk.confirm();
        QAWAIT(!desk.rows("groups").contains("REGROUPS"));
        QAWAIT(desk.window().findChild<QAction*>("plan:Roadblock") != nullptr);

        desk.choose("plan:Roadblock");
        QAWAIT_EQUAL(desk.text("warnings"), "Patrol 2 cannot get the key without being in Mutual Aid.");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("title"), "Roadblock");
    }

    void searchGoesToGroupsMembersAndKeysAndDoesActions()
    {
        HarbourDesk desk;
        const QString key = desk.keyOn("engine1", "Fire");
        search(desk, "polic");
        QAWAIT_EQUAL(desk.rows("hits", {0, 1}), QStringList{"Police | Group", "Emergency policy… | Action"});
        desk.clickRow("hits", "Police");
        QCOMPARE(desk.text("title"), "Police");
        QVERIFY(!desk.shows("hits"));

        search(desk, "end regroup");
        QAWAIT(desk.shows("hits") && desk.rows("hits").isEmpty());
        desk.click("title");
        QVERIFY(!desk.shows("hits"));
        search(desk, "rotate");
        desk.press(Qt::Key_Return);
        QAWAIT_EQUAL(desk.text("keyChanges"), "Police: a new key for 2 members");
        desk.press(Qt::Key_Escape);

        search(desk, "medic");
        QAWAIT_EQUAL(desk.rows("hits"), QStringList{"Medic 1", "Medic 2"});
        desk.press(Qt::Key_Down);
        desk.press(Qt::Key_Return);
        QAWAIT_EQUAL(desk.text("userTitle"), "Medic 2");

        search(desk, key);
        desk.press(Qt::Key_Return);
        QAWAIT(desk.text("keyTitle").contains(key));
    }

    void boardLeadsToAMembersPageAndToAKeys()
    {
        HarbourDesk desk;
        desk.clickRow("groups", "Fire");
        desk.clickRow("members", "Engine 2");
        desk.click("openMemberButton");
        QAWAIT_EQUAL(desk.text("userTitle"), "Engine 2");
        desk.press(Qt::Key_1, Qt::ControlModifier);
        desk.click("basisNote");
        QAWAIT(desk.text("keyTitle").contains(desk.keyOn("engine1", "Fire")));
    }

    void everyConcernIsListedWorstFirstWithItsRemedy()
    {
        HarbourDesk desk;
        desk.breakStorage("medic1");
        desk.clickRow("groups", "EMS");
        desk.click("rotateButton");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("concern0"), "1 member cannot use the key of EMS.");
        QCOMPARE(desk.text("remedy0"), "Send again");
        desk.click("remedy0");
        QAWAIT(desk.text("lastDone").endsWith("Keys go again to 1 radio of EMS."));

        revokeForGood(desk, "Police");
        revokeForGood(desk, "Fire");
        QAWAIT_EQUAL(desk.text("allConcerns"), "See all 3");
        desk.press(Qt::Key_F7);
        QAWAIT_EQUAL(desk.rows("concerns", {0, 1}),
                     QStringList{"Fire has no key. | Rotate…", "Police has no key. | Rotate…",
                                 "1 member cannot use the key of EMS. | Send again"});
        desk.press(Qt::Key_Down);
        desk.click("remedy");
        QAWAIT_EQUAL(desk.text("keyChanges"), "Police: a new key for 2 members");
        desk.confirm();

        QAWAIT_EQUAL(desk.text("attentionHeadline"), "2 need attention");
        desk.click("remedy0");
        desk.confirm();
        QAWAIT(!desk.keyOn("engine1", "Fire").isEmpty() && !desk.keyOn("patrol1", "Police").isEmpty());
        QAWAIT_EQUAL(desk.text("attentionHeadline"), "1 needs attention");
    }

    void whoeverWillBeCutOffIsNamedFirst()
    {
        HarbourDesk desk;
        desk.clickRow("groups", "Fire");
        desk.click("revokeButton");
        QAWAIT(desk.offers("confirm"));
        QVERIFY(!desk.shows("cutOff"));
        desk.click("replace");
        QAWAIT_EQUAL(desk.text("cutOff"), "2 members will be cut off from Fire: Engine 1 and Engine 2.");
        desk.press(Qt::Key_Escape);

        desk.regroup("Search", {"Fire", "EMS"});
        QAWAIT_EQUAL(desk.text("holders"), "3 of 4");
        desk.click("removeFromRegroupButton");
        desk.clickRow("choices", "Fire");
        QAWAIT_EQUAL(desk.text("cutOff"), "2 members will be cut off from Search: Engine 1 and Engine 2.");
    }

    void actionHitsTheSelectedRowAfterSortingAndFiltering()
    {
        HarbourDesk desk;
        desk.clickRow("groups", "Mutual Aid");
        QAWAIT_EQUAL(desk.rows("members").size(), 5);
        const QHeaderView* headings = qobject_cast<ui::Table*>(desk.find("members"))->horizontalHeader();
        for (int click = 0; click < 2; ++click) {
            QTest::mouseClick(headings->viewport(), Qt::LeftButton, {}, QPoint(30, headings->height() / 2));
        }
        desk.fill("memberFilter", "engine");
        QCOMPARE(desk.rows("members"), (QStringList{"Engine 2", "Engine 1"}));
        desk.clickRow("members", "Engine 1");
        desk.fill("memberFilter", "1");
        QCOMPARE(desk.rows("members"), (QStringList{"Patrol 1", "Medic 1", "Engine 1"}));

        desk.click("resendKeyButton");
        QAWAIT(desk.text("lastDone").endsWith("Keys go again to 1 radio of Engine 1."));
        desk.click("removeFromGroupButton");
        QAWAIT_EQUAL(desk.text("cutOff"), "1 member will be cut off from Mutual Aid: Engine 1.");
        desk.press(Qt::Key_Escape);

        desk.fill("memberFilter", "medic");
        QCOMPARE(desk.text("selectedMembers"), "All who lack the key:");
        desk.click("removeFromGroupButton");
        QAWAIT_EQUAL(desk.text("summary"), "Tick at least one member.");
    }
};

MUSTER_TEST(FastWindowTest)

} // namespace muster::tests

#include "fast_window_test.moc"
