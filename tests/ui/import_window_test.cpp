#include "platform/files.h"
#include "tests/ui/harbour_desk.h"
#include "ui/window/site_view.h"

#include <QClipboard>
#include <QComboBox>
#include <QDropEvent>
#include <QMimeData>

namespace muster::tests {
namespace {

void dropFileOn(QWidget* widget, const QString& path)
{
    QMimeData offer;
    offer.setUrls({QUrl::fromLocalFile(path)});
    QDragEnterEvent enter({1, 1}, Qt::CopyAction, &offer, Qt::LeftButton, {});
    QCoreApplication::sendEvent(widget, &enter);
    QDropEvent drop({1, 1}, Qt::CopyAction, &offer, Qt::LeftButton, {});
    QCoreApplication::sendEvent(widget, &drop);
}

void pickInBox(Desk& desk, const QString& name, const QString& text)
{
    waitUntil(name, [&] { return desk.shows(name); });
    QTest::keyClicks(desk.find(name), text);
}

QString mistakesOn(const Desk& desk)
{
    return desk.shows("mistakes") ? desk.find("mistakes")->property("plainText").toString() : QString();
}

} // namespace

class ImportWindowTest : public QObject {
    Q_OBJECT

private slots:
    void aDroppedFileIsCorrectedAndImported()
    {
        HarbourDesk desk;
        platform::replacePrivateFile(desk.path("tugs.csv"), asBytes("Harbour fleet;;\nHull;Call sign;Talkgroups\n"
                                                                    "007;\xc1\xf3\xea\xf1\xe8\xf0;Tugs, Fire\n"));
        dropFileOn(desk.window().findChild<ui::SiteView*>(), desk.path("tugs.csv"));

        QAWAIT(desk.text("rosterNotice").startsWith("Line 3 is not UTF-8"));
        pickInBox(desk, "encoding", "Cy");
        QAWAIT(mistakesOn(desk).startsWith("Line 2: No column is known to hold the users' IDs."));
        QCOMPARE(desk.text("column2"), "Member's name");
        QVERIFY(!desk.offers("confirm"));

        pickInBox(desk, "column1", "M");
        QAWAIT_EQUAL(desk.rows("changes", {0, 1, 2}),
                     QStringList{"New group | Tugs | sip:tugs@harbour.example", "New member | Буксир | Fire, Tugs"});
        desk.click("confirm");
        desk.awaitNoDialog();
        desk.choose("showMembers");
        QAWAIT(desk.rows("users").contains("Буксир"));
    }

    void pastedCellsRemoveMembersOnlyWhenAsked()
    {
        HarbourDesk desk;
        QGuiApplication::clipboard()->setText("Radio ID\tFire\nengine1\tx\n");
        desk.choose("importRoster");
        desk.press(Qt::Key_V, Qt::ControlModifier);
        QAWAIT_EQUAL(desk.text("summary"), "The site has everything in this roster already.");
        QVERIFY(!desk.offers("confirm"));

        desk.click("removeMembers");
        QAWAIT_EQUAL(desk.rows("changes", {0, 1}), QStringList{"Rekeyed | Fire", "Leaves | Engine 2"});
        QVERIFY(desk.text("warnings").contains("Cut off: Engine 2 (from Fire)."));
        desk.confirm();
    }

    void removingManyTakesATickBesideTheirCount()
    {
        HarbourDesk desk;
        QGuiApplication::clipboard()->setText("Radio ID\tFire\ntug1\tx\n");
        desk.choose("importRoster");
        desk.press(Qt::Key_V, Qt::ControlModifier);
        desk.click("removeMembers");
        QAWAIT(desk.text("summary").contains("ends 2 memberships") && desk.offers("confirm"));
        QVERIFY(!desk.shows("confirmRemovals"));

        desk.click("removeUsers");
        QAWAIT(desk.shows("confirmRemovals"));
        QCOMPARE(desk.text("confirmRemovals"), "The roster is complete: remove 6 members");
        QVERIFY(!desk.offers("confirm"));
        desk.click("confirmRemovals");
        desk.confirm();
    }

    void theExportedRosterChangesNothing()
    {
        HarbourDesk desk;
        desk.choose("exportRoster");
        desk.fill("fileNameEdit", desk.path("all.csv"));
        desk.press(Qt::Key_Return);
        QAWAIT(QFile::exists(desk.path("all.csv")));
        desk.awaitNoDialog();

        desk.choose("importRoster");
        desk.type(desk.path("all.csv"));
        desk.click("removeMembers");
        desk.click("removeUsers");
        QAWAIT_EQUAL(desk.text("summary"), "The site has everything in this roster already.");
    }
};

MUSTER_TEST(ImportWindowTest)

} // namespace muster::tests

#include "import_window_test.moc"
