#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/regroup_requests.h"
#include "api/requests/roll_requests.h"
#include "api/requests/roster_requests.h"
#include "api/requests/settings_requests.h"
#include "api/requests/site_requests.h"
#include "api/requests/user_requests.h"
#include "radio/fleet.h"
#include "site/site_folder.h"
#include "store/database.h"
#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QThread>

#include <csignal>
#include <random>

namespace muster::tests {
namespace {

constexpr int importedAtOnce = 60;

/// A real `musterd` that is killed at seeded moments, with real radios that outlive it.
class CrashingSite : public RunningSite {
public:
    CrashingSite()
    {
        serveAndConnect();
        m_fleet.add({path("radios")});
    }

    void serveAndConnect()
    {
        usePassphrase(presentPassphrase);
        serve();
        m_client = std::make_unique<api::HttpsClient>(
            *site::findServingProcess(folder(), crypto::SecretBytes(asBytes(presentPassphrase.toStdString()))));
    }

    /// How long a new passphrase takes, nearly all of which comes before its transaction.
    std::chrono::microseconds timeOfPreview(const api::SitePassphrase& request) const
    {
        const auto start = std::chrono::steady_clock::now();
        api::call(*m_client, request, true);
        return std::chrono::duration_cast<std::chrono::microseconds>(std::chrono::steady_clock::now() - start);
    }

    template <typename Request>
    typename Request::Reply ask(const Request& request) const
    {
        return api::call(*m_client, request);
    }

    /// Kills the site that long after the request has left, and starts it again. Says whether the change was made.
    template <typename Request>
    bool
    crashDuring(const Request& request, std::chrono::microseconds delay, const std::function<void()>& whileDown = [] {})
    {
        const qsizetype rowsBefore = rowsOf(Request::route.name);
        bool isAcknowledged = false;
        QEventLoop loop;
        m_client->request(request, &loop, [&](const auto& reply) { isAcknowledged = reply.ok(); });
        QThread::usleep(delay.count());
        daemon().sendSignal(SIGKILL);
        daemon().finish();
        // A reply that has arrived takes two turns of the event loop to get here.
        loop.processEvents();
        loop.processEvents();
        m_client.reset();
        checkThatEveryKeyOnARadioIsOnRecord();
        whileDown();
        serveAndConnect();

        const bool isMade = rowsOf(Request::route.name) > rowsBefore;
        ++outcomes[isAcknowledged ? "acknowledged" : isMade ? "made, with no answer" : "not made"];
        QTest::qVerify(isMade || !isAcknowledged, "an acknowledged change is there", "", __FILE__, __LINE__);
        return isMade;
    }

    UserId addUserWithRadio(const QString& name)
    {
        ask(api::UserCreate{.id = name, .groups = {"Fire North", "Mutual Aid"}});
        m_fleet.add({ask(api::UserEnrol{.users = {name}}).files.at(0).saveIn(path("radios"))});
        awaitDelivery();
        return UserId::parse(name, "example.org");
    }

    void awaitDelivery() const
    {
        QVERIFY(QTest::qWaitFor([this] { return isDelivered(); }, processPatienceMs));
    }

    int ordinalOf(const QString& group) const { return ask(api::GroupStatusRequest{group}).key->ordinal; }
    radio::Fleet& fleet() { return m_fleet; }

    std::map<QString, int> outcomes;
    QString presentPassphrase = passphrase;

private:
    qsizetype rowsOf(const QString& action) const
    {
        return std::ranges::count(ask(api::AuditList{}), action, &api::AuditRow::action);
    }

    bool isDelivered() const
    {
        return std::ranges::all_of(ask(api::SiteBoard{}).groups,
                                   [this](const api::GroupSummary& group) {
                                       return group.name.startsWith("Imported") ||
                                              (group.tally[HoldingState::Confirmed] + group.lockedOutCount ==
                                                   group.memberCount &&
                                               holdKeyOf(group));
                                   }) &&
               ask(api::SiteStatus{}).radiosOnline == ask(api::SiteStatus{}).radiosEnrolled;
    }

    bool holdKeyOf(const api::GroupSummary& group) const
    {
        return std::ranges::all_of(
            ask(api::GroupStatusRequest{group.id.text()}).members, [&](const api::MemberStatus& member) {
                const radio::RadioState state = m_fleet.stateOf(member.id);
                const quint32 id = group.key->id.toUInt(nullptr, 16);
                return member.state != HoldingState::Confirmed || state.groupKey(mikey::GmkId(id)) != nullptr ||
                       state.regroupKey(mikey::RgkId(id)) != nullptr;
            });
    }

    // Before the restart, which would send the keys again and so mend the record.
    void checkThatEveryKeyOnARadioIsOnRecord() const
    {
        store::Database database(folder() + "/site.db", store::Database::Mode::Open);
        for (const radio::RadioStatus& status : m_fleet.status()) {
            const radio::RadioState state = m_fleet.stateOf(status.path);
            QList<qint64> held;
            for (const radio::GroupKey& key : state.groupKeys) {
                held += key.supersededAt ? QList<qint64>() : QList<qint64>{key.id.value()};
            }
            for (const radio::RegroupKey& key : state.regroupKeys) {
                held += key.supersededAt ? QList<qint64>() : QList<qint64>{key.id.value()};
            }
            for (const qint64 id : status.link == radio::LinkState::Off ? QList<qint64>() : held) {
                QCOMPARE(database
                             .value("SELECT COUNT(*) FROM holdings, keys, radios WHERE key_number = keys.number AND "
                                    "radio_number = radios.number AND key_id = ? AND user_id = ?",
                                    {id, status.user.text()})
                             .toInt(),
                         1);
            }
        }
    }

    SystemClock m_clock;
    crypto::SystemRandom m_random;
    radio::Fleet m_fleet{m_clock, m_random};
    std::unique_ptr<api::Client> m_client;
};

void crashDuringImport(CrashingSite& site, int round, std::chrono::microseconds delay)
{
    const QString group = QString("Imported %1").arg(round);
    api::RosterImport request;
    for (int unit = 0; unit < importedAtOnce; ++unit) {
        request.users.append({.id = QString("unit%1-%2").arg(round).arg(unit), .groups = {group}});
    }
    const qsizetype before = site.ask(api::UserList{}).size();
    const bool isMade = site.crashDuring(request, delay);
    QCOMPARE(site.ask(api::UserList{}).size(), before + (isMade ? importedAtOnce : 0));
    const auto status = attempt([&] { return site.ask(api::GroupStatusRequest{group}); });
    QCOMPARE(status.ok() && status.value().key ? status.value().members.size() : -1, isMade ? importedAtOnce : -1);
}

void crashDuringRotation(CrashingSite& site, int /*round*/, std::chrono::microseconds delay)
{
    const int before = site.ordinalOf("Mutual Aid");
    const bool isMade = site.crashDuring(api::GroupRotate{"Mutual Aid"}, delay);
    QCOMPARE(site.ordinalOf("Mutual Aid"), before + (isMade ? 1 : 0));
}

void crashDuringRegroup(CrashingSite& site, int round, std::chrono::microseconds delay)
{
    for (const api::GroupSummary& earlier : site.ask(api::RegroupList{})) {
        site.ask(api::RegroupEnd{earlier.id.text()});
    }
    const bool isMade = site.crashDuring(
        api::RegroupCreate{.name = QString("Harbour %1").arg(round), .users = {"engine1", "medic4"}}, delay);
    const QList<api::GroupSummary> regroups = site.ask(api::RegroupList{});
    QCOMPARE(regroups.size(), isMade ? 1 : 0);
    QVERIFY(!isMade || (regroups.first().key && regroups.first().memberCount == 2));
}

void crashDuringLockOut(CrashingSite& site, int round, std::chrono::microseconds delay)
{
    const UserId lost = site.addUserWithRadio(QString("lost%1").arg(round));
    const int before = site.ordinalOf("Fire North") + site.ordinalOf("Mutual Aid");
    const int radios = site.ask(api::SiteStatus{}).radiosEnrolled;
    const bool isMade = site.crashDuring(api::UserLockOut{lost.text()}, delay);
    QCOMPARE(site.ordinalOf("Fire North") + site.ordinalOf("Mutual Aid"), before + (isMade ? 2 : 0));
    QCOMPARE(site.ask(api::SiteStatus{}).radiosEnrolled, radios - (isMade ? 1 : 0));
    site.ask(api::UserLockOut{lost.text()});
    site.fleet().switchOff(lost);
}

void crashDuringRoll(CrashingSite& site, int /*round*/, std::chrono::microseconds delay)
{
    const auto kmsOfRadio = [&site] { return site.fleet().stateOf(UserId::parse("engine1", "example.org")).kms; };
    const std::optional<mikey::KmsCertificate> before = kmsOfRadio();
    const bool isMade = site.crashDuring(api::SiteRollKms{.tokenKey = true, .tlsAuthority = true}, delay);
    site.awaitDelivery();
    QCOMPARE(kmsOfRadio() != before, isMade);
}

// Exactly one of the two opens the site afterwards, and it is the new one if the change was made.
void crashDuringNewPassphrase(CrashingSite& site, int round, std::chrono::microseconds delay)
{
    const QString before = site.presentPassphrase;
    const QString after = QString("lantern gravel orchid tide %1").arg(round);
    const auto request = api::SitePassphrase::changing(asBytes(before.toStdString()), asBytes(after.toStdString()));
    const auto opensWith = [&site](const QString& passphrase) {
        site.usePassphrase(passphrase);
        return site.tryControl({"site", "status"}).status == 0;
    };
    bool opensWithOld = false;
    const bool isMade = site.crashDuring(request, site.timeOfPreview(request) + delay, [&] {
        opensWithOld = opensWith(before);
        site.presentPassphrase = opensWithOld ? before : after;
    });
    QCOMPARE(isMade, !opensWithOld);
}

// The radio exchanges its file's secret at about the time of the kill, and must get in afterwards all the same.
void crashDuringFirstUse(CrashingSite& site, int round, std::chrono::microseconds delay)
{
    const QString name = QString("new%1").arg(round);
    site.ask(api::UserCreate{.id = name, .groups = {"Mutual Aid"}});
    site.fleet().add({site.ask(api::UserEnrol{.users = {name}}).files.at(0).saveIn(site.path("radios"))});
    site.crashDuring(api::GroupRotate{"Police"}, delay);
}

} // namespace

class CrashTest : public QObject {
    Q_OBJECT

private slots:
    /// MUSTER_TEST_KILLS is how many in all, and MUSTER_TEST_SEED that of the first site.
    void siteThatIsKilledAtAnyMomentLosesNothingAndFinishesDelivery_data()
    {
        constexpr int killsOfOneSite = 28;
        const int kills =
            qEnvironmentVariableIsSet("MUSTER_TEST_KILLS") ? qEnvironmentVariableIntValue("MUSTER_TEST_KILLS") : 7;
        QTest::addColumn<int>("seed");
        QTest::addColumn<int>("kills");
        for (int seed = qEnvironmentVariableIntValue("MUSTER_TEST_SEED"), left = kills; left > 0;
             left -= killsOfOneSite) {
            QTest::addRow("%d", seed) << seed << std::min(left, killsOfOneSite);
            ++seed;
        }
    }

    void siteThatIsKilledAtAnyMomentLosesNothingAndFinishesDelivery()
    {
        constexpr std::array crashes{crashDuringImport,       crashDuringRotation, crashDuringRegroup,
                                     crashDuringLockOut,      crashDuringFirstUse, crashDuringRoll,
                                     crashDuringNewPassphrase};
        QFETCH(const int, seed);
        QFETCH(const int, kills);
        std::mt19937 engine(static_cast<unsigned>(seed));
        // From 0.1 to 100 ms, evenly by magnitude: before the commit, in it, and in the delivery that follows.
        std::uniform_real_distribution magnitude(2.0, 5.0);
        CrashingSite site;
        site.awaitDelivery();

        for (int round = 0; round < kills && !QTest::currentTestFailed(); ++round) {
            crashes[round % crashes.size()](site, round,
                                            std::chrono::microseconds(std::lround(std::pow(10, magnitude(engine)))));
            site.awaitDelivery();
            QVERIFY(site.ask(api::AuditVerify{}).intact);
            QVERIFY2(site.ask(api::SiteStatus{}).problems.isEmpty(), "no hold, and no false alarm");
        }
        for (const auto& [outcome, count] : site.outcomes) {
            qInfo() << count << outcome;
        }
    }
};

MUSTER_TEST(CrashTest)

} // namespace muster::tests

#include "crash_test.moc"
