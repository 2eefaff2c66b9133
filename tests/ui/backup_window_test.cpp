#include "tests/ui/harbour_desk.h"

#include <QDir>

namespace muster::tests {

class BackupWindowTest : public QObject {
    Q_OBJECT

private slots:
    void ownKeysAreReplacedAndRadiosComeBack()
    {
        HarbourDesk desk;
        const radio::RadioState before = desk.radio("engine1");
        desk.choose("rollKms");
        desk.click("tlsAuthority");
        QAWAIT_EQUAL(desk.text("summary"), "The site's KMS master secrets and TLS authority are replaced.");
        desk.confirm();

        QAWAIT(desk.radio("engine1").kms != before.kms);
        QVERIFY(!desk.radio("engine1").authority.empty());
    }

    void siteIsBackedUpRestoredAndReleased()
    {
        HarbourDesk desk;
        const QString keyInBackup = desk.keyOn("engine1", "Fire");
        desk.choose("backUp");
        desk.type(desk.path("safe"));
        desk.press(Qt::Key_Return);
        QAWAIT_EQUAL(desk.text("heading"), "The backup is made");
        desk.press(Qt::Key_Escape);
        const QFileInfoList backups = QDir(desk.path("safe")).entryInfoList(QDir::Files);
        QCOMPARE(backups.size(), 1);
        desk.choose("closeSite");
        desk.confirm();

        desk.click("restore");
        desk.type(desk.path("safe"));
        desk.fill("backup", backups.first().filePath());
        desk.fill("passphrase", HarbourDesk::passphrase);
        desk.press(Qt::Key_Return);
        QAWAIT(desk.text("refusal").contains("is not empty"));
        desk.fill("folder", desk.path("again"));
        desk.confirm();

        QAWAIT(desk.text("holdText").startsWith("The site knows its past up to "));
        QAWAIT(desk.text("concern0").startsWith("The site was restored from a backup of "));
        QCOMPARE(desk.text("attentionHeadline"), "1 needs attention");
        desk.clickRow("groups", "Fire");
        QAWAIT_EQUAL(desk.states(), QStringList({"Engine 1 | Pending", "Engine 2 | Pending"}));

        desk.choose("releaseSite");
        QVERIFY(!desk.offers("confirm"));
        desk.click("keepRadios");
        QAWAIT(desk.text("summary").endsWith("it serves 6 radios again."));
        desk.confirm();

        QAWAIT_EQUAL(desk.states(), QStringList({"Engine 1 | Confirmed", "Engine 2 | Confirmed"}));
        QVERIFY(!desk.shows("holdText"));
        QVERIFY(desk.keyOn("engine1", "Fire") != keyInBackup);
        QVERIFY(!desk.shows("drillText"));
    }

    void drillSaysSoOverEveryPage()
    {
        HarbourDesk desk;
        desk.choose("backUp");
        desk.type(desk.path("safe"));
        desk.press(Qt::Key_Return);
        QAWAIT_EQUAL(desk.text("heading"), "The backup is made");
        desk.press(Qt::Key_Escape);
        desk.choose("closeSite");
        desk.confirm();

        desk.click("restore");
        desk.type(desk.path("practice"));
        desk.fill("backup", QDir(desk.path("safe")).entryInfoList(QDir::Files).first().filePath());
        desk.fill("passphrase", HarbourDesk::passphrase);
        desk.click("drill");
        desk.confirm();

        QAWAIT(desk.shows("drillText"));
    }
};

MUSTER_TEST(BackupWindowTest)

} // namespace muster::tests

#include "backup_window_test.moc"
