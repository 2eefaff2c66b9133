#include "platform/files.h"
#include "store/database.h"
#include "store/site_file.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

#include <QDir>

namespace muster::tests {
namespace {

store::Database databaseOf(const TestSite& site)
{
    return {store::SitePaths(site.folder()).database, store::Database::Mode::Open};
}

bool folderHolds(const QString& folder, ByteView octets)
{
    return std::ranges::any_of(QDir(folder).entryInfoList(QDir::Files | QDir::Hidden), [&](const QFileInfo& file) {
        const Bytes content = platform::readFile(file.filePath(), 1 << 26);
        return !std::ranges::search(content, octets).empty();
    });
}

} // namespace

class StorageTest : public QObject {
    Q_OBJECT

private slots:
    void noKeyIsStoredInClearAndAnEndedRegroupsSeedIsErased()
    {
        TestSite site({"engine1"});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1"}});
        const radio::RadioState held = site.radio("engine1");
        site.stop();
        const QByteArray sealed = databaseOf(site)
                                      .value("SELECT sealed FROM secrets, keys "
                                             "WHERE name = 'key/' || number AND kind = 'seed'")
                                      .toByteArray();
        const Bytes sealedSeed(sealed.begin(), sealed.end());
        QVERIFY(!sealedSeed.empty() && folderHolds(site.folder(), sealedSeed));
        QVERIFY(!folderHolds(site.folder(), held.regroupKeys.front().seed.reveal()));
        QVERIFY(!folderHolds(site.folder(), held.groupKeys.front().key.reveal()));

        site.start();
        site.ask(api::RegroupEnd{"Harbour"});

        QVERIFY(!folderHolds(site.folder(), sealedSeed));
    }

    void noKeyStateIsReportedWhileADueRotationCannotBeSaved()
    {
        TestSite site({});
        site.stop();
        databaseOf(site).run("CREATE TRIGGER full BEFORE INSERT ON keys BEGIN SELECT RAISE(FAIL, 'disk full'); END");
        site.clock().advance(std::chrono::days(40));
        site.start();
        QVERIFY_FAILS(Storage, site.status(TestSite::everyone));

        databaseOf(site).run("DROP TRIGGER full");
        site.clock().advance(std::chrono::minutes(1));
        QCOMPARE(site.status(TestSite::everyone).key->ordinal, 2);
    }

    void aSecretOpensInNoOtherRow()
    {
        TestSite site({});
        site.stop();
        databaseOf(site).run("UPDATE secrets SET sealed = (SELECT sealed FROM secrets WHERE name = 'kms/eccsi') "
                             "WHERE name = 'tokens/key'");
        QVERIFY_FAILS(Storage, site.start());
    }

    void aDatabaseFromALaterVersionIsLeftAlone()
    {
        TestSite site({});
        site.stop();
        databaseOf(site).run("INSERT INTO migrations (version) VALUES (1000)");
        QVERIFY_FAILS(NewerFormat, site.start());
    }

    void theAuditChainShowsTampering_data()
    {
        QTest::addColumn<QStringList>("statements");
        QTest::newRow("changed") << QStringList{"UPDATE audit SET operator = 'other' WHERE number = 2"};
        QTest::newRow("missing") << QStringList{"DELETE FROM audit WHERE number = 2"};
        QTest::newRow("cut off") << QStringList{"DELETE FROM audit WHERE number = 3"};
        QTest::newRow("emptied") << QStringList{"DELETE FROM audit", "DELETE FROM audit_head"};
        QTest::newRow("reordered") << QStringList{"UPDATE audit SET number = 9 WHERE number = 2",
                                                  "UPDATE audit SET number = 2 WHERE number = 3",
                                                  "UPDATE audit SET number = 3 WHERE number = 9"};
    }
    void theAuditChainShowsTampering()
    {
        QFETCH(const QStringList, statements);
        TestSite site({});
        site.ask(api::GroupRotate{TestSite::everyone});
        QCOMPARE(site.ask(api::AuditVerify{}).rows, 3);
        QVERIFY(site.ask(api::AuditVerify{}).intact);

        site.stop();
        for (const QString& statement : statements) {
            databaseOf(site).run(statement);
        }
        site.start();

        QVERIFY(!site.ask(api::AuditVerify{}).intact);
        site.ask(api::GroupRotate{TestSite::everyone});
        QVERIFY(!site.ask(api::AuditVerify{}).intact);
    }
};

MUSTER_TEST(StorageTest)

} // namespace muster::tests

#include "storage_test.moc"
