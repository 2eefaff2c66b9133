#include "platform/files.h"
#include "tests/ui/harbour_desk.h"

#include <QAbstractItemView>
#include <QDir>
#include <QLabel>
#include <QTextDocumentFragment>

namespace muster::tests {

class MembersWindowTest : public QObject {
    Q_OBJECT

private slots:
    void rosterIsCheckedImportedAndEnrolled()
    {
        HarbourDesk desk;
        platform::replacePrivateFile(desk.path("bad.csv"), asBytes("id,name\ntug1,Tug 1\nno good,Tug 2\n"));
        platform::replacePrivateFile(desk.path("good.csv"),
                                     asBytes("id,name,groups\ntug1,Tug 1,Tugs\ntug2,Tug 2,Tugs\n"));
        desk.press(Qt::Key_2, Qt::ControlModifier);
        desk.click("importRosterButton");
        desk.type(desk.path("bad.csv"));
        QAWAIT(desk.text("rosterNotice").startsWith("The roster has 1 mistake."));
        QVERIFY(!desk.offers("confirm"));
        desk.fill("file", desk.path("good.csv"));
        QAWAIT_EQUAL(desk.text("summary"), "The roster adds 2 users, 1 group and 2 memberships.");
        desk.confirm();

        desk.click("enrolAllButton");
        desk.type(desk.path("good.csv") + "/radios");
        desk.click("confirm");
        QAWAIT(desk.text("refusal").contains("good.csv"));
        desk.fill("folder", desk.path("tugs"));
        desk.confirm();
        QCOMPARE(QDir(desk.path("tugs")).entryList(QDir::Files), (QStringList{"tug1.radio", "tug2.radio"}));

        radio::Fleet tugs(desk.environment().clock, desk.environment().random);
        tugs.add({desk.path("tugs/tug1.radio")});
        desk.clickRow("groupChoices", "Tugs");
        QAWAIT_EQUAL(desk.rows("users", {0, 3}), QStringList{"Tug 1 | Online", "Tug 2 | Offline"});
        desk.clickRow("users", "Tug 1");
        QAWAIT_EQUAL(desk.rows("userKeys", {0, 1}), QStringList{"Tugs | Confirmed"});
    }

    void groupIsCreatedFilledChangedAndDeleted()
    {
        HarbourDesk desk;
        desk.choose("showMembers");
        desk.click("newGroupButton");
        desk.type("Divers");
        desk.clickRow("choices", "Engine 1");
        desk.confirm();
        QAWAIT(!desk.keyOn("engine1", "Divers").isEmpty());

        desk.clickRow("groupChoices", "Divers");
        desk.click("addToGroupButton");
        desk.clickRow("choices", "Medic 1");
        desk.confirm();
        QAWAIT_EQUAL(desk.rows("users"), QStringList{"Engine 1", "Medic 1"});
        desk.clickRow("users", "Engine 1");
        desk.click("removeFromGroupButton");
        desk.confirm();
        QAWAIT_EQUAL(desk.rows("users"), QStringList{"Medic 1"});
        QVERIFY(!desk.shows("deleteUserButton"));
        QAWAIT_EQUAL(desk.keyOn("engine1", "Divers"), "");

        desk.click("changeGroupButton");
        desk.type("Rescue");
        desk.click("mcdata");
        QAWAIT_EQUAL(desk.text("summary"), "Divers is now called Rescue and now serves mcptt and mcdata.");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("membersTitle"), "Rescue");
        desk.click("deleteGroupButton");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("membersTitle"), "All members");
        QVERIFY(!desk.rows("groupChoices").contains("Rescue"));
    }

    void actionsHitTheMembersThatAreSelectedAfterFiltering()
    {
        HarbourDesk desk;
        desk.press(Qt::Key_2, Qt::ControlModifier);
        desk.press(Qt::Key_F, Qt::ControlModifier);
        desk.type("patrol");
        desk.clickRow("users", "Patrol 2");
        desk.click("joinGroupButton");
        desk.type("Mutual");
        QAWAIT_EQUAL(desk.text("summary"), "Mutual Aid gains Patrol 2.");
        desk.confirm();
        QAWAIT(!desk.keyOn("patrol2", "Mutual Aid").isEmpty());

        desk.clickRow("users", "Patrol 1", Qt::ControlModifier);
        desk.click("deleteUserButton");
        QAWAIT(desk.text("summary").startsWith("Patrol 1 and Patrol 2 are deleted"));
        desk.confirm();
        desk.fill("userFilter", " ");
        QAWAIT_EQUAL(desk.rows("users"), QStringList{"Engine 1", "Engine 2", "Medic 1", "Medic 2"});
    }

    void namesThatLookLikeMarkupShowAsTyped()
    {
        const QString name = "<b>x</b> & %1";
        HarbourDesk desk;
        desk.press(Qt::Key_2, Qt::ControlModifier);
        desk.choose("newUser");
        desk.type("Plain");
        desk.press(Qt::Key_Tab);
        desk.type("plain");
        desk.confirm();
        desk.clickRow("users", "Plain");
        desk.click("changeUserButton");
        desk.type(name);
        desk.confirm();
        QAWAIT_EQUAL(desk.text("userName"), name);
        QAWAIT(desk.rows("users").contains(name));

        desk.regroup(name, {"<b>"});
        QAWAIT_EQUAL(desk.rows("members"), QStringList{name});
        const QModelIndex cell = qobject_cast<QAbstractItemView*>(desk.find("members"))->model()->index(0, 0);
        QCOMPARE(QTextDocumentFragment::fromHtml(cell.data(Qt::ToolTipRole).toString()).toPlainText(), name);
        desk.click("endRegroupButton");
        QAWAIT(desk.text("summary").startsWith(name));
        QCOMPARE(desk.text("heading"), "End " + name);
        for (const QLabel* label : desk.window().findChildren<QLabel*>()) {
            QVERIFY2(!label->text().contains("<b>") || label->textFormat() == Qt::PlainText, qPrintable(label->text()));
        }
    }

    void memberIsSetUpToSignInOnAHandset()
    {
        HarbourDesk desk;
        desk.clickRow("groups", "Fire");
        desk.clickRow("members", "Engine 1");
        desk.choose("userPassword");
        desk.fill("newPassword", "short");
        desk.fill("newPasswordAgain", "short");
        QAWAIT(desk.text("warnings").contains("fewer than 8 characters"));
        desk.fill("newPassword", "ladder truck nine");
        desk.fill("newPasswordAgain", "ladder truck nine");
        QAWAIT(desk.text("warnings").contains("redirect address"));
        desk.confirm();

        desk.choose("exportTransportKeys");
        desk.fill("folder", desk.path("keys"));
        desk.confirm();
        const QString file = QDir(desk.path("keys")).entryInfoList(QDir::Files).at(0).filePath();
        desk.choose("removeTransportKeys");
        desk.confirm();
        desk.choose("loadTransportKeys");
        desk.fill("file", file);
        QAWAIT(desk.text("summary").startsWith("Engine 1 has the TrK "));
        desk.confirm();

        desk.choose("integration");
        QAWAIT(desk.text("signInDetails").startsWith("No handset can sign in"));
        desk.click("addRedirect");
        desk.fill("address", "org.example.ptt:/in");
        desk.click("confirm");
        QAWAIT_EQUAL(desk.text("signInDetails"), "Redirects to org.example.ptt:/in");
        desk.click("removeRedirect");
        desk.click("confirm");
        QAWAIT(desk.text("signInDetails").startsWith("No handset can sign in"));
    }
};

MUSTER_TEST(MembersWindowTest)

} // namespace muster::tests

#include "members_window_test.moc"
