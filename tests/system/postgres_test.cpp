#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"
#include "tests/system/running_site.h"
#include "transport/addresses.h"

#include <QElapsedTimer>

namespace muster::tests {

class PostgresTest : public QObject {
    Q_OBJECT

    /// `site join` only connects and looks, so it shows how a connection fares.
    static Finished connectTo(const QString& url)
    {
        const QTemporaryDir folder;
        return runToEnd("musterctl", {"--site", folder.filePath("site"), "site", "join", "--database", url},
                        RunningSite::passphrase);
    }

    /// Under an account that is no superuser, and lacks pg_monitor.
    static void moveTo(TestPostgres& postgres, const RunningSite& site)
    {
        postgres.ask("CREATE ROLE plain LOGIN");
        site.control(
            {"site", "move", "--database", postgres.makeDatabase({"--owner=plain"}).replace("muster@", "plain@")});
    }

    static int ordinalOfKey(const RunningSite& site)
    {
        return site.control({"group", "status", "Fire North"})["key"]["ordinal"].toInt();
    }

private slots:
    void cleanup()
    {
        for (const char* variable : {"PGSERVICEFILE", "PGSERVICE", "PGSSLMODE", "PGHOST"}) {
            qunsetenv(variable);
        }
    }

    void sslModeIsNeverWeakerThanWhatIsAskedOrWhatTheHostNeeds_data()
    {
        QTest::addColumn<QString>("query");
        QTest::addColumn<QStringList>("environment");
        QTest::addColumn<bool>("connectsInClear");
        // This is 127.0.0.1 too, in a spelling that Muster takes for another machine.
        const QString far = "0x7f.0.0.1";
        QTest::newRow("local") << "host=127.0.0.1" << QStringList() << true;
        QTest::newRow("far") << "host=" + far << QStringList() << false;
        QTest::newRow("service in the URL") << "service=strict" << QStringList() << false;
        QTest::newRow("PGSERVICE") << "user=muster" << QStringList{"PGSERVICE=strict"} << false;
        QTest::newRow("PGSSLMODE") << "host=127.0.0.1" << QStringList{"PGSSLMODE=verify-full"} << false;
        QTest::newRow("far by PGHOST") << "user=muster" << QStringList{"PGHOST=" + far} << false;
        QTest::newRow("far by a lax service") << "service=lax" << QStringList() << false;
        QTest::newRow("the URL decides") << "service=strict&sslmode=disable" << QStringList() << true;
    }

    void sslModeIsNeverWeakerThanWhatIsAskedOrWhatTheHostNeeds()
    {
        QFETCH(const QString, query);
        QFETCH(const QStringList, environment);
        QFETCH(const bool, connectsInClear);
        if (!m_withoutTls) {
            m_port = transport::claimPort("127.0.0.1");
            m_withoutTls.emplace().listenOn(m_port);
        }
        const QTemporaryDir folder;
        qputenv("PGSERVICEFILE",
                writeTestFile(folder.filePath("services"), "[strict]\nhost=127.0.0.1\nsslmode=verify-full\n"
                                                           "[lax]\nhost=0x7f.0.0.1\nsslmode=disable\n")
                    .toUtf8());
        for (const QString& setting : environment) {
            qputenv(qPrintable(setting.section(u'=', 0, 0)), setting.section(u'=', 1).toUtf8());
        }

        QVERIFY_REFUSED(1, connectsInClear ? "holds no site" : "SSL was required",
                        connectTo(QString("postgresql://muster@/postgres?port=%1&%2").arg(m_port).arg(query)));
    }

    void eachHostsOwnErrorIsShown()
    {
        const TestPostgres postgres;
        const QTemporaryDir nobody;

        const Finished run =
            connectTo(QString("postgresql://muster@/absent?host=%1,%2").arg(nobody.path(), postgres.folder()));

        QVERIFY_REFUSED(1, nobody.path() + "/.s.PGSQL.5432\" failed: No such file", run);
        QVERIFY_REFUSED(1, "\"absent\" does not exist", run);
    }

    void latin1IsRefusedButASiteThatIsThereStillOpens()
    {
        TestPostgres postgres;
        const RunningSite site;
        const QString latin1 = postgres.makeDatabase({"--encoding=LATIN1", "--template=template0"});

        QVERIFY_REFUSED(1, "--encoding=UTF8", site.tryControl({"site", "move", "--database", latin1}));
        QVERIFY_REFUSED(
            1, "encoding LATIN1",
            runToEnd("musterctl",
                     {"--site", site.path("new"), "site", "init", "--domain", "example.org", "--database", latin1},
                     RunningSite::passphrase));
        QVERIFY(!QFile::exists(site.path("new")));

        moveTo(postgres, site);
        postgres.ask("UPDATE pg_database SET encoding = pg_char_to_encoding('LATIN1') WHERE datname = 'site2'");
        QCOMPARE(site.control({"site", "backup", "--out", site.path("backup")})["backup"]["users"], 4);
    }

    void changeIsRefusedAtOnceWhileTheSynchronousStandbyIsAway()
    {
        TestPostgres primary;
        RunningSite site;
        moveTo(primary, site);
        site.serve();
        site.switchOn({"engine1"});
        site.statesIn("group", "Fire North");
        TestPostgres standby(primary, TestPostgres::Standby::Synchronous);
        standby.crash();
        primary.awaitNoStandby();

        QVERIFY_REFUSED(1, "standby is away, so nothing was changed",
                        site.tryControl({"group", "rotate", "Fire North"}));
        QCOMPARE(ordinalOfKey(site), 1);
        QCOMPARE(fetched(site.control({"site", "status"}), "/health"),
                 R"(503 {"status":"standby_away","problems":["standby_away"]})");

        standby.start();
        primary.awaitStandby();
        site.controlAndWait({"group", "rotate", "Fire North"});
        QCOMPARE(ordinalOfKey(site), 2);
        QCOMPARE(site.statesIn("group", "Fire North").value("engine1"), "confirmed");

        standby.crash();
        primary.awaitNoStandby();
        site.stopServing();
        QCOMPARE(ordinalOfKey(site), 2);
    }

    void standbysAreCountedAsTheServerCountsThem_data()
    {
        QTest::addColumn<QString>("names");
        QTest::addColumn<bool>("areEnough");
        QTest::newRow("another") << "other" << false;
        QTest::newRow("either") << "other, \"StandBy\"" << true;
        QTest::newRow("anybody") << "ANY 1 (*)" << true;
        QTest::newRow("both") << "FIRST 2 (standby, other)" << false;
    }

    void standbysAreCountedAsTheServerCountsThem()
    {
        QFETCH(const QString, names);
        QFETCH(const bool, areEnough);
        if (!m_standby) {
            moveTo(m_primary.emplace(), m_site.emplace());
            m_standby.emplace(*m_primary, TestPostgres::Standby::Asynchronous);
        }
        m_primary->ask(QString("ALTER SYSTEM SET synchronous_standby_names = '%1'").arg(names));
        m_primary->ask("SELECT pg_reload_conf()");
        QTRY_COMPARE_WITH_TIMEOUT(m_primary->ask("SHOW synchronous_standby_names"), names, processPatienceMs);

        const Finished run = m_site->tryControl({"group", "rotate", "Police"});

        QVERIFY2(areEnough ? run.status == 0 : run.err.contains("nothing was changed"), qPrintable(run.err));
    }

    void changeThatTheStandbyDoesNotConfirmIsReportedAsItIs()
    {
        TestPostgres primary;
        RunningSite site;
        moveTo(primary, site);
        TestPostgres standby(primary, TestPostgres::Standby::Synchronous);
        site.serve();
        standby.stall();
        QElapsedTimer waited;
        waited.start();

        QVERIFY_REFUSED(1, "is on the database's primary server, but its standby has not confirmed it",
                        site.tryControl({"group", "rotate", "Fire North"}));

        QVERIFY(waited.elapsed() < 25'000);
        QCOMPARE(ordinalOfKey(site), 2);
        QVERIFY_REFUSED(1, "nothing was changed", site.tryControl({"group", "rotate", "Fire North"}));
        QCOMPARE(ordinalOfKey(site), 2);

        standby.resume();
        QVERIFY(QTest::qWaitFor(
            [&] { return !entryWith(site.control({"audit", "list"}), "action", "site.standby-back").isUndefined(); },
            processPatienceMs));
        site.switchOn({"engine1"});
        QCOMPARE(site.statesIn("group", "Fire North").value("engine1"), "confirmed");
        QCOMPARE(site.control({"audit", "verify"})["intact"], true);
    }

    void cleanupTestCase()
    {
        m_site.reset();
        m_standby.reset();
        m_primary.reset();
        m_withoutTls.reset();
    }

private:
    std::optional<TestPostgres> m_withoutTls;
    quint16 m_port = 0;
    std::optional<TestPostgres> m_primary;
    std::optional<TestPostgres> m_standby;
    std::optional<RunningSite> m_site;
};

MUSTER_TEST(PostgresTest)

} // namespace muster::tests

#include "postgres_test.moc"
