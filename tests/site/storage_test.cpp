#include "platform/files.h"
#include "store/database.h"
#include "store/site_file.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"

#include <QDir>

namespace muster::tests {
namespace {

store::Database databaseOf(const TestSite& site)
{
    const store::SitePaths paths(site.folder());
    return {store::readSiteFile(paths).databaseIn(paths), store::Database::Mode::Open};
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

    TestPostgres m_postgres;

    static bool isOnPostgres()
    {
        QFETCH_GLOBAL(const bool, onPostgres);
        return onPostgres;
    }

    TestSite siteWith(const QStringList& users)
    {
        return TestSite(users, 1, TestSite::domain, isOnPostgres() ? m_postgres.makeDatabase() : QString());
    }

private slots:
    void initTestCase_data()
    {
        QTest::addColumn<bool>("onPostgres");
        QTest::newRow("SQLite") << false;
        QTest::newRow("PostgreSQL") << true;
    }

    void valuesComeBackAsTheyWentInAndAFailedTransactionLeavesNothing()
    {
        const TestSite site = siteWith({});
        store::Database database = databaseOf(site);
        database.run("CREATE TABLE tried (number BIGINT PRIMARY KEY, text TEXT, octets BYTEA)");
        const QVariantList awkward{std::numeric_limits<qint64>::min(), QString("Süd ' \" \\ ? $1; --\n消防"),
                                   QByteArray("\0\\x\xff", 4)};
        const QString insert = "INSERT INTO tried VALUES (?, ?, ?)";
        database.run(insert, awkward);
        const auto fillAndClash = [&] {
            for (int number = 0; number < 5000; ++number) {
                database.run(insert, {number, QVariant(), QVariant()});
            }
            database.run(insert, awkward);
            database.run("DELETE FROM tried WHERE number < ?", {0});
        };
        QVERIFY_FAILS(Storage, database.transact(fillAndClash));

        QVariantList read;
        database.select("SELECT * FROM tried", {},
                        [&read](store::Row row) { read += {row.next(), row.next(), row.next()}; });
        QCOMPARE(read, awkward);
        database.run("DELETE FROM tried WHERE number < ?", {0});
        QCOMPARE(database.value("SELECT COUNT(*) FROM tried").toInt(), 0);
    }

    void siteIsTheSameAfterARestartAndItsBackupRestoresOnSqlite()
    {
        TestSite site = siteWith({"engine1", "medic4"});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1"}});
        site.switchOff("engine1");
        site.switchOff("medic4");
        const auto everything = [&site] {
            return QJsonArray{api::toJson(site.ask(api::GroupList{})), api::toJson(site.status("Harbour")),
                              api::toJson(site.ask(api::UserList{}))};
        };
        const QJsonArray before = everything();
        site.stop();
        site.start();
        QCOMPARE(everything(), before);

        site.loseAndRestore(site.backUp());
        QCOMPARE(site.ask(api::SiteStatus{}).database, "");
        QCOMPARE(site.status("Harbour").members.size(), 1);
        QVERIFY(site.ask(api::AuditVerify{}).intact);
    }

    void noKeyIsStoredInClearAndAnEndedRegroupsSeedIsErased()
    {
        TestSite site = siteWith({"engine1"});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1"}});
        const radio::RadioState held = site.radio("engine1");
        site.stop();
        const QByteArray sealed = databaseOf(site)
                                      .value("SELECT sealed FROM secrets, keys "
                                             "WHERE name = 'key/' || number AND kind = 'seed'")
                                      .toByteArray();
        const Bytes sealedSeed(sealed.begin(), sealed.end());
        QVERIFY(!sealedSeed.empty() && folderHolds(site.folder(), sealedSeed) != isOnPostgres());
        QVERIFY(!folderHolds(site.folder(), held.regroupKeys.front().seed.reveal()));
        QVERIFY(!folderHolds(site.folder(), held.groupKeys.front().key.reveal()));

        site.start();
        site.ask(api::RegroupEnd{"Harbour"});

        QVERIFY(!folderHolds(site.folder(), sealedSeed));
        QCOMPARE(databaseOf(site).value("SELECT COUNT(*) FROM secrets WHERE sealed = ?", {sealed}).toInt(), 0);
    }

    void noKeyStateIsReportedWhileADueRotationCannotBeSaved()
    {
        TestSite site = siteWith({});
        site.stop();
        databaseOf(site).run("CREATE UNIQUE INDEX no_second_key ON keys (owner_id)");
        site.clock().advance(std::chrono::days(40));
        site.start();
        QVERIFY_FAILS(Storage, site.status(TestSite::everyone));

        databaseOf(site).run("DROP INDEX no_second_key");
        site.clock().advance(std::chrono::minutes(1));
        QCOMPARE(site.status(TestSite::everyone).key->ordinal, 2);
    }

    void aSecretOpensInNoOtherRow()
    {
        TestSite site = siteWith({});
        site.stop();
        databaseOf(site).run("UPDATE secrets SET sealed = (SELECT sealed FROM secrets WHERE name = 'kms/eccsi') "
                             "WHERE name = 'tokens/key'");
        QVERIFY_FAILS(Altered, site.start());
    }

    void aDatabaseFromALaterVersionIsLeftAlone()
    {
        TestSite site = siteWith({});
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
        TestSite site = siteWith({});
        site.ask(api::GroupRotate{TestSite::everyone});
        QCOMPARE(site.ask(api::AuditVerify{}).rows, 3);
        QVERIFY(site.ask(api::AuditVerify{}).intact);

        site.stop();
        for (const QString& statement : statements) {
            databaseOf(site).run(statement);
        }
        if (statements.first().startsWith("DELETE") && !statements.first().endsWith("= 2")) {
            QVERIFY_FAILS(Altered, site.start());
            site::repairSite(site.folder(), TestSite::passphrase(), false, {site.clock(), site.random()});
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
