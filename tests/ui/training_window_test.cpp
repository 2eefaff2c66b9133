#include "tests/ui/harbour_desk.h"
#include "ui/tables/member_model.h"

namespace muster::tests {

class TrainingWindowTest : public QObject {
    Q_OBJECT

    static void openTraining(Desk& desk)
    {
        desk.click("training");
        waitUntil("the radios", [&] { return desk.text("radiosOnline") == "96 of 100 radios online"; });
    }

    static void selectRadio(Desk& desk, const QString& name)
    {
        desk.fill("radioFilter", name);
        desk.clickRow("trainingRadios", name);
    }

    static bool showsRadio(const Desk& desk, const QString& line)
    {
        return desk.rows("trainingRadios", {0, 1}).contains(line);
    }

    static QStringList memberStates(const Desk& desk)
    {
        return desk.rows("members", {ui::MemberModel::Name, ui::MemberModel::State});
    }

private slots:
    void hintsFollowWhatHappensAndAResetUndoesIt()
    {
        Desk desk;
        openTraining(desk);
        QCOMPARE(desk.text("hintCount"), "Hint 1 of 5");
        desk.press(Qt::Key_R, Qt::ControlModifier);
        for (const char* group : {"Fire North", "EMS Central"}) {
            desk.type(group);
            desk.press(Qt::Key_Return);
        }
        QCOMPARE(desk.window().findChild<QWidget*>("hintCount")->property("text").toString(), "Hint 1 of 5");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("holders"), "35 of 37");
        QCOMPARE(desk.text("hintCount"), "Hint 2 of 5");

        desk.press(Qt::Key_F9);
        desk.type("engine 7");
        QAWAIT_EQUAL(desk.rows("trainingRadios", {0, 1}), QStringList{"Engine 7 | Off"});
        desk.choose("switchOn");
        QAWAIT_EQUAL(desk.text("holders"), "36 of 37");
        QCOMPARE(desk.text("hintCount"), "Hint 2 of 5");
        selectRadio(desk, "Medic 4");
        desk.click("switchOnButton");
        QAWAIT(desk.text("hint").startsWith("Engine 3 has lost its radio"));

        desk.press(Qt::Key_L, Qt::ControlModifier);
        desk.type("engine 3");
        desk.press(Qt::Key_Return);
        desk.click("confirm");
        QAWAIT_EQUAL(desk.text("heading"), "Engine 3 is locked out");
        desk.press(Qt::Key_Escape);
        QAWAIT_EQUAL(desk.text("hintCount"), "Hint 4 of 5");
        desk.choose("endRegroup");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("hintCount"), "Hint 5 of 5");
        desk.click("showHintsButton");
        QVERIFY(!desk.shows("hints"));

        desk.choose("resetTraining");
        desk.confirm();
        QCOMPARE(desk.text("startNotice"), "Resetting the training site…");
        QVERIFY(!desk.offers("training"));
        QAWAIT_EQUAL(desk.text("radiosOnline"), "96 of 100 radios online");
        QCOMPARE(desk.text("hintCount"), "Hint 1 of 5");
        QAWAIT(showsRadio(desk, "Engine 3 | On") && showsRadio(desk, "Engine 7 | Off"));
    }

    void misbehavingRadiosShowEachState()
    {
        Desk desk;
        openTraining(desk);
        desk.clickRow("groups", "Fire North");
        desk.choose("showRadios");
        for (const auto& [radio, button, state] : {std::array{"Engine 2", "refuseKeysButton", "Refuses keys"},
                                                   std::array{"Engine 3", "neverAnswerButton", "Never answers"},
                                                   std::array{"Engine 4", "actAsOtherMakerButton", "Other maker"},
                                                   std::array{"Engine 5", "switchOffButton", "Off"}}) {
            const QString line = QString("%1 | %2").arg(radio, state);
            selectRadio(desk, radio);
            desk.click(button);
            QAWAIT(showsRadio(desk, line));
        }
        // Until the site has seen it go, a radio that is off would still be sent the key.
        QAWAIT(desk.rows("members", {ui::MemberModel::Name, ui::MemberModel::Why})
                   .join(u'\n')
                   .contains("Engine 5 | Offline"));
        desk.choose("rotate");
        desk.confirm();
        QAWAIT_EQUAL(memberStates(desk).mid(0, 5),
                     QStringList{"Engine 2 | Rejected", "Engine 5 | Pending", "Engine 7 | Pending", "Engine 3 | Sent",
                                 "Engine 4 | Acknowledged"});

        for (const char* radio : {"Engine 2", "Engine 3"}) {
            selectRadio(desk, radio);
            desk.choose("behaveWell");
            QAWAIT(memberStates(desk).contains(QString(radio) + " | Confirmed"));
        }
        desk.press(Qt::Key_R, Qt::ControlModifier);
        desk.type("Fire North");
        desk.press(Qt::Key_Return);
        desk.confirm();
        QAWAIT_EQUAL(memberStates(desk).value(0), "Engine 4 | Rejected");

        selectRadio(desk, "Engine 5");
        desk.click("raiseAlertButton");
        QAWAIT(desk.text("radioNotice").startsWith("The radio is not on line."));
        selectRadio(desk, "Engine 6");
        desk.click("raiseAlertButton");
        QAWAIT(desk.text("bannerText0").startsWith("Engine 6 in Mayday"));

        desk.choose("lock");
        QAWAIT(desk.shows("lockAlarm"));
        QVERIFY(!desk.shows("passphrase"));
        desk.press(Qt::Key_X);
        QAWAIT(desk.shows("bannerText0"));
    }

    void realSiteHasNoTraining()
    {
        HarbourDesk desk;
        desk.press(Qt::Key_F9);
        QVERIFY(!desk.shows("radioPanel") && !desk.shows("hints"));
        QVERIFY(!desk.window().findChild<QAction*>("resetTraining")->isEnabled());
    }
};

MUSTER_TEST(TrainingWindowTest)

} // namespace muster::tests

#include "training_window_test.moc"
