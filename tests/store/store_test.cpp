#include "store/audit_log.h"
#include "store/evidence.h"
#include "store/migrations.h"
#include "store/record_tables.h"
#include "store/sealed_records.h"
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
            store::sealFirstTime(database, m_key, m_random);
            store::Seal seal = *store::loadSeal(database, m_key);
            store::RecordWriter writer(database, m_key, seal);
            for (const Record& record :
                 QList<Record>{user, erased, *site.state.group(site.fire), Membership{site.fire, site.ada, true, 7},
                               *site.state.radio(site.adasRadio), *site.state.key(key), holding}) {
                writer.save({.after = record});
            }
            writer.save({.before = erased});
            store::saveSeal(database, m_key, seal, m_random);
        });

        const SiteState loaded = store::readSealedRecords(database, [this] { return m_key; }).state;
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
        const Bytes sealed = store::sealSecret(m_key, "first", asBytes("mayday"), m_random);
        const store::SealedSecrets secrets{{"first", sealed}, {"second", sealed}};
        QVERIFY(asText(store::openSecret(m_key, secrets, "first").reveal()) == "mayday");
        QVERIFY_FAILS(Storage, store::openSecret(m_key.successor(m_random), secrets, "first"));
        QVERIFY_FAILS(Storage, store::openSecret(m_key, secrets, "second"));
        QVERIFY_FAILS(Storage, store::openSecret(m_key, secrets, "third"));
    }

    // A row that read back differently would stop the site as altered.
    void textThatADatabaseWouldChangeStillMatchesTheSeal()
    {
        const QStringList names{QString::fromRawData(reinterpret_cast<const QChar*>(u"\xfeff\xfeff"
                                                                                    u"a"),
                                                     3),
                                QString(QChar(0xfffe)) + "swapped",
                                QString(QChar(0xd800)) + "alone",
                                "end" + QString(QChar(0xdc00)),
                                QString(QChar(0xffff)),
                                "Zoë 🚒",
                                QString(QChar(0)) + 'x'};
        store::Database database = emptyDatabase();
        store::createSchema(database, [&] {
            store::sealFirstTime(database, m_key, m_random);
            store::Seal seal = *store::loadSeal(database, m_key);
            store::RecordWriter writer(database, m_key, seal);
            for (qsizetype place = 0; place < names.size(); ++place) {
                const QString& name = names[place];
                writer.save({.after = UserSignIn{.id = QString::number(place),
                                                 .user = UserId::stored(name),
                                                 .scopes = {name, "", " a "},
                                                 .nonce = name}});
                writer.save({.after = PartnerContact{QString::number(place), verbatim(name)}});
            }
            writer.save({.before = Policy(), .after = Policy{.holdCause = verbatim(names.join(u' '))}});
            writer.save({.after = Plan{"harbour"}});
            writer.save({.before = Plan{"harbour"}, .after = Plan{"HARBOUR"}});
            store::saveSeal(database, m_key, seal, m_random);
        });
        QCOMPARE(store::salvageRecords(database, m_key).differences, QStringList());
        QCOMPARE(store::readSealedRecords(database, [this] { return m_key; }).state.plan("harbour")->name, "HARBOUR");
    }

    void evidenceCountsUnderTheKeyThatMadeItAndThoseBefore()
    {
        const store::Evidence evidence = store::Evidence::of({.number = 7, .link = m_random.bytes(32)}, 3);
        const store::SiteKey later = m_key.successor(m_random);
        std::string text = store::writeEvidence(evidence, later);
        QVERIFY(store::readEvidence(text, later) == evidence && store::readEvidence(text, m_key) == evidence);
        QVERIFY(!store::readEvidence(store::writeEvidence(evidence, m_key), later));
        QVERIFY(!store::readEvidence(text, store::SiteKey::generate(m_random)));
        text[31] = '8';
        QVERIFY(!store::readEvidence(text, later));
    }

    void aKeyInABoxOpensOnlyForItsHolderAndKnowsItsPredecessors()
    {
        const auto holder = crypto::freshBoxKey();
        const store::SiteKey later = m_key.successor(m_random).successor(m_random);
        const store::WrappedSiteKey wrapped{.boxes = {{1, 2, 3}, later.boxFor(holder->publicKey(), {})}};
        QVERIFY(!store::SiteKey::unbox({.salt = {1}, .boxes = wrapped.boxes}, *holder));
        QVERIFY(!store::SiteKey::unbox(wrapped, *crypto::freshBoxKey()));
        const store::SiteKey opened = *store::SiteKey::unbox(wrapped, *holder);
        QCOMPARE(opened.ownerToken(), later.ownerToken());
        QVERIFY(opened.descendsFrom(m_key) && !m_key.descendsFrom(opened));
        QVERIFY(!store::SiteKey::generate(m_random).successor(m_random).descendsFrom(m_key));
        QVERIFY_FAILS(InvalidKey, later.boxFor(Bytes(65, 4), {}));
    }

    void theAuditChainNamesTheRowThatWasTouched()
    {
        const std::pair<QString, QString> cases[] = {
            {"UPDATE audit SET target = 'x' WHERE number = 2", "The audit log was changed at row 2."},
            {"DELETE FROM audit_subjects WHERE number = 2",
             "The index by which the audit log is filtered was changed."},
            {"DELETE FROM audit WHERE number = 2", "Row 2 of the audit log is missing."},
            {"DELETE FROM audit WHERE number = 3", "The audit log was cut off after row 2."},
        };
        for (const auto& [tampering, problem] : cases) {
            store::Database database = emptyDatabase();
            store::createSchema(database);
            store::AuditLog log(database, m_key);
            for (const char* action : {store::firstAuditAction, "user.add", "group.add"}) {
                store::AuditEntry entry{.action = action};
                entry.appendIds({"sip:ada@example.org"});
                database.transact([&] { log.append(entry); });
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
