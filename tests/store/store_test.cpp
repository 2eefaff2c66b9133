#include "store/audit_log.h"
#include "store/migrations.h"
#include "store/record_tables.h"
#include "store/site_key.h"
#include "tests/model/small_site.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"

#include <QFile>
#include <QTemporaryDir>

namespace muster::tests {

class StoreTest : public QObject {
    Q_OBJECT

    SeededRandom m_random;
    const store::SiteKey m_key = store::SiteKey::generate(m_random);
    QTemporaryDir m_folder;
    int m_databasesMade = 0;

    store::Database emptyDatabase()
    {
        return {m_folder.filePath(QString::number(++m_databasesMade)), store::Database::Mode::Create};
    }

    /// The files schema_step_N.sql are the steps as they were released.
    static void makeReleasedSchema(store::Database& database, int version)
    {
        database.run("CREATE TABLE migrations (version INTEGER PRIMARY KEY)");
        for (int step = 1; step <= version; ++step) {
            QFile file(QString(MUSTER_SOURCE_DIR "/tests/store/schema_step_%1.sql").arg(step));
            QVERIFY(file.open(QIODevice::ReadOnly));
            for (const QString& statement : QString::fromUtf8(file.readAll()).split(u';')) {
                database.run(statement.trimmed());
            }
            database.run("INSERT INTO migrations (version) VALUES (?)", {step});
        }
    }

private slots:
    void recordsComeBackAsTheyWereSavedUnlessErased()
    {
        SmallSite site;
        const KeyNumber key = site.addKey(KeyState::Scheduled);
        const User user{.id = site.ada, .name = "Zoë O'Neil", .lockedOut = Instant(std::chrono::milliseconds(1234))};
        const Holding holding{.key = key, .radio = site.adasRadio, .state = HoldingState::Sent, .tries = 3};
        const User erased = *site.state.user(site.bob);
        store::Database database = emptyDatabase();
        store::createSchema(database);
        database.transact([&] {
            for (const Record& record :
                 QList<Record>{user, erased, *site.state.group(site.fire), Membership{site.fire, site.ada, true, 7},
                               *site.state.radio(site.adasRadio), *site.state.key(key), holding}) {
                store::saveEdit(database, Edit{.after = record});
            }
            store::saveEdit(database, Edit{.before = erased});
        });

        SiteState loaded;
        store::loadRecords(database, loaded);
        QCOMPARE(loaded.users().size(), 1U);
        QCOMPARE(*loaded.user(site.ada), user);
        QCOMPARE(*loaded.group(site.fire), *site.state.group(site.fire));
        QCOMPARE(loaded.membership(site.fire, site.ada).priority, 7);
        QVERIFY(loaded.radio(site.adasRadio)->confirms);
        QCOMPARE(loaded.scheduledKey(site.fire)->number, key);
        QCOMPARE(loaded.holding(key, site.adasRadio)->tries, 3);
    }

    void eachEarlierSchemaIsBroughtUpToDateWithItsRecords()
    {
        store::Database fresh = emptyDatabase();
        store::createSchema(fresh);
        const QString columns = "SELECT group_concat(name) FROM pragma_table_info(?)";
        for (int version = 1; version < fresh.value("SELECT MAX(version) FROM migrations").toInt(); ++version) {
            store::Database database = emptyDatabase();
            database.transact([&] { makeReleasedSchema(database, version); });
            database.run("INSERT INTO users (id, name, may_regroup) VALUES ('sip:ada@example.org', 'Ada', 1)");

            store::migrate(database);

            for (const QString& table : fresh.tables()) {
                QCOMPARE(database.value(columns, {table}), fresh.value(columns, {table}));
            }
            SiteState loaded;
            store::loadRecords(database, loaded);
            const User ada{.id = UserId::stored("sip:ada@example.org"), .name = "Ada", .mayRegroup = true};
            QCOMPARE(*loaded.user(ada.id), ada);
        }
    }

    void onlyADatabaseWithASiteOfAKnownVersionIsMigrated()
    {
        store::Database database = emptyDatabase();
        QVERIFY_FAILS(Storage, store::migrate(database));
        store::createSchema(database);
        QVERIFY_FAILS(AlreadyExists, store::createSchema(database));
        database.run("INSERT INTO migrations (version) VALUES (1000)");
        QVERIFY_FAILS(NewerFormat, store::migrate(database));
    }

    void aSecretOpensOnlyUnderItsNameAndItsSiteKey()
    {
        store::Database database = emptyDatabase();
        store::createSchema(database);
        store::Vault vault(database, m_key, m_random);
        vault.put("first", asBytes("mayday"));
        QVERIFY(asText(vault.get("first").reveal()) == "mayday");

        const store::SiteKey otherKey = store::SiteKey::generate(m_random);
        QVERIFY_FAILS(Storage, store::Vault(database, otherKey, m_random).get("first"));
        database.run("UPDATE secrets SET name = 'second'");
        QVERIFY_FAILS(Storage, vault.get("second"));
        vault.erase("second");
        QVERIFY(!vault.has("second"));
    }

    void theAuditChainNamesTheRowThatWasTouched()
    {
        const std::pair<QString, QString> cases[] = {
            {"UPDATE audit SET target = 'x' WHERE number = 2", "The audit log was changed at row 2."},
            {"DELETE FROM audit WHERE number = 2", "Row 2 of the audit log is missing."},
            {"DELETE FROM audit WHERE number = 3", "The audit log was cut off after row 2."},
        };
        for (const auto& [tampering, problem] : cases) {
            store::Database database = emptyDatabase();
            store::createSchema(database);
            store::AuditLog log(database, m_key);
            for (const char* action : {store::firstAuditAction, "user.add", "group.add"}) {
                database.transact([&] { log.append({.action = action}); });
            }
            QVERIFY(log.verify().problem.isEmpty());

            database.run(tampering);
            QCOMPARE(log.verify().problem, problem);
        }
    }
};

MUSTER_TEST(StoreTest)

} // namespace muster::tests

#include "store_test.moc"
