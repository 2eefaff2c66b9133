#include "store/database.h"
#include "store/site_file.h"
#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"
#include "tests/system/running_site.h"

namespace muster::tests {

/// Somebody who can write to the database, and has no passphrase.
class AlteredRecordsTest : public QObject {
    Q_OBJECT

    static constexpr const char* addClerk = "INSERT INTO memberships (group_id, user_id, receive_only) SELECT id, "
                                            "'sip:patrol9@example.org', 0 FROM mc_groups WHERE name = 'Fire North'";

    TestPostgres m_postgres;
    std::optional<RunningSite> m_site;

    void write(const QStringList& statements) const
    {
        const store::SitePaths paths(m_site->folder());
        store::Database database(store::readSiteFile(paths).databaseIn(paths), store::Database::Mode::Open);
        std::ranges::for_each(statements, [&](const QString& sql) { database.run(sql); });
    }

    void expectRefusal(const QString& words) const
    {
        QVERIFY_REFUSED(1, words, runToEnd("musterd", {"--site", m_site->folder()}, RunningSite::passphrase));
        QVERIFY_REFUSED(1, words, m_site->tryControl({"audit", "verify"}));
    }

    void repairAndRelease() const
    {
        QVERIFY_PRINTS("serves no radio", m_site->tryControl({"site", "repair"}));
        QVERIFY(m_site->isOnHold());
        m_site->control({"site", "release", "--radios", "keep"});
    }

private slots:
    void initTestCase_data()
    {
        QTest::addColumn<bool>("isShared");
        QTest::newRow("SQLite") << false;
        QTest::newRow("PostgreSQL") << true;
    }

    void init()
    {
        QFETCH_GLOBAL(const bool, isShared);
        m_site.emplace();
        if (isShared) {
            m_site->control({"site", "move", "--database", m_postgres.makeDatabase()});
        }
    }

    void cleanup() { m_site.reset(); }

    void aMemberWhomTheyAddedIsNamedAndNeverHears()
    {
        write({addClerk});
        expectRefusal("sip:patrol9@example.org\" was added or changed");
        QVERIFY_PRINTS("Dry run.*memberships", m_site->tryControl({"site", "repair", "--dry-run"}));
        expectRefusal("site repair");

        repairAndRelease();
        m_site->serve();
        m_site->switchOn({"engine1", "engine2", "patrol9"});
        QCOMPARE(m_site->statesIn("group", "Fire North").keys(), QStringList({"engine1", "engine2"}));
        QVERIFY(m_site->hears("engine2", "engine1", "Fire North") &&
                !m_site->hears("patrol9", "engine1", "Fire North"));
        QVERIFY(m_site->control({"audit", "verify"})["intact"].toBool());
    }

    void aViewerWhomTheyPromotedIsGone()
    {
        m_site->control({"operator", "add", "vic", "--role", "viewer", "--new-password-file",
                         writeTestFile(m_site->path("password"), "lantern gravel orchid tide")});
        write({"UPDATE operators SET role = 'administrator'"});
        expectRefusal("In operators, the row of \"vic\"");
        repairAndRelease();
        QVERIFY(m_site->control({"operator", "list"}).toArray().isEmpty());
    }

    void aLockOutIsNotUndoneByRowsOfAnOlderCopy()
    {
        const QStringList tables{"users", "radios", "secrets"};
        for (const QString& table : tables) {
            write({QString("CREATE TABLE older_%1 AS SELECT * FROM %1").arg(table)});
        }
        m_site->control({"user", "lock-out", "engine1"});
        write({"INSERT INTO secrets SELECT * FROM older_secrets WHERE name NOT IN (SELECT name FROM secrets) AND "
               "name LIKE 'radio/%'"});
        expectRefusal("was put back from an older copy");
        write({"DELETE FROM users", "INSERT INTO users SELECT * FROM older_users", "DELETE FROM radios",
               "INSERT INTO radios SELECT * FROM older_radios"});
        expectRefusal("In radios, a row was removed, or put back");

        repairAndRelease();
        QCOMPARE(m_site->statesIn("group", "Fire North")["engine1"], "rejected");
        QCOMPARE(m_site->control({"site", "status"})["radios_enrolled"], 3);
    }

    void severalMembershipsOfAnOlderCopyAreDroppedByTheCustodyRecord()
    {
        m_site->control({"group", "add", "Police", "engine1", "medic4"});
        write({"CREATE TABLE older AS SELECT * FROM memberships"});
        m_site->control({"group", "remove", "Police", "engine1", "medic4"});
        write({"DELETE FROM memberships",
               "INSERT INTO memberships SELECT * FROM older WHERE user_id NOT LIKE '%patrol9%'"});
        expectRefusal("In memberships, a row was removed, or put back");
        repairAndRelease();
        QCOMPARE(m_site->statesIn("group", "Police").keys(), QStringList{"patrol9"});
    }

    void rowsAddedToOrCutFromTheLogsDoNotBarTheWayBack()
    {
        write({"INSERT INTO audit SELECT (SELECT MAX(number) + 1 FROM audit), time, operator, action, target, detail, "
               "workstation, link FROM audit WHERE number = 2"});
        expectRefusal("The audit log ends at row");
        repairAndRelease();
        QVERIFY(m_site->control({"audit", "verify"})["intact"].toBool());

        write({"DELETE FROM custody WHERE number > 1"});
        expectRefusal("The custody record ends at entry 1");
        repairAndRelease();
    }

    void aGroupThatTheyPutInClearIsNot()
    {
        write({"INSERT INTO emergencies (group_id, mode, since, declared_by, cause) SELECT id, 'clear', 1, 'ada', '' "
               "FROM mc_groups WHERE name = 'Police'"});
        expectRefusal("In emergencies");
        repairAndRelease();
        QVERIFY(m_site->control({"group", "status", "Police"})["emergency"].isNull());
    }

    void aRowThatIsRemovedOrCannotBeReadShows()
    {
        write({"DELETE FROM users WHERE id LIKE '%medic4%'", "UPDATE keys SET state = 'nonsense' WHERE number = 1"});
        expectRefusal("In users, a row was removed");
        repairAndRelease();
        QCOMPARE(m_site->control({"user", "list"}).toArray().size(), 3);
    }

    void anEmptiedAuditLogShowsAtTheStartAndForGood()
    {
        write({"DELETE FROM audit"});
        expectRefusal("The audit log ends at row 0");
        repairAndRelease();
        QVERIFY(m_site->tryControl({"audit", "verify"}).status != 0);
    }

    void theDatabaseCannotPassForOneOfAReleaseThatHadNoSeal()
    {
        const store::SitePaths paths(m_site->folder());
        store::SiteFile file = store::readSiteFile(paths);
        file.isSealed = false;
        store::writeSiteFile(paths, file);
        write({addClerk, "DELETE FROM seal"});
        expectRefusal("seal over the site's records");
        QVERIFY_REFUSED(1, "restore a backup", m_site->tryControl({"site", "repair"}));
    }

    void aSiteThatIsServedNeverReadsTheirRowsAndWritesItsOwnBack()
    {
        m_site->serve();
        write({addClerk});
        m_site->switchOn({"engine1", "patrol9"});
        m_site->controlAndWait({"group", "rotate", "Fire North"});
        QVERIFY(!m_site->hears("patrol9", "engine1", "Fire North"));

        const Finished verdict = m_site->tryControl({"audit", "verify"});
        QVERIFY2(verdict.status != 0 && (verdict.out + verdict.err).contains("memberships"), qPrintable(verdict.out));
        QVERIFY(m_site->isOnHold());
        QCOMPARE(m_site->control({"site", "status"})["radios_online"], 0);
        m_site->stopServing();
        QVERIFY(m_site->control({"audit", "verify"})["intact"].toBool());
    }

    void anEntryThatTheyPlayAgainInTheNodesLogPutsTheSiteOnHold()
    {
        QFETCH_GLOBAL(const bool, isShared);
        if (!isShared) {
            QSKIP("Only a shared database has that log.");
        }
        m_site->serve();
        m_site->control({"group", "add", "Fire North", "patrol9"});
        write({"CREATE TABLE older AS SELECT edits FROM feed ORDER BY number DESC LIMIT 1"});
        m_site->control({"group", "remove", "Fire North", "patrol9"});
        write({"INSERT INTO feed SELECT (SELECT MAX(number) + 1 FROM feed), 7, 0, edits FROM older"});

        QVERIFY(m_site->isOnHold());
        QVERIFY(!m_site->statesIn("group", "Fire North").contains("patrol9"));
    }
};

MUSTER_TEST(AlteredRecordsTest)

} // namespace muster::tests

#include "altered_records_test.moc"
