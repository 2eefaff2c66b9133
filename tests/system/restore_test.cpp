#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QDir>

namespace muster::tests {

class RestoreTest : public QObject {
    Q_OBJECT

private slots:
    void backupOfAServedSiteIsRestoredAndReleased()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"engine1", "engine2"});
        const QString file = site.path("county.muster-backup");
        const QJsonValue backup = site.control({"site", "backup", "--out", file})["backup"];
        QCOMPARE(backup["users"], 4);
        QCOMPARE(site.control({"site", "restore", file, "--dry-run"})["backup"], backup);
        QCOMPARE(site.tryControl({"site", "restore", file}).status, 1);
        site.switchOff("engine2");
        site.controlAndWait({"user", "lock-out", "engine2"});
        site.stopServing();
        QVERIFY(QDir(site.folder()).removeRecursively());

        site.control({"site", "restore", file});
        QCOMPARE(site.control({"site", "status"})["restored_from"], backup["taken"]);
        site.control({"user", "lock-out", "engine2"});
        QCOMPARE(site.tryControl({"site", "release"}).status, 2);
        site.control({"site", "release", "--radios", "keep"});
        site.serve();
        site.awaitRadios();

        QCOMPARE(site.statesIn("group", "Fire North"),
                 (QMap<QString, QString>{{"engine1", "confirmed"}, {"engine2", "rejected"}}));
        QVERIFY(site.control({"site", "status"})["restored_from"].isNull());
    }
};

MUSTER_TEST(RestoreTest)

} // namespace muster::tests

#include "restore_test.moc"
