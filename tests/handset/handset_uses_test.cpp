#include "api/requests/alarm_requests.h"
#include "tests/handset/handset_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

using handset::Handset;

/// What the console says of handsets, and what a lock-out does to one that several members have used.
class HandsetUsesTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() { addBothRoutes(); }

    void lockOutOfTheLastUserReplacesWhatEarlierUsersLeftOnTheHandset()
    {
        HandsetSite site;
        Handset& device = site.handsetOf("bo");
        site.untilKeyed(device, "Police");
        const QString leftBehind = site.keyOf("Police");
        site.startUp(device, "ann");

        const api::LockOutReport report = site.later(api::UserLockOut{"ann"});

        QCOMPARE(report.exposure.earlierUsers, QStringList{"bo"});
        QCOMPARE(report.warnings.filter("bo had that handset before").size(), 1);
        QCOMPARE(std::ranges::count(report.exposure.keys, leftBehind, &api::ExposedKey::keyId), 1);
        QVERIFY(site.keyOf("Police") != leftBehind);
        QCOMPARE(site.audited("handset."), QStringList{"handset.change-hands"});
        QVERIFY(site.canConverse(site.handsetOf("bo"), "Fire"));
    }

    void keysOfADeletedEarlierUserStillCountAsOnTheHandset()
    {
        HandsetSite site;
        Handset& device = site.handsetOf("bo");
        site.untilKeyed(device, "Police");
        const QString leftBehind = site.keyOf("Police");
        site.startUp(device, "ann");

        // The deletion revokes the key, which stays in use with a radio that is off.
        site.fleet().switchOff(TestSite::userId("engine1"));
        site.until("engine1 is off", [&] { return site.ask(api::UserShow{"engine1"}).radiosOnline == 0; });
        site.later(api::UserDelete{{"bo"}});

        QCOMPARE(std::ranges::count(site.ask(api::UserExposure{"ann"}).keys, leftBehind, &api::ExposedKey::keyId), 1);
    }

    void secondHandsetOfAMemberRaisesAnAlarmAndAChangeOfHandsDoesNot()
    {
        HandsetSite site;
        site.startUp(site.handsetOf("bo"), "ann");
        site.handsetOf("bo");
        QVERIFY(site.ask(api::AlarmList{}).isEmpty());

        site.handsetOf("ann");

        const QList<api::AlarmView> alarms = site.ask(api::AlarmList{});
        QCOMPARE(alarms.size(), 1);
        QCOMPARE(alarms.first().user.name, "ann");
        QCOMPARE(alarms.first().kind, AlarmKind::FurtherRadio);
    }

    void changeOfHandsEndsTheEarlierSignIn()
    {
        HandsetSite site;
        Handset& device = site.handsetOf("bo");
        handset::SignIn earlier = device.session().signIn;
        site.startUp(device, "ann");

        QVERIFY_FAILS(Unauthenticated, earlier.renew());
        const api::Report lockOut = site.preview(api::UserLockOut{"bo"});
        QCOMPARE(lockOut.warnings.filter("ann has since signed in on the handset").size(), 1);
    }

    void handsetThatWasLeftWithoutALogOffDoesNotHoldItsMemberBack()
    {
        HandsetSite site;
        site.pullBattery(site.handsetOf("ann"));
        const Handset& second = site.handsetOf("ann");

        site.rotate("Fire");

        site.untilKeyed(second, "Fire");
        site.until("the member is ready", [&] { return site.stateOf("ann", "Fire").startsWith("acknowledged"); });
        const QList<api::RadioView> radios = site.ask(api::UserShow{"ann"}).radios;
        QCOMPARE(radios.size(), 2);
        QVERIFY(!radios.first().inUse && radios.last().inUse);
    }

    void consoleShowsAffiliation()
    {
        HandsetSite site;
        Handset& bo = site.handsetOf("bo");
        const auto affiliatedIn = [&site](const QString& group) {
            QStringList names;
            for (const api::MemberStatus& member : site.status(group).members) {
                names += member.affiliated ? QStringList{member.name} : QStringList();
            }
            names.sort();
            return names.join(u' ');
        };

        bo.affiliate({site.idOf("Police")});

        QCOMPARE(affiliatedIn("Police"), "bo engine1");
        QCOMPARE(affiliatedIn("Fire"), "engine1");
        bo.logOff();
        QCOMPARE(affiliatedIn("Police"), "engine1");
        QCOMPARE(site.stateOf("bo", "Police"), "pending: signed in on no radio");
    }

    void groupThatAHandsetDoesNotMonitorNeverGoesClearForIt()
    {
        HandsetSite site;
        site.ask(api::SitePolicy{EmergencyPolicy::Clear});
        site.ask(api::GroupChange{.group = "Police", .settings = {.emergencyGroup = true}});
        site.handsetOf("bo", {.monitored = {site.idOf("Fire")}});

        site.ask(api::EmergencyDeclare{"Police"});
        site.live(std::chrono::seconds(15));

        QCOMPARE(site.stateOf("bo", "Police"), "pending: has not affiliated to this group");
        QCOMPARE(site.status("Police").emergency->mode, EmergencyMode::Secure);
    }

    void memberPageSaysHowFarAHandsetGotAndWhyItWasTurnedAway()
    {
        HandsetSite site;
        Handset& device = site.newHandset({.renewsToken = false});
        QVERIFY_FAILS(Refused, device.signIn(TestSite::userId("ann").utf8(), "a guess"));
        QCOMPARE(site.ask(api::UserShow{"ann"}).startUp.value().refusal.value().step, StartUpStep::SignIn);

        HandsetSite::signIn(device, "ann");
        const api::StartUpView signedIn = site.ask(api::UserShow{"ann"}).startUp.value();
        QCOMPARE(signedIn.reached, StartUpStep::IdentityKeys);
        QVERIFY(!signedIn.refusal);

        device.startUp();
        site.untilKeyed(device, "Fire");
        const api::UserDetails onLine = site.ask(api::UserShow{"ann"});
        QVERIFY(!onLine.startUp);
        QCOMPARE(onLine.radios.at(0).startUp.reached, StartUpStep::Affiliation);

        site.live(std::chrono::floor<std::chrono::seconds>(device.session().signIn.expires - site.clock().now()) -
                  std::chrono::seconds(10));
        site.clock().advance(std::chrono::seconds(11));
        site.ask(api::GroupRotate{"Fire"});
        waitUntil("it is off line", [&] { return site.ask(api::UserShow{"ann"}).radiosOnline == 0; });
        const api::Refusal refusal = site.ask(api::UserShow{"ann"}).radios.at(0).startUp.refusal.value();
        QCOMPARE(refusal.step, StartUpStep::Authorisation);
        QVERIFY(refusal.cause.contains("token ran out") && !refusal.remedy.isEmpty());
    }
};

MUSTER_TEST(HandsetUsesTest)

} // namespace muster::tests

#include "handset_uses_test.moc"
