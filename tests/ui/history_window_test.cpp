#include "tests/ui/harbour_desk.h"

namespace muster::tests {

class HistoryWindowTest : public QObject {
    Q_OBJECT

    static void find(Desk& desk, const QString& text, const QString& hit)
    {
        desk.press(Qt::Key_K, Qt::ControlModifier);
        desk.type(text);
        waitUntil(hit, [&] { return desk.shows("hits") && desk.rows("hits", {0, 1}).value(0) == hit; });
        desk.press(Qt::Key_Return);
    }

private slots:
    void anEndedRegroupIsFoundWithWhoCouldHearItAndWhoHeldItsKey()
    {
        HarbourDesk desk;
        desk.regroup("Pier 4", {"EMS", "Engine 1"});
        QAWAIT_EQUAL(desk.states(), QStringList{"Medic 2 | Pending", "Engine 1 | Confirmed", "Medic 1 | Confirmed"});
        const QString key = desk.keyOn("medic1", "Pier 4");
        desk.choose("endRegroup");
        desk.confirm();

        find(desk, "pier", "Pier 4 | Ended");

        QAWAIT_EQUAL(desk.rows("pastMembers", {0, 2, 3}),
                     QStringList{"Medic 2 | Pending | No", "Engine 1 | Confirmed | Yes", "Medic 1 | Confirmed | Yes"});
        QCOMPARE(desk.text("pastHeadline"), "2 of 3 members on the air");
        desk.clickRow("pastKeys", key);
        desk.press(Qt::Key_Return);
        desk.click("holdersChip");
        QAWAIT_EQUAL(desk.rows("holders", {0, 1, 5}),
                     QStringList{"Engine 1 | Sent to a radio | Withdrawn", "Medic 1 | Sent to a radio | Withdrawn"});
    }

    void aMomentThatIsNotOnRecordShowsNoEarlierAnswer()
    {
        HarbourDesk desk;
        desk.clickRow("groups", "Fire");
        desk.press(Qt::Key_H, Qt::ControlModifier);
        QAWAIT_EQUAL(desk.rows("pastMembers"), QStringList{"Engine 1", "Engine 2"});

        desk.type("2020-01-31 14:05");
        desk.press(Qt::Key_Return);

        QAWAIT(desk.text("pastNotice").contains("is not on record"));
        QVERIFY(!desk.shows("pastMembers"));
    }
};

MUSTER_TEST(HistoryWindowTest)

} // namespace muster::tests

#include "history_window_test.moc"
