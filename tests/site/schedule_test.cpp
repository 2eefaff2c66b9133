#include "tests/site/test_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;

class ScheduleTest : public QObject {
    Q_OBJECT

private slots:
    void theNextKeyGoesOutAheadAndRadiosChangeOverTogether()
    {
        TestSite site({"engine1", "medic4", "patrol9"});
        site.order(api::GroupChange{.group = TestSite::everyone, .settings = {.rotationInterval = 40min}});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1"}});
        const QString first = site.keyOf(TestSite::everyone);
        const QString firstSeed = site.keyOf("Harbour");
        site.switchOff("patrol9");
        site.pass(29min);
        QVERIFY(!site.status(TestSite::everyone).nextKey);

        site.pass(2min);
        const api::NextKeyView next = site.status(TestSite::everyone).nextKey.value();
        QCOMPARE(next.tally[HoldingState::Confirmed], 2);
        QCOMPARE(next.tally[HoldingState::Pending], 1);
        QCOMPARE(site.keyHeldBy("engine1", TestSite::everyone), first);
        QCOMPARE(site.keyOf("Harbour"), firstSeed);

        site.switchOff("medic4");
        site.pass(10min);
        QCOMPARE(site.keyOf(TestSite::everyone), next.id);
        QCOMPARE(site.keyHeldBy("engine1", TestSite::everyone), next.id);
        QCOMPARE(site.keyHeldBy("medic4", TestSite::everyone), next.id);
        QCOMPARE(site.stateOf("medic4", TestSite::everyone), "confirmed");
        QCOMPARE(site.stateOf("patrol9", TestSite::everyone), "pending: offline; gets it on return");
        QVERIFY(site.keyOf("Harbour") != firstSeed);
        QCOMPARE(site.audited("schedule"), QStringList({"schedule.send", "schedule.activate"}));

        site.pass(10min);
        QCOMPARE(site.keyHeldBy("patrol9", TestSite::everyone), "none");
    }

    void aRotationSetBeyondTheExpiryKeepsTheKeyAliveUntilThen()
    {
        TestSite site({"engine1", "medic4"});
        site.order(api::GroupChange{.group = TestSite::everyone, .settings = {.rotationInterval = 10min}});
        const QString first = site.keyOf(TestSite::everyone);
        site.switchOff("medic4");

        site.order(api::GroupRotate{TestSite::everyone, site.clock().now() + 40min});
        site.pass(39min);

        QCOMPARE(site.keyHeldBy("engine1", TestSite::everyone), first);
        QCOMPARE(site.keyHeldBy("medic4", TestSite::everyone), "none");
        QCOMPARE(site.stateOf("medic4", TestSite::everyone), "pending: offline; goes by a schedule that has changed");
        site.switchOn("medic4");
        QCOMPARE(site.keyHeldBy("medic4", TestSite::everyone), first);
        QVERIFY_FAILS(InvalidValue, site.ask(api::GroupRotate{TestSite::everyone, site.clock().now() - 5min}));
    }

    void aSiteThatWasOffCatchesUpOnce()
    {
        TestSite site({"engine1"});
        site.order(api::GroupCreate{.name = "Still", .users = {"engine1"}, .settings = {.rotationInterval = 0s}});
        const QString still = site.keyOf("Still");

        site.stop();
        site.clock().advance(std::chrono::days(200));
        site.start();
        site.settle();

        QCOMPARE(site.status(TestSite::everyone).key->ordinal, 2);
        QCOMPARE(site.audited("schedule"), QStringList{"schedule.catch-up"});
        QCOMPARE(site.keyHeldBy("engine1", TestSite::everyone), site.keyOf(TestSite::everyone));
        QCOMPARE(site.keyHeldBy("engine1", "Still"), still);
    }

    void aClockThatStepsBackRevivesNoKey()
    {
        TestSite site({"engine1"});
        site.order(api::GroupRotate{TestSite::everyone, site.clock().now() + 5min});
        const QString next = site.status(TestSite::everyone).nextKey->id;
        site.pass(6min);
        QTRY_VERIFY(site.radio("engine1").groupKeys.front().supersededAt.has_value());

        site.stop();
        site.clock().advance(-6min);
        site.start();
        site.settle();

        QCOMPARE(site.keyOf(TestSite::everyone), next);
        QCOMPARE(site.keyHeldBy("engine1", TestSite::everyone), next);
    }

    void identityKeysRollOverWithNoGap()
    {
        TestSite site({"engine1"});
        const mikey::KmsCertificate kms = *site.radio("engine1").kms;
        const std::uint64_t next = kms.periodAt(site.clock().now()) + 1;

        site.clock().set(kms.periods().startOf(next) - 1s);
        QTRY_VERIFY_WITH_TIMEOUT(site.radio("engine1").keySet("sip:engine1@example.org", next) != nullptr, 60'000);
        site.pass(2s);
        site.order(api::GroupRotate{TestSite::everyone});

        const radio::RadioState state = site.radio("engine1");
        QCOMPARE(kms.periodAt(state.currentGmk(site.status(TestSite::everyone).id, site.clock().now())->sealedAt),
                 next);
        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "confirmed");
    }

    void lengthsOfTimeAreReadAsPeopleWriteThem()
    {
        QCOMPARE(parseDuration("30d"), std::chrono::days(30));
        QCOMPARE(parseDuration(" 2 Weeks"), std::chrono::days(14));
        QCOMPARE(parseDuration("90min"), 90min);
        QCOMPARE(parseDuration("90s"), 90s);
        QCOMPARE(parseDuration("never"), 0s);
        QCOMPARE(durationText(36h), "36 hours");
        for (const char* text : {"", "30", "1 month", "-1d", "1.5h", "500ms", "99999999d"}) {
            QVERIFY_FAILS(InvalidValue, parseDuration(text));
        }
    }
};

MUSTER_TEST(ScheduleTest)

} // namespace muster::tests

#include "schedule_test.moc"
