#include "api/https/sign_in_client.h"
#include "api/requests/alarm_requests.h"
#include "api/requests/key_requests.h"
#include "api/requests/node_requests.h"
#include "api/requests/operator_requests.h"
#include "api/requests/roll_requests.h"
#include "api/requests/settings_requests.h"
#include "platform/files.h"
#include "store/database.h"
#include "store/sharing.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"

namespace muster::tests {
namespace {

/// `TestSite` is the first node. Its radios are connected to that one.
class TwoNodes : public TestSite {
public:
    TwoNodes(const QString& url, const QStringList& users) : TestSite(users, 1, domain, url), databaseUrl(url)
    {
        site::joinSite(otherFolder(), {.sipPort = 0, .httpsPort = 0, .databaseUrl = url}, passphrase(),
                       {clock(), random()});
        startOther();
    }

    QString otherFolder() const { return folder() + "-other"; }
    void startOther()
    {
        m_other.emplace(otherFolder(), passphrase(), site::Serve::Yes, site::SiteEnvironment{clock(), random()});
    }
    void stopOther() { m_other.reset(); }

    template <typename Request>
    typename Request::Reply askOther(const Request& request)
    {
        return api::call(*m_other->connect("other"), request);
    }

    /// Leaves the radios with the second node, and the first running.
    void moveRadiosToOther()
    {
        waitUntil("the radios know both nodes", [this] {
            return std::ranges::all_of(fleet().status(), [this](const auto& status) {
                return fleet().stateOf(status.path).nodes.size() == 2;
            });
        });
        stop();
        waitUntil("the radios have moved", [this] {
            const api::SiteStatusView status = askOther(api::SiteStatus{});
            return status.radiosOnline == status.radiosEnrolled && fleet().onlineCount() == status.radiosEnrolled;
        });
        start();
        settle();
    }

    QString databaseUrl;

private:
    std::optional<site::HostedSite> m_other;
};

} // namespace

class NodesTest : public QObject {
    Q_OBJECT

    TestPostgres m_postgres;

private slots:
    void rollOnOneNodeIsFollowedByTheOther()
    {
        TwoNodes site(m_postgres.makeDatabase(), {"engine1", "medic4"});
        const radio::RadioState before = site.radio("engine1");
        QCOMPARE(site.askOther(api::SiteRollKms{.tokenKey = true, .tlsAuthority = true}).radiosReconnecting, 2);
        waitUntil("the radios are back", [&] { return site.ask(api::SiteStatus{}).radiosOnline == 2; });
        site.moveRadiosToOther();
        site.order(api::GroupRotate{TestSite::everyone});

        QCOMPARE(site.hear("medic4", site.talk("engine1", TestSite::everyone)), "mayday");
        QVERIFY(site.radio("engine1").kms != before.kms);
        for (const QString& folder : {site.folder(), site.otherFolder()}) {
            const Bytes published = platform::readFile(folder + "/ca.pem", 1 << 16);
            QCOMPARE(std::string(asText(published)), site.radio("engine1").authority);
        }
    }

    void identityOfADatabaseIsItsOwnAndNeedsNoPrivilege()
    {
        store::Database one(m_postgres.makeDatabase(), store::Database::Mode::Open);
        const store::Database other(m_postgres.makeDatabase(), store::Database::Mode::Open);
        const QString identity = one.sharing()->identity();
        QVERIFY(identity != other.sharing()->identity());
        one.run("CREATE ROLE unprivileged");
        one.run("SET ROLE unprivileged");
        QCOMPARE(one.sharing()->identity(), identity);
    }

    void twinOfARadioOnAnotherNodeRaisesAnAlarmAndAMoveDoesNot()
    {
        TwoNodes site(m_postgres.makeDatabase(), {"engine1"});
        site.moveRadiosToOther();
        QVERIFY(site.ask(api::AlarmList{}).isEmpty());
        // The twin has no state, so it starts with the first node, which the enrolment file names.
        const QString file = site.fleet().status().front().path;
        QVERIFY(QFile::copy(file, file + "-twin") && QFile::copy(file + ".device", file + "-twin.device"));

        site.fleet().add({file + "-twin"});

        waitUntil("there is an alarm", [&] { return !site.ask(api::AlarmList{}).isEmpty(); });
        QCOMPARE(site.askOther(api::AlarmList{}).first().source, "on the node " + site.ask(api::SiteStatus{}).url);
    }

    void changeOnOneNodeReachesTheRadiosOfTheOther()
    {
        TwoNodes site(m_postgres.makeDatabase(), {"engine1", "medic4"});
        site.moveRadiosToOther();
        for (const api::NodeView& node : site.ask(api::NodeList{})) {
            QVERIFY(node.running);
            QCOMPARE(node.radiosOnline, node.answering ? 0 : 2);
        }

        site.order(api::GroupRotate{TestSite::everyone});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "medic4"}});

        QCOMPARE(site.stateOf("medic4", "Harbour"), "confirmed");
        QCOMPARE(site.hear("medic4", site.talk("engine1", "Harbour")), "mayday");
        QCOMPARE(site.askOther(api::GroupStatusRequest{TestSite::everyone}).key->id,
                 site.keyHeldBy("engine1", TestSite::everyone));
    }

    void noNodeSendsAKeyToAMemberWhomAnotherHasLockedOut()
    {
        TwoNodes site(m_postgres.makeDatabase(), {"engine1", "medic4"});
        site.moveRadiosToOther();

        // The other node is in the middle of delivering, and has answers and arrivals that it has yet to save.
        site.askOther(api::GroupRotate{TestSite::everyone});
        site.ask(api::UserLockOut{"medic4"});
        site.askOther(api::GroupRotate{TestSite::everyone});
        waitUntil("the lost radio is turned away", [&] {
            const std::optional<Error> failure = site.fleet().status().at(1).failure;
            return failure && failure->code() == ErrorCode::Unauthenticated;
        });
        site.switchOff("medic4");

        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "confirmed");
        for (const radio::RadioState lost = site.radio("medic4"); const radio::GroupKey& key : lost.groupKeys) {
            QCOMPARE(site.ask(api::KeyShow{keyIdText(key.id.value())}).state, KeyState::Revoked);
        }
        site.stop();
        site.start();
        QCOMPARE(site.ask(api::SiteStatus{}).radiosEnrolled, 1);
    }

    void scheduledWorkHappensOnceAndTheAuditChainStaysOne()
    {
        TwoNodes site(m_postgres.makeDatabase(), {});
        for (int round = 0; round < 10; ++round) {
            site.client().request(api::GroupCreate{.name = QString("Here %1").arg(round)}, this,
                                  [](const auto& /*reply*/) {});
            site.askOther(api::GroupCreate{.name = QString("There %1").arg(round)});
        }
        QCOMPARE(site.ask(api::GroupList{}).size(), 21);

        site.clock().advance(std::chrono::days(40));

        QCOMPARE(site.askOther(api::GroupStatusRequest{"Here 3"}).key->ordinal, 2);
        QCOMPARE(site.keyOf("Here 3"), site.askOther(api::GroupStatusRequest{"Here 3"}).key->id);
        QCOMPARE(site.ask(api::AuditList{.group = "Here 3"}).size(), 2);
        QVERIFY(site.askOther(api::AuditVerify{}).intact);
    }

    void signInHoldsAtEveryNodeAndEndsAtEveryNode()
    {
        TwoNodes site(m_postgres.makeDatabase(), {});
        const char* password = "seven green lanterns";
        site.ask(api::OperatorAdd{"dana", Role::KeyOfficer, {{api::newPasswordFile, asBytes(password)}}});
        const api::SiteStatusView other = site.askOther(api::SiteStatus{});
        const api::SignInClient dana({other.url, other.caFile, "dana"}, asBytes(password));
        const auto console = dana.connect();

        site.stopOther();
        QVERIFY(api::call(*console, api::GroupCreate{.name = "Fire"}).changed);

        site.startOther();
        site.askOther(api::OperatorChange{.name = "dana", .disabled = true});
        QVERIFY_FAILS(Unauthenticated, api::call(*console, api::GroupList{}));
    }

    void changesAreRefusedWhileTheDatabaseIsAwayAndTheNodesComeBackByThemselves()
    {
        TwoNodes site(m_postgres.makeDatabase(), {"engine1"});
        m_postgres.crash();

        const auto refused = attempt([&] { return site.ask(api::GroupRotate{TestSite::everyone}); });
        const QString keyStates = failureOf([&] { site.status(TestSite::everyone); });
        const bool saysSo = site.ask(api::SiteStatus{}).databaseAway;
        m_postgres.start();

        QVERIFY_FAILS(DatabaseAway, refused.value());
        QCOMPARE(keyStates, "database_away");
        QVERIFY(saysSo);
        waitUntil("both are back", [&] {
            return !site.ask(api::SiteStatus{}).databaseAway && !site.askOther(api::SiteStatus{}).databaseAway;
        });
        site.askOther(api::GroupRotate{TestSite::everyone});
        site.settle();
        QCOMPARE(site.status(TestSite::everyone).key->ordinal, 2);
        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "confirmed");
    }

    void changeIsRefusedWhileAFrozenNodeHasTheTurnAndMadeOnceThatIsGone()
    {
        const QString url = m_postgres.makeDatabase();
        TestSite site({}, 1, TestSite::domain, url);
        std::optional<store::Database> frozen(std::in_place, url, store::Database::Mode::Open);
        frozen->sharing()->takeWriteLock();
        frozen->run("SELECT 1");

        QVERIFY_FAILS(TimedOut, site.ask(api::UserCreate{.id = "engine1"}));
        frozen.reset();
        site.ask(api::UserCreate{.id = "medic4"});
        QCOMPARE(site.ask(api::UserList{}).size(), 1);
    }

    void workThatFallsDueWhileTheStandbyIsAwayStopsNoQueryAndIsDoneOnceItIsBack()
    {
        TestPostgres primary;
        TestSite site({}, 1, TestSite::domain, primary.makeDatabase());
        TestPostgres standby(primary, TestPostgres::Standby::Synchronous);
        standby.crash();
        primary.awaitNoStandby();

        site.clock().advance(std::chrono::days(40));

        QVERIFY_FAILS(StandbyAway, site.ask(api::UserCreate{.id = "engine1"}));
        QCOMPARE(site.status(TestSite::everyone).key->ordinal, 1);
        standby.start();
        waitUntil("the key is rotated", [&] { return site.status(TestSite::everyone).key->ordinal == 2; });
    }

    void commitWithNoAnswerSaysThatItMayHaveBeenMade()
    {
        store::Database database(m_postgres.makeDatabase(), store::Database::Mode::Open);
        const auto outcome = attempt([&] {
            database.transact([&] {
                database.run("CREATE TABLE marks (mark INTEGER)");
                m_postgres.crash();
            });
        });
        m_postgres.start();

        QVERIFY_FAILS(DatabaseAway, outcome.value());
        QVERIFY(outcome.error().hint().starts_with(uncertainOutcome));
    }

    void nodeThatHasLostItsPlaceReadsTheSiteAnew()
    {
        TwoNodes site(m_postgres.makeDatabase(), {"engine1"});
        store::Database database(site.databaseUrl, store::Database::Mode::Open);
        const QString name = site.ask(api::UserList{}).at(0).name;
        const auto renameAndEmptyLog = [&database](const QString& to) {
            database.transact([&] {
                database.run("UPDATE users SET name = ?", {to});
                database.run("DELETE FROM feed");
            });
        };
        renameAndEmptyLog("Engine One");
        QVERIFY_FAILS(Altered, site.ask(api::UserList{}));
        QCOMPARE(site.ask(api::SiteStatus{}).problems.at(0).code, "altered");

        renameAndEmptyLog(name);
        QCOMPARE(site.ask(api::UserList{}).at(0).name, name);
        site.askOther(api::GroupRotate{TestSite::everyone});
        waitUntil("the radio has the new key",
                  [&] { return site.stateOf("engine1", TestSite::everyone) == "confirmed"; });
        QCOMPARE(site.keyHeldBy("engine1", TestSite::everyone), site.keyOf(TestSite::everyone));
    }

    void newPassphraseReachesTheOtherNodesAndOnlyAStoppedNodeIsForgotten()
    {
        TwoNodes site(m_postgres.makeDatabase(), {"engine1"});
        const crypto::SecretBytes later(asBytes("a later passphrase"));
        site.ask(api::SitePassphrase::changing(TestSite::passphrase().reveal(), later.reveal()));
        waitUntil("the other folder takes it",
                  [&] { return failureOf([&] { site::checkPassphrase(site.otherFolder(), later); }) == "no error"; });

        const QString url = site.askOther(api::SiteStatus{}).url;
        QVERIFY_FAILS(Conflict, site.ask(api::NodeRemove{url}));
        site.stopOther();
        site.ask(api::NodeRemove{url});
        waitUntil("the radio knows", [&] { return site.radio("engine1").nodes.size() == 1; });
    }

    void databaseThatHoldsASiteTakesNoOther()
    {
        const QString url = m_postgres.makeDatabase();
        TestSite site({}, 1, TestSite::domain, url);
        const QString folder = site.folder() + "-second";
        const site::SiteEnvironment environment{site.clock(), site.random()};
        const auto at = [](const QString& database) {
            return site::NewSite{.domain = "example.net", .sipPort = 0, .httpsPort = 0, .databaseUrl = database};
        };

        QVERIFY_FAILS(AlreadyExists, site::createSite(folder, at(url), TestSite::passphrase(), environment));
        QVERIFY_FAILS(InvalidValue,
                      site::createSite(folder, at("mysql://db/muster"), TestSite::passphrase(), environment));
        QVERIFY_FAILS(InvalidValue, site::createSite(folder, at("postgresql://muster:ab/cd@localhost/muster"),
                                                     TestSite::passphrase(), environment));
        QVERIFY_FAILS(WrongPassphrase,
                      site::joinSite(folder, at(url), crypto::SecretBytes(asBytes("wrong")), environment));
        QVERIFY_FAILS(Storage,
                      site::joinSite(folder, at(m_postgres.makeDatabase()), TestSite::passphrase(), environment));
        QVERIFY(!QFileInfo::exists(folder));
    }
};

MUSTER_TEST(NodesTest)

} // namespace muster::tests

#include <QFileInfo>

#include "nodes_test.moc"
