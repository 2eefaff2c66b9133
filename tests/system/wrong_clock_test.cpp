#include "api/client/blocking.h"
#include "api/https/sign_in_client.h"
#include "api/requests/site_requests.h"
#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QSaveFile>
#include <QScopeGuard>

namespace muster::tests {

/// The site's programs read a wrong time through libfaketime. Radios have the right one.
class WrongClockTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;

    void setError(const QByteArray& offset) const
    {
        QSaveFile file(m_folder.filePath("offset"));
        QVERIFY(file.open(QFile::WriteOnly) && file.write(offset + '\n') > 0 && file.commit());
    }

    /// The processes that `start` starts follow `setError` for as long as they run.
    void onWrongClock(const QByteArray& offset, const std::function<void()>& start) const
    {
        setError(offset);
        qputenv("LD_PRELOAD", MUSTER_FAKETIME_LIBRARY);
        const auto restore = qScopeGuard([] { qunsetenv("LD_PRELOAD"); });
        start();
    }

    static QDateTime timeIn(const QJsonValue& json) { return QDateTime::fromString(json.toString(), Qt::ISODate); }

    static bool doubtsClock(const RunningSite& site)
    {
        return !entryWith(site.control({"site", "status"})["problems"], "code", "clock").isUndefined();
    }

    static void expectKeyOfToday(const RunningSite& site)
    {
        const auto isMended = [&site] {
            return timeIn(site.control({"group", "status", "Fire North"})["key"]["activates"]) <=
                       QDateTime::currentDateTimeUtc() &&
                   site.statesIn("group", "Fire North").values() == QStringList{"confirmed", "confirmed"};
        };
        QVERIFY(QTest::qWaitFor(isMended, processPatienceMs));
        QVERIFY(site.hears("engine2", "engine1", "Fire North"));
        QVERIFY(!doubtsClock(site));
    }

private slots:
    void initTestCase()
    {
        qputenv("FAKETIME_TIMESTAMP_FILE", QFile::encodeName(m_folder.filePath("offset")));
        qputenv("FAKETIME_NO_CACHE", "1");
        qputenv("FAKETIME_DONT_FAKE_MONOTONIC", "1");
        qputenv("FAKETIME_FORCE_MONOTONIC_FIX", "0");
        qputenv("ASAN_OPTIONS", "verify_asan_link_order=0");
    }

    void fortyDaysAheadForAMomentEraseNothing()
    {
        RunningSite site;
        onWrongClock("+0", [&] { site.serve(); });
        site.switchOn({"engine1", "engine2"});
        const QJsonValue first = site.controlAndWait({"group", "status", "Fire North"})["key"]["id"];
        site.switchOff("engine1");
        site.switchOff("engine2");

        setError("+40d");
        QVERIFY(site.control({"group", "status", "Fire North"})["key"]["id"] != first);
        QVERIFY(doubtsClock(site));
        setError("+0");

        QVERIFY(!doubtsClock(site));
        QCOMPARE(entryWith(site.control({"user", "lock-out", "engine1"})["keys"], "key_id", first)["state"], "revoked");
        site.switchOn({"engine2"});
        QCOMPARE(site.statesIn("group", "Fire North")["engine2"], "confirmed");
        QVERIFY(!site.hears("engine2", "engine1", "Fire North"));
    }

    void radiosThatStayOnLineThroughALeapHearAfterwards()
    {
        RunningSite site;
        onWrongClock("+0", [&] { site.serve(); });
        site.switchOn({"engine1", "engine2"});
        setError("+40d");
        site.control({"group", "list"});
        setError("+0");
        expectKeyOfToday(site);
    }

    void oneCommandAYearAheadPutsNoRotationOff()
    {
        RunningSite site;
        onWrongClock("+1y", [&] { site.control({"group", "rotate", "Police"}); });
        site.serve();
        site.switchOn({"engine1", "engine2"});

        expectKeyOfToday(site);
        QVERIFY(timeIn(site.control({"group", "status", "Police"})["key"]["expires"]) <
                QDateTime::currentDateTimeUtc().addDays(40));
    }

    void aSignInOfAYearAheadLapses()
    {
        constexpr const char* password = "lantern gravel orchid tide";
        RunningSite site;
        site.control({"operator", "add", "ada", "--role", "administrator", "--new-password-file",
                      writeTestFile(site.path("password"), password)});
        onWrongClock("+0", [&] { site.serve(); });
        const QJsonValue status = site.control({"site", "status"});
        setError("+1y");
        const api::SignInClient signIn({status["url"].toString(), status["ca_file"].toString(), "ada"},
                                       asBytes(password));
        setError("+0");
        QVERIFY_FAILS(Unauthenticated, api::call(*signIn.connect(), api::SiteStatus{}));
    }

    void aSiteThatWasMadeThreeDaysAheadServesItsRadios()
    {
        std::optional<RunningSite> site;
        onWrongClock("+3d", [&] { site.emplace(); });
        site->serve();
        QVERIFY(doubtsClock(*site));
        site->switchOn({"engine1", "engine2"});
        expectKeyOfToday(*site);
    }

    void aClockSixYearsBackIsAProblemUntilSomebodyVouchesForIt()
    {
        const RunningSite site;
        const QJsonValue key = site.control({"group", "status", "Police"})["key"]["id"];
        onWrongClock("-6y", [&] {
            QVERIFY(doubtsClock(site));
            QCOMPARE(site.control({"group", "status", "Police"})["key"]["id"], key);
            site.control({"site", "clock"});
            QVERIFY(!doubtsClock(site));
        });
    }
};

MUSTER_TEST(WrongClockTest)

} // namespace muster::tests

#include "wrong_clock_test.moc"
