#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QDateTime>
#include <QFileInfo>
#include <QRegularExpression>
#include <QSqlDatabase>
#include <QSqlQuery>

namespace muster::tests {
namespace {

bool isIsoTime(const QJsonValue& value)
{
    return QDateTime::fromString(value.toString(), Qt::ISODate).isValid();
}

void checkStatusFields(const QJsonValue& status, const QString& name)
{
    QVERIFY(status["id"].toString().startsWith("sip:"));
    QCOMPARE(status["name"], name);
    QVERIFY(status["key"]["id"].toString().contains(QRegularExpression("^[0-9a-f]{8}$")));
    QCOMPARE(status["key"]["state"], "active");
    const QJsonValue member = entryWith(status["members"], "id", "sip:engine1@example.org");
    QCOMPARE(member["name"], "Engine 1");
    QCOMPARE(member["state"], "pending");
    QVERIFY(member["reason"].toString().contains("offline"));
    QVERIFY(isIsoTime(member["since"]));
}

} // namespace

class CommandsTest : public QObject {
    Q_OBJECT

private slots:
    void helpAndVersionNeedNoSite()
    {
        for (const QString program : {"musterctl", "musterd", "muster-radio"}) {
            const Finished version = runToEnd(program, {"--version"});
            QCOMPARE(version.status, 0);
            QVERIFY(version.out.contains(QRegularExpression(u'^' + program + R"( \d+\.\d+\.\d+\n$)")));
            const Finished help = runToEnd(program, {"--help"});
            QCOMPARE(help.status, 0);
            QVERIFY(help.out.contains("Examples:\n  " + program));
            QCOMPARE(runToEnd(program, {}).status, 2);
        }
        QVERIFY(runToEnd("musterctl", {"regroup", "create", "--help"}).out.contains("--keying seeded|inherited"));
    }

    void scriptsFindTheirFields_data()
    {
        QTest::addColumn<bool>("served");
        QTest::newRow("through musterd") << true;
        QTest::newRow("without musterd") << false;
    }

    void scriptsFindTheirFields()
    {
        QFETCH(bool, served);
        RunningSite site;
        if (served) {
            site.serve();
        }
        site.control({"regroup", "create", "Search", "--users", "Engine 1", "sip:medic4@example.org"});

        const QJsonValue status = site.control({"site", "status"});
        QCOMPARE(status["domain"], "example.org");
        QCOMPARE(status["serving"], served);
        QCOMPARE(status["radios_online"], 0);
        QVERIFY(status["url"].toString().startsWith("https://"));
        QVERIFY(QFileInfo(status["ca_file"].toString()).isFile());

        const QJsonValue user = entryWith(site.control({"user", "list"}), "id", "sip:medic4@example.org");
        QCOMPARE(user["name"], "Medic 4");
        QCOMPARE(user["groups"], QJsonArray({"EMS Central", "Mutual Aid"}));

        checkStatusFields(site.control({"group", "status", "Fire North"}), "Fire North");
        checkStatusFields(site.control({"regroup", "status", "Search"}), "Search");

        const QJsonArray rows = site.control({"audit", "list", "--limit", "1"}).toArray();
        QCOMPARE(rows.size(), 1);
        QVERIFY(isIsoTime(rows.at(0)["time"]));
        QVERIFY(!rows.at(0)["operator"].toString().isEmpty());
        QCOMPARE(rows.at(0)["action"], "regroup.create");
        QCOMPARE(rows.at(0)["target"], "Search");

        const QJsonValue enrolled = site.control({"user", "enrol", "Engine 1", "--out", site.path("radios")});
        QCOMPARE(enrolled["files"], QJsonArray{site.path("radios/engine1-2.radio")});
        const QFileInfo file(site.path("radios/engine1-2.radio"));
        QVERIFY(file.size() > 0 && !file.permission(QFile::ReadGroup) && !file.permission(QFile::ReadOther));
    }

    void usersGroupsAndRegroupsAreMadeChangedAndDeleted()
    {
        const RunningSite site;
        site.control({"group", "create", "--service", "mcvideo", "Drones", "--service", "mcdata"});
        site.control({"user", "add", "drone1", "--name", "Drone 1", "--groups", "Drones", "Mutual Aid"});
        site.control({"user", "change", "Drone 1", "--name", "Kite", "--may-regroup", "yes", "--mcvideo-id", "kite"});
        site.control({"group", "change", "Drones", "--name", "Air"});
        site.control({"group", "add", "Air", "Engine 1", "Engine 2"});
        site.control({"group", "remove", "Air", "Engine 1"});

        const QJsonValue kite = site.control({"user", "show", "sip:drone1@example.org"});
        QCOMPARE(kite["name"], "Kite");
        QCOMPARE(kite["may_regroup"], true);
        QCOMPARE(kite["mcvideo_id"], "sip:kite@example.org");
        QCOMPARE(site.control({"group", "status", "Air"})["services"], QJsonArray({"mcvideo", "mcdata"}));
        QCOMPARE(site.statesIn("group", "Air").keys(), QStringList({"drone1", "engine2"}));

        site.control({"regroup", "create", "Flood", "--groups", "Police", "EMS Central", "--keying", "inherited"});
        site.control({"regroup", "add", "Flood", "Fire North", "Kite"});
        site.control({"regroup", "remove", "Flood", "--groups", "Police"});
        QCOMPARE(site.statesIn("regroup", "Flood").keys(), QStringList({"drone1", "engine1", "engine2", "medic4"}));
        QCOMPARE(site.control({"regroup", "list"})[0]["regroup"]["keying"], "inherited");

        site.control({"regroup", "end", "Flood"});
        site.control({"user", "delete", "Kite"});
        site.control({"group", "delete", "Air"});
        QCOMPARE(site.control({"regroup", "list"}), QJsonArray());
        QCOMPARE(site.control({"user", "list"}).toArray().size(), 4);
        QCOMPARE(site.control({"group", "list"}).toArray().size(), 4);
    }

    void aColumnThatIsNotImportedIsNamed()
    {
        const RunningSite site;
        const QString roster = writeTestFile(site.path("port.csv"), "id,Berth,name,groups\ntug1,7,Tug 1,Port\n");

        const Finished run = site.tryControl({"import", roster});

        QCOMPARE(run.err, "Warning: The column \"Berth\" is not imported.\n");
        QCOMPARE(site.statesIn("group", "Port").keys(), QStringList("tug1"));
    }

    void aRosterIsReadAsToldAndExportedAgain()
    {
        const RunningSite site;
        const QString roster = writeTestFile(site.path("fire.csv"), "Hull;Fire North\nengine1;x\n");
        QVERIFY_REFUSED(1, "No column is known", site.tryControl({"import", roster}));
        QVERIFY_REFUSED(2, "COLUMN=FIELD", site.tryControl({"import", roster, "--column", "Hull"}));

        const QJsonValue report = site.control({"import", roster, "--column", "hull=id", "--remove-members"});

        QCOMPARE(report["reading"]["columns"][1]["field"], "mark");
        QCOMPARE(entryWith(report["changes"], "action", "leave")["id"], "sip:engine2@example.org");
        QCOMPARE(site.statesIn("group", "Fire North").keys(), QStringList("engine1"));
        QCOMPARE(site.control({"export", "--out", site.path("all.csv")})["user_count"], 4);
        QCOMPARE(site.control({"import", site.path("all.csv"), "--remove-members", "--remove-users"})["changed"],
                 false);
    }

    void aDryRunSaysWhatWouldHappenAndChangesNothing()
    {
        const RunningSite site;
        const QJsonArray before = site.everything();

        const Finished preview = site.tryControl({"regroup", "create", "Search", "--users", "Medic 4", "--dry-run"});
        site.control({"group", "revoke", "Police", "--dry-run"});
        site.control({"user", "enrol", "Engine 1", "--out", site.path("spare"), "--dry-run"});

        QCOMPARE(preview.status, 0);
        QVERIFY2(preview.out.contains(QRegularExpression("Medic 4 .* pending .* offline")), qPrintable(preview.out));
        QVERIFY(!QFileInfo::exists(site.path("spare")));
        QCOMPARE(site.everything(), before);
    }

    void aPassphraseFileMayComeFromNotepadAndOptionsMayComeLast()
    {
        const RunningSite site;
        const QString file =
            writeTestFile(site.path("secret.txt"), QByteArray("\xef\xbb\xbf") + RunningSite::passphrase + "\r\n");

        const Finished run = runToEnd(
            "musterctl", {"site", "status", "--site", site.folder(), "--passphrase-file", file, "--json"}, "not this");

        QCOMPARE(run.err, "");
        QCOMPARE(run.json()["domain"], "example.org");
    }

    void aChangedAuditRowFailsVerification()
    {
        const RunningSite site;
        QCOMPARE(site.tryControl({"audit", "verify"}).status, 0);
        {
            QSqlDatabase database = QSqlDatabase::addDatabase("QSQLITE", "site");
            database.setDatabaseName(site.folder() + "/site.db");
            QVERIFY(database.open());
            QVERIFY(QSqlQuery(database).exec("UPDATE audit SET target = 'Police' WHERE number = 2"));
        }
        QSqlDatabase::removeDatabase("site");

        QVERIFY_REFUSED(1, "broken", site.tryControl({"audit", "verify"}));
        const Finished run = site.tryControl({"audit", "verify", "--json"});
        QCOMPARE(run.status, 1);
        QCOMPARE(run.json()["intact"], false);
    }
};

MUSTER_TEST(CommandsTest)

} // namespace muster::tests

#include "commands_test.moc"
