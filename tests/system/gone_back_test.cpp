#include "api/client/blocking.h"
#include "api/https/sign_in_client.h"
#include "api/requests/site_requests.h"
#include "api/requests/user_requests.h"
#include "platform/files.h"
#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"
#include "tests/system/running_site.h"

#include <QDir>
#include <QJsonDocument>

namespace muster::tests {

/// A site that forgets the lock-out of Engine 1, whose radio is off.
class GoneBackTest : public QObject {
    Q_OBJECT

    std::optional<RunningSite> m_site;

    void keepFolder() const { QCOMPARE(QProcess::execute("cp", {"-a", m_site->folder(), m_site->path("older")}), 0); }

    void putFolderBack() const
    {
        QVERIFY(QDir(m_site->folder()).removeRecursively() && QDir().rename(m_site->path("older"), m_site->folder()));
    }

    /// As a snapshot of the whole machine would.
    static void forgetEvidence() { QVERIFY(QDir(platform::stateFolder()).removeRecursively()); }

    QJsonValue storedState() const
    {
        const Bytes state = platform::readFile(m_site->radioFile("engine2") + ".state", 1 << 20);
        return QJsonDocument::fromJson(QByteArrayView(state).toByteArray()).object();
    }

    void awaitEngine2() const
    {
        QVERIFY(QTest::qWaitFor([this] { return m_site->statesIn("group", "Fire North")["engine2"] == "confirmed"; },
                                processPatienceMs));
    }

    void expectHoldOnTheWordOf(const QString& witness) const
    {
        QVERIFY(QTest::qWaitFor([this] { return m_site->isOnHold(); }, processPatienceMs));
        const QString detail =
            entryWith(m_site->control({"audit", "list"}), "action", "site.hold")["detail"].toString();
        QVERIFY2(detail.contains("gone back in time: " + witness), qPrintable(detail));
        QVERIFY(!m_site->control({"site", "status"})["problems"].toArray().isEmpty());
    }

    /// Without the standby, which lags if it is not synchronous.
    void lockOutAndFailOver(TestPostgres::Standby kind)
    {
        TestPostgres primary;
        const QString url = primary.makeDatabase();
        TestPostgres standby(primary, kind);
        m_site->control({"site", "move", "--database", standby.addedTo(url)});
        m_site->serve();
        primary.awaitStandby();
        if (kind == TestPostgres::Standby::Asynchronous) {
            standby.crash();
        }
        m_site->control({"user", "lock-out", "engine1"});
        primary.crash();
        if (kind == TestPostgres::Standby::Asynchronous) {
            standby.start();
        }
        standby.promote();
        QVERIFY(
            QTest::qWaitFor([this] { return m_site->tryControl({"user", "list"}).status == 0; }, processPatienceMs));

        if (kind == TestPostgres::Standby::Asynchronous) {
            expectHoldOnTheWordOf("one of its nodes");
        } else {
            QVERIFY(!m_site->isOnHold());
            QCOMPARE(m_site->statesIn("group", "Fire North")["engine1"], "rejected");
            m_site->control({"group", "rotate", "Fire North"});
        }
        QVERIFY(m_site->control({"audit", "verify"})["intact"].toBool());
    }

private slots:
    void init() { m_site.emplace(); }
    void cleanup() { m_site.reset(); }

    void anOldFolderIsFoundOutByItsMachineEvenPastANewPassphrase()
    {
        keepFolder();
        m_site->control({"user", "lock-out", "engine1"});
        m_site->changePassphraseTo("lantern gravel orchid tide");
        putFolderBack();
        m_site->usePassphrase(RunningSite::passphrase);

        expectHoldOnTheWordOf("this machine");
        QVERIFY_REFUSED(1, "on hold",
                        m_site->tryControl({"group", "export-keys", "Police", "--out", m_site->path("k")}));
    }

    void aSnapshotIsFoundOutByARadioThoughItHasGoneOnMeanwhile()
    {
        keepFolder();
        m_site->serve();
        m_site->switchOn({"engine2"});
        awaitEngine2();
        const QJsonValue before = storedState()["evidence"];
        m_site->control({"user", "lock-out", "engine1"});
        QVERIFY(QTest::qWaitFor([&] { return storedState()["evidence"] != before; }, processPatienceMs));
        m_site->switchOff("engine2");
        m_site->stopServing();
        putFolderBack();
        forgetEvidence();
        m_site->serve();
        for (int round = 0; round < 4; ++round) {
            m_site->control({"group", "rotate", "Police"});
        }
        QVERIFY(!m_site->isOnHold());

        const ChildProcess radio("muster-radio", {"run", m_site->radioFile("engine2")});
        expectHoldOnTheWordOf("a radio at 127.0.0.1");

        // The radio still has that evidence when it comes back.
        m_site->control({"user", "lock-out", "engine1"});
        m_site->control({"site", "release", "--radios", "keep"});
        awaitEngine2();
        QVERIFY(!m_site->isOnHold());
    }

    void aSnapshotIsFoundOutByAConsole()
    {
        constexpr const char* password = "lantern gravel orchid tide";
        m_site->control({"operator", "add", "ada", "--role", "administrator", "--new-password-file",
                         writeTestFile(m_site->path("password"), password)});
        keepFolder();
        m_site->serve();
        const QJsonValue status = m_site->control({"site", "status"});
        const api::SignInClient signIn({status["url"].toString(), status["ca_file"].toString(), "ada"},
                                       asBytes(password));
        api::call(*signIn.connect(), api::UserLockOut{"engine1"});
        m_site->stopServing();
        putFolderBack();
        forgetEvidence();
        m_site->serve();

        QVERIFY_FAILS(Unauthenticated, api::call(*signIn.connect(), api::SiteStatus{}));
        expectHoldOnTheWordOf("a console at 127.0.0.1");
    }

    void aRadioThatLiesChangesNothing()
    {
        m_site->serve();
        m_site->switchOn({"engine2"});
        awaitEngine2();
        m_site->switchOff("engine2");
        QJsonObject json = storedState().toObject();
        QString evidence = json["evidence"].toString();
        QVERIFY(evidence.size() > 64);
        json["evidence"] = evidence.replace(24, 1, u'7'); // A far later row.
        writeTestFile(m_site->radioFile("engine2") + ".state", QJsonDocument(json).toJson());

        m_site->switchOn({"engine2"});
        QVERIFY(!m_site->isOnHold());
    }

    void aSynchronousStandbyTakesOverWithNothingLost() { lockOutAndFailOver(TestPostgres::Standby::Synchronous); }
    void aLaggingStandbyThatTakesOverIsFoundOut() { lockOutAndFailOver(TestPostgres::Standby::Asynchronous); }
};

MUSTER_TEST(GoneBackTest)

} // namespace muster::tests

#include "gone_back_test.moc"
