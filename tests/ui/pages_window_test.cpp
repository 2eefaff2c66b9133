#include "platform/files.h"
#include "tests/ui/harbour_desk.h"
#include "ui/members/user_model.h"

#include <QAbstractItemView>
#include <QTextDocumentFragment>

namespace muster::tests {
namespace {

void openMemberPage(Desk& desk, const QString& name)
{
    desk.press(Qt::Key_2, Qt::ControlModifier);
    desk.clickRow("users", name);
    desk.press(Qt::Key_Return);
    waitUntil(name, [&] { return desk.text("userTitle") == name; });
}

/// Each row's name, and then its cells: "Engine 1 | - | Confirmed".
QStringList gridLines(const Desk& desk)
{
    const QAbstractItemModel* model = qobject_cast<QAbstractItemView*>(desk.find("grid"))->model();
    QStringList lines;
    for (int row = 0; row < model->rowCount(); ++row) {
        QStringList cells{model->headerData(row, Qt::Vertical).toString()};
        for (int column = 0; column < model->columnCount(); ++column) {
            const QString text = model->index(row, column).data().toString();
            cells.append(text.isEmpty() ? "-" : text);
        }
        lines.append(cells.join(" | "));
    }
    return lines;
}

void filterAudit(Desk& desk, const QString& field, const QString& text)
{
    desk.fill(field, text);
    desk.press(Qt::Key_Return);
}

} // namespace

class PagesWindowTest : public QObject {
    Q_OBJECT

private slots:
    void memberPageFollowsARadioThatComesOnLine()
    {
        HarbourDesk desk;
        openMemberPage(desk, "Medic 2");
        QAWAIT_EQUAL(desk.rows("heldKeys", {0, 2}), QStringList{"EMS | Pending", "Mutual Aid | Pending"});
        QVERIFY(!desk.rows("heldKeys", {4}).contains(""));
        QCOMPARE(desk.rows("heldRadios", {0, 1}), QStringList{"Radio 1 | Never connected"});
        QAWAIT_EQUAL(desk.rows("history", {3}), QStringList{"user.enrol", "roster.import"});

        desk.switchOn("medic2");
        QAWAIT_EQUAL(desk.rows("heldKeys", {0, 2}), QStringList{"EMS | Confirmed", "Mutual Aid | Confirmed"});
        QCOMPARE(desk.rows("heldRadios", {0, 1}), QStringList{"Radio 1 | Online"});
        desk.click("sentChip");
        QAWAIT(desk.rows("sentKeys", {1, 2, 3, 5})
                   .contains("EMS | " + desk.keyOn("medic2", "EMS") + " | Active | Confirmed"));
        desk.click("exposureChip");
        QAWAIT_EQUAL(desk.text("exposure"), "Medic 2 has 2 keys in use, shared with 4 other members");

        desk.press(Qt::Key_Left, Qt::AltModifier);
        QCOMPARE(desk.text("userName"), "Medic 2");
    }

    void keysAreSentAgainAndTheHistorySaysSo()
    {
        HarbourDesk desk;
        openMemberPage(desk, "Medic 2");
        desk.click("sendAgainButton");
        QAWAIT(desk.text("summary").startsWith("No connected radio of Medic 2"));
        QVERIFY(!desk.offers("confirm"));
        desk.click("cancel");

        openMemberPage(desk, "Patrol 2");
        desk.choose("sendAgain");
        QAWAIT_EQUAL(desk.text("summary"), "Keys go again to 1 radio of Patrol 2.");
        desk.confirm();
        QAWAIT_EQUAL(desk.rows("history", {3, 4}).value(0), "key.resend | Patrol 2");
        QAWAIT_EQUAL(desk.rows("heldKeys", {0, 2}), QStringList{"Police | Confirmed"});
        desk.click("showHistoryButton");
        QAWAIT_EQUAL(desk.rows("audit", {3}), QStringList{"key.resend", "user.enrol", "roster.import"});
    }

    void pageOfADeletedMemberSaysSoAndOffersNothing()
    {
        HarbourDesk desk;
        openMemberPage(desk, "Patrol 2");
        desk.choose("deleteUser");
        desk.confirm();
        QAWAIT(desk.text("userNotice").startsWith("This member has been deleted"));
        QAWAIT_EQUAL(desk.rows("history", {3}).value(0), "user.delete");
        QAWAIT(!desk.offers("sendAgainButton"));
        QVERIFY(desk.rows("heldKeys").isEmpty());
    }

    void keyPageShowsConfirmationsComingInAndLeadsToTheKeyBefore()
    {
        HarbourDesk desk;
        const QString first = desk.keyOn("medic1", "EMS");
        desk.clickRow("groups", "EMS");
        desk.choose("rotate");
        desk.confirm();
        QAWAIT(desk.keyOn("medic1", "EMS") != first);
        const QString second = desk.keyOn("medic1", "EMS");
        openMemberPage(desk, "Medic 1");
        desk.clickRow("heldKeys", "EMS");
        desk.press(Qt::Key_Return);

        QCOMPARE(desk.text("keyTitle"), "Key " + second);
        QAWAIT_EQUAL(desk.text("keyHoldersFact"), "1 of 1");
        QAWAIT_EQUAL(desk.text("keyHoldersNote"), "Held by 1 of 2 members");
        QCOMPARE(desk.text("keySubtitle"), "Group key no. 2 of EMS");
        QCOMPARE(desk.rows("timeline"), (QStringList{"Made", "Became active", "First sent", "Expires"}));
        desk.switchOn("medic2");
        QAWAIT(desk.text("confirmations").startsWith("It was sent to 2 radios; 2 confirmed or acknowledged it."));
        QCOMPARE(desk.find("confirmationPlot")->accessibleDescription(), desk.text("confirmations"));

        desk.clickRow("otherKeys", first);
        desk.press(Qt::Key_Return);
        QAWAIT_EQUAL(desk.text("keyStateFact"), "Superseded");
        QVERIFY(desk.rows("timeline").contains("Superseded"));
        QAWAIT_EQUAL(desk.rows("otherKeys", {0, 2}), QStringList{second + " | Active"});
        desk.click("backButton");
        QCOMPARE(desk.text("userTitle"), "Medic 1");
        desk.click("backButton");
        QVERIFY(desk.shows("users"));
    }

    void gridIsLiveFiltersAndOpensTheSelectedMember()
    {
        HarbourDesk desk;
        desk.press(Qt::Key_4, Qt::ControlModifier);
        QAWAIT_EQUAL(gridLines(desk).value(0), "Engine 1 | - | Confirmed | - | Confirmed | Confirmed");
        desk.click("onlyStragglers");
        QAWAIT_EQUAL(gridLines(desk), QStringList{"Medic 2 | Pending | - | - | - | Pending"});
        desk.choose("showGrid");
        desk.press(Qt::Key_End);
        QAWAIT(desk.text("gridCell").startsWith("Medic 2 in Mutual Aid: Pending. "));
        auto* grid = qobject_cast<QAbstractItemView*>(desk.find("grid"));
        QCOMPARE(QTextDocumentFragment::fromHtml(grid->currentIndex().data(Qt::ToolTipRole).toString()).toPlainText(),
                 desk.text("gridCell"));
        desk.press(Qt::Key_Return);
        QCOMPARE(desk.text("userTitle"), "Medic 2");
        desk.choose("back");

        desk.switchOn("medic2");
        QAWAIT(gridLines(desk).isEmpty());
        desk.click("onlyStragglers");
        desk.fill("gridGroupFilter", "mutual");
        desk.press(Qt::Key_F, Qt::ControlModifier);
        desk.type("police");
        QAWAIT_EQUAL(gridLines(desk), QStringList{"Patrol 1 | Confirmed", "Patrol 2 | -"});
        const QPoint cell = grid->visualRect(grid->model()->index(1, 0)).center();
        QTest::mouseClick(grid->viewport(), Qt::LeftButton, {}, cell);
        QTest::mouseDClick(grid->viewport(), Qt::LeftButton, {}, cell);
        QCOMPARE(desk.text("userTitle"), "Patrol 2");
    }

    void gridKnowsOnlyTheRowsInView()
    {
        HarbourDesk desk;
        std::string roster = "id,name,groups\n";
        for (int number = 1; number <= 100; ++number) {
            roster += QString("tug%1,Tug %1,Tugs\n").arg(number).toStdString();
        }
        platform::replacePrivateFile(desk.path("tugs.csv"), asBytes(roster));
        desk.choose("importRoster");
        desk.type(desk.path("tugs.csv"));
        desk.confirm();
        desk.choose("showGrid");
        desk.fill("gridGroupFilter", "no such group");
        desk.fill("gridGroupFilter", "tugs");
        QAWAIT_EQUAL(gridLines(desk).value(6), "Tug 1 | Pending");
        QCOMPARE(gridLines(desk).last(), "Tug 100 | …");

        desk.press(Qt::Key_Tab);
        desk.press(Qt::Key_End, Qt::ControlModifier);
        QAWAIT_EQUAL(gridLines(desk).last(), "Tug 100 | Pending");
        QCOMPARE(gridLines(desk).value(6), "Tug 1 | …");
    }

    void auditIsFilteredByOperatorGroupMemberAndTime()
    {
        HarbourDesk desk;
        desk.clickRow("groups", "Police");
        desk.choose("rotate");
        desk.confirm();
        desk.press(Qt::Key_3, Qt::ControlModifier);
        QAWAIT(desk.text("verdict").startsWith("The chain is intact"));

        filterAudit(desk, "auditGroup", "pol");
        QAWAIT_EQUAL(desk.rows("audit", {3}), QStringList{"group.rotate", "roster.import"});
        filterAudit(desk, "auditOperator", "installer");
        QAWAIT_EQUAL(desk.rows("audit", {3}), QStringList{"roster.import"});
        desk.click("clearFiltersButton");
        filterAudit(desk, "auditUser", "Nobody");
        QAWAIT(desk.text("auditRefusal").startsWith("There is no user"));
        QVERIFY(desk.rows("audit").isEmpty());
        filterAudit(desk, "auditUser", "Engine 2");
        QAWAIT_EQUAL(desk.rows("audit", {3}), QStringList{"user.enrol", "roster.import"});

        const QString enrolled = desk.rows("audit", {1}).first();
        filterAudit(desk, "auditFrom", "teatime");
        QAWAIT(desk.text("auditRefusal").contains("is not a time"));
        filterAudit(desk, "auditFrom", "2999-01-01");
        QAWAIT_EQUAL(desk.text("auditExtent"), "0 matching rows in the whole log, newest first");
        filterAudit(desk, "auditUntil", enrolled);
        QAWAIT(desk.text("auditRefusal").startsWith("The period ends before it starts."));
        filterAudit(desk, "auditFrom", enrolled);
        QAWAIT_EQUAL(desk.rows("audit", {3}).value(0), "user.enrol");
    }

    void fiftyThousandUsersAreSortedAndFilteredWhileTheWindowGoesOn()
    {
        constexpr int count = 50'000;
        QList<api::UserSummary> users;
        users.reserve(count);
        for (int number = 1; number <= count; ++number) {
            users.append({.id = UserId::stored(QString("sip:u%1@harbour.example").arg(count - number)),
                          .name = QString("Unit %1").arg(number)});
        }
        ui::UserModel model(nullptr);
        model.sort(ui::UserModel::Id, Qt::AscendingOrder);
        model.setUsers(users);
        QCOMPARE(model.rowCount(), 0);
        QAWAIT_EQUAL(model.rowCount(), count);
        QCOMPARE(model.userAt(0)->name, "Unit 50000");

        model.setFilter("unit 4999");
        QAWAIT_EQUAL(model.rowCount(), 11);
        QCOMPARE(model.userAt(10)->name, "Unit 4999");
    }
};

MUSTER_TEST(PagesWindowTest)

} // namespace muster::tests

#include "pages_window_test.moc"
