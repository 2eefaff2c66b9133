#include "api/client/blocking.h"
#include "api/https/sign_in_client.h"
#include "api/requests/group_requests.h"
#include "api/requests/node_requests.h"
#include "api/requests/site_requests.h"
#include "platform/files.h"
#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"
#include "tests/system/running_site.h"

#include <csignal>

namespace muster::tests {
namespace {

constexpr int fleetSize = 40;
constexpr const char* consolePassword = "seven green lanterns";

/// A console's line to the site: it watches, and fetches a group's states at each change.
class WatchingConsole : public QObject {
public:
    WatchingConsole(const QJsonValue& node, const QString& name)
        : m_signIn({node["url"].toString(), node["ca_file"].toString(), name}, asBytes(consolePassword)),
          m_client(m_signIn.connect())
    {
        connect(m_client.get(), &api::Client::changed, this, [this] {
            m_client->request(api::GroupStatusRequest{"Fleet"}, this, [this](const Outcome<api::GroupStatus>& reply) {
                shown = reply.ok() ? reply.value() : api::GroupStatus();
            });
        });
        m_client->watch();
    }

    api::Client& client() const { return *m_client; }
    int confirmedOn(int ordinal) const
    {
        return shown.key && shown.key->ordinal == ordinal ? shown.tally[HoldingState::Confirmed] : 0;
    }

    api::GroupStatus shown;

private:
    api::SignInClient m_signIn;
    std::unique_ptr<api::Client> m_client;
};

} // namespace

class ControlRoomTest : public QObject {
    Q_OBJECT

    TestPostgres m_postgres;

private slots:
    void rotationSurvivesTheDeathOfANodeAndARestartOfTheDatabase()
    {
        RunningSite site;
        const QString url = m_postgres.makeDatabase();
        QByteArray roster = "id,name,groups\n";
        for (int unit = 0; unit < fleetSize; ++unit) {
            roster += QString("unit%1,Unit %1,Fleet\n").arg(unit).toUtf8();
        }
        site.control({"import", writeTestFile(site.path("fleet.csv"), roster)});
        for (const char* name : {"dana", "eli"}) {
            site.control({"operator", "add", name, "--role", "key-officer", "--new-password-file",
                          writeTestFile(site.path("password"), consolePassword)});
        }
        const QJsonValue first = site.control({"site", "move", "--database", url});
        const QStringList atSecond{"--site", site.path("second")};
        const QJsonValue second =
            runToEnd("musterctl",
                     atSecond + QStringList{"--json", "site", "join", "--database", url} + claimedPortFlags(),
                     RunningSite::passphrase)
                .json();
        site.serve();
        ChildProcess secondNode("musterd", atSecond, RunningSite::passphrase);
        QVERIFY(secondNode.awaitMessage().startsWith("Serving"));
        site.control({"user", "enrol", "--all", "--out", site.path("fleet")});
        const ChildProcess fleet("muster-radio", {"run", site.path("fleet")});
        WatchingConsole dana(first, "dana");
        WatchingConsole eli(second, "eli");
        QTRY_COMPARE_WITH_TIMEOUT(dana.confirmedOn(1), fleetSize, processPatienceMs);
        for (const api::NodeView& node : api::call(eli.client(), api::NodeList{})) {
            QCOMPARE(node.radiosOnline, fleetSize / 2);
        }

        // The radios are held still, so that the rotation is sure to be under way when the node dies.
        fleet.sendSignal(SIGSTOP);
        api::call(dana.client(), api::GroupRotate{"Fleet"});
        QTRY_COMPARE_WITH_TIMEOUT(eli.shown.tally[HoldingState::Sent], fleetSize, processPatienceMs);
        site.daemon().sendSignal(SIGKILL);
        fleet.sendSignal(SIGCONT);
        m_postgres.crash();
        QVERIFY_FAILS(DatabaseAway, api::call(dana.client(), api::GroupRotate{"Fleet"}));
        QCOMPARE(fetched(second, "/health"), R"(503 {"status":"database_away","problems":["database_away"]})");
        m_postgres.start();

        QTRY_COMPARE_WITH_TIMEOUT(dana.confirmedOn(2), fleetSize, processPatienceMs);
        QTRY_COMPARE_WITH_TIMEOUT(eli.confirmedOn(2), fleetSize, processPatienceMs);
        for (int unit = 0; unit < fleetSize; ++unit) {
            const QJsonValue radio =
                runToEnd("muster-radio", {"show", site.path("fleet/unit%1.radio").arg(unit), "--json"}).json();
            QCOMPARE(entryWith(radio["group_keys"], "key_id", dana.shown.key->id)["state"], "active");
        }
        QVERIFY(api::call(dana.client(), api::AuditVerify{}).intact);
        QTRY_VERIFY_WITH_TIMEOUT(fetched(second, "/metrics").contains("\nmuster_nodes_running 1\n"), processPatienceMs);
        QCOMPARE(fetched(second, "/health"), R"(200 {"status":"ok","problems":["node_stopped"]})");
        const QString log = secondNode.stop().err;
        QVERIFY2(log.contains("The database is away") && log.contains("The database is back") &&
                     log.contains("is gone"),
                 qPrintable(log));
    }

    void siteMovesToPostgresWholeAndItsRadiosGoOn()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"engine1"});
        site.controlAndWait({"regroup", "create", "Harbour", "--users", "engine1", "medic4"});
        const QStringList move{"site", "move", "--database", m_postgres.makeDatabase()};
        QVERIFY_REFUSED(1, "Stop the console or musterd", site.tryControl(move));
        site.stopServing();
        const QJsonArray before = site.everything();
        QVERIFY_REFUSED(1, "Cannot connect to the database",
                        site.tryControl({"site", "move", "--database",
                                         "postgresql://me:hunter2@/none?host=" + site.path("nowhere")}));

        site.control(move);

        QJsonArray after = site.everything();
        QJsonArray audit = after.last().toArray();
        QCOMPARE(audit.takeAt(audit.size() - 1)["action"], "site.move");
        after.replace(after.size() - 1, audit);
        QCOMPARE(after, before);
        QVERIFY(!QFile::exists(site.folder() + "/site.db"));
        QVERIFY_REFUSED(1, "already", site.tryControl(move));
        site.serve();
        site.awaitRadios();
        site.controlAndWait({"regroup", "reseed", "Harbour"});
        QCOMPARE(site.statesIn("regroup", "Harbour")["engine1"], "confirmed");
        QCOMPARE(site.control({"audit", "verify"})["intact"], true);
    }

    void daemonTakesASystemdCredentialAndLogsForTheJournalAndIsMonitored()
    {
        RunningSite site;
        writeTestFile(site.path("passphrase"), RunningSite::passphrase);
        qputenv("CREDENTIALS_DIRECTORY", site.path({}).toUtf8());
        qputenv("JOURNAL_STREAM", "1:1");
        ChildProcess daemon("musterd", {"--site", site.folder()});
        qunsetenv("CREDENTIALS_DIRECTORY");
        qunsetenv("JOURNAL_STREAM");
        QVERIFY(daemon.awaitMessage().startsWith("Serving"));
        site.switchOn({"engine1"});
        site.controlAndWait({"group", "rotate", "Fire North"});
        const QJsonValue status = site.control({"site", "status"});

        QCOMPARE(fetched(status, "/health"), R"(200 {"status":"ok","problems":[]})");
        const QString metrics = fetched(status, "/metrics");
        QVERIFY2(metrics.contains("\n# TYPE muster_radios_online gauge\nmuster_radios_online 1\n") &&
                     !metrics.contains("engine1"),
                 qPrintable(metrics));
        site.control({"site", "metrics-token", "--out", site.path("token")});
        const QString token = QString::fromUtf8(asText(platform::readFile(site.path("token"), 100)));
        QVERIFY(fetched(status, "/metrics", {"--oauth2-bearer", token}).startsWith("200"));
        QCOMPARE(site.control({"site", "metrics-token", "--out", site.path("token")})["changed"], true);
        QVERIFY(fetched(status, "/metrics", {"--oauth2-bearer", token}).startsWith("401"));

        const QString log = daemon.stop().err;
        QVERIFY2(log.contains("\n<6>{\"action\":\"group.rotate\",") && !log.contains(token) &&
                     !log.contains(RunningSite::passphrase),
                 qPrintable(log));
        QVERIFY(!log.contains(site.radio("engine1")["group_keys"][0]["key"].toString()));
    }

    void scriptConfirmsOnlyThePreviewThatItHasSeen()
    {
        const RunningSite site;
        const QString basis = site.control({"group", "rotate", "Police", "--dry-run"})["basis"].toString();
        QVERIFY_PRINTS("Police", site.tryControl({"group", "rotate", "Police", "--basis", basis}));
        QVERIFY_REFUSED(1, "changed since the preview",
                        site.tryControl({"group", "rotate", "Police", "--basis", basis}));
    }

    void importHoldsToItsPreviewToo()
    {
        const RunningSite site;
        const QString roster = writeTestFile(site.path("more.csv"), "id,groups\npatrol7,Police\n");
        const QString basis = site.control({"import", roster, "--remove-members", "--dry-run"})["basis"].toString();
        site.control({"group", "add", "Police", "medic4"});
        QVERIFY_REFUSED(1, "changed since the preview",
                        site.tryControl({"import", roster, "--remove-members", "--basis", basis}));
    }

    void manualHasTheRoutesOfTheTable()
    {
        QCOMPARE(runToEnd("musterctl", {"routes"}).out,
                 QString::fromUtf8(asText(platform::readFile(MUSTER_DOCS_DIR "/routes.md", 1 << 20))));
    }
};

MUSTER_TEST(ControlRoomTest)

} // namespace muster::tests

#include "control_room_test.moc"
