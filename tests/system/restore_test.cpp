#include "store/receipts.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"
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

    void backupOfSeveralPartsArrivesWholeAndLeavesNoScratch()
    {
        RunningSite site;
        {
            store::Database database(site.folder() + "/site.db", store::Database::Mode::Open);
            const QString filler = QString::fromStdString(toBase64(SeededRandom().bytes(9'000'000)));
            store::saveReceipt(database, "filler", SystemClock().now(), {{"summary", filler}});
        }
        site.serve();
        const QString file = site.path("county.muster-backup");

        const QJsonValue backup = site.control({"site", "backup", "--out", file})["backup"];

        QVERIFY(QFileInfo(file).size() > 9'000'000);
        QCOMPARE(site.control({"site", "restore", file, "--dry-run"})["backup"], backup);
        QCOMPARE(QDir(site.folder()).entryList(QDir::Dirs | QDir::NoDotAndDotDot), QStringList());
    }

    void backupNeverReplacesThatOfAnotherDomain()
    {
        const RunningSite county;
        const RunningSite valley("example.net");
        const QString file = county.path("nightly.muster-backup");
        county.control({"site", "backup", "--out", file});
        county.control({"site", "backup", "--out", file});

        QVERIFY_REFUSED(1, "example.org", valley.tryControl({"site", "backup", "--out", file}));

        QCOMPARE(county.control({"site", "restore", file, "--dry-run"})["backup"]["domain"], "example.org");
        QCOMPARE(QDir(county.path({})).entryList({"nightly*"}).size(), 1);
        QCOMPARE(QDir(valley.folder()).entryList(QDir::Dirs | QDir::NoDotAndDotDot), QStringList());
    }
};

MUSTER_TEST(RestoreTest)

} // namespace muster::tests

#include "restore_test.moc"
