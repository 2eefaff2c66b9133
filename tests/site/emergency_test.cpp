#include "client/feature_tags.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;

class EmergencyTest : public QObject {
    Q_OBJECT

private slots:
    void anEmergencyKeepsTheKeyInUseHoweverLongItLasts()
    {
        TestSite site({"engine1", "medic4"});
        site.order(api::GroupChange{.group = TestSite::everyone, .settings = {.rotationInterval = 1h}});
        const QString key = site.keyOf(TestSite::everyone);
        site.pass(50min);
        const QString successor = site.status(TestSite::everyone).nextKey.value().id;
        site.switchOff("medic4");

        site.order(api::EmergencyDeclare{TestSite::everyone});
        site.pass(15min);
        QCOMPARE(site.keyHeldBy("engine1", TestSite::everyone), key);
        QCOMPARE(site.keyHeldBy("medic4", TestSite::everyone), successor);
        QVERIFY(site.stateOf("medic4", TestSite::everyone).startsWith("pending"));
        QVERIFY_FAILS(Conflict, site.ask(api::GroupRotate{TestSite::everyone, site.clock().now() + 1h}));
        QVERIFY_FAILS(Conflict, site.ask(api::GroupRevoke{TestSite::everyone, true}));

        site.pass(50h);
        site.pass(50h);
        site.switchOn("medic4");
        QCOMPARE(site.keyHeldBy("engine1", TestSite::everyone), key);
        QCOMPARE(site.keyHeldBy("medic4", TestSite::everyone), key);

        site.order(api::EmergencyEnd{TestSite::everyone});
        QCOMPARE(site.keyOf(TestSite::everyone), key);
        site.pass(6min);
        QVERIFY(site.keyOf(TestSite::everyone) != key);
    }

    void aRadioThatMissedTheWithdrawalOfASuccessorIsNotShownAsHoldingTheKey()
    {
        TestSite site({"engine1", "medic4"});
        site.switchOff("medic4");
        site.order(api::GroupRotate{TestSite::everyone, site.clock().now() + 5min});
        site.switchOff("engine1");

        site.order(api::EmergencyDeclare{TestSite::everyone});

        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "pending: offline; goes by a schedule that has changed");
        QCOMPARE(site.stateOf("medic4", TestSite::everyone), "confirmed");
    }

    void aRegroupInEmergencyHoldsItsGmkCannotBeEndedAndLetsALockOutThrough()
    {
        TestSite site({"engine1", "medic4"});
        site.ask(api::UserChange{.user = "engine1", .mayRegroup = true});
        const GroupId id = site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "medic4"}}).id;
        const QString key = site.keyOf("Harbour");
        site.switchOff("medic4");

        site.order(api::EmergencyDeclare{"Harbour"});
        QCOMPARE(site.status(TestSite::everyone).rotationHeldBy->name, "Harbour");
        QVERIFY(!site.status(TestSite::everyone).rotationDue);
        QVERIFY_FAILS(Conflict, site.ask(api::RegroupEnd{"Harbour"}));
        site.order(api::UserLockOut{"medic4"});
        QVERIFY(site.keyOf("Harbour") != key);

        BareClient chief(site, "engine1");
        chief.authorise(chief.token());
        const documents::RegroupBody removal{.action = documents::RegroupBody::Action::Remove, .regroup = id};
        QCOMPARE(chief.requestRegroup(removal), "403 169");
        site.ask(api::EmergencyEnd{"Harbour"});
        QCOMPARE(chief.requestRegroup(removal), "200");
    }

    void anEmergencyInARegroupedGroupHoldsTheRegroupsKey()
    {
        TestSite site({"engine1"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1"}});
        site.order(api::RegroupCreate{.name = "Harbour", .groups = {"Fire"}});
        site.order(api::GroupRotate{TestSite::everyone, site.clock().now() + 5min});
        const QString key = site.keyOf("Harbour");

        site.order(api::EmergencyDeclare{"Fire"});
        site.pass(6min);

        QCOMPARE(site.keyHeldBy("engine1", "Harbour"), key);
        QVERIFY_FAILS(Conflict, site.ask(api::RegroupEnd{"Harbour"}));
    }

    void thePolicyDecidesWhenADesignatedGroupCannotBeSecured()
    {
        TestSite site({"engine1"});
        site.order(api::GroupCreate{.name = "Mayday", .users = {"engine1"}, .settings = {.emergencyGroup = true}});
        site.order(api::GroupRevoke{"Mayday", true});
        const auto mode = [&] { return nameOf(site.status("Mayday").emergency.value().mode); };

        site.order(api::EmergencyDeclare{"Mayday"});
        QTRY_COMPARE(mode(), "secure");
        QCOMPARE(site.keyHeldBy("engine1", "Mayday"), site.keyOf("Mayday"));
        site.ask(api::EmergencyEnd{"Mayday"});

        site.ask(api::UserCreate{.id = "mute", .groups = {"Mayday"}});
        BareClient mute(site, "mute");
        mute.authorise(mute.token());
        site.ask(api::EmergencyDeclare{"Mayday"});
        QCOMPARE(mode(), "securing");
        site.clock().advance(11s);
        QCOMPARE(mode(), "refused");
        QCOMPARE(site.status("Mayday").emergency->cause, "mute could not take the key.");

        site.stop();
        site.start();
        QCOMPARE(mode(), "refused");
        mute.authorise(mute.token());

        QVERIFY(site.ask(api::SitePolicy{EmergencyPolicy::Clear}).warnings.join(u' ').contains("IN CLEAR"));
        site.stop();
        site.start();
        QCOMPARE(mode(), "clear");
        QCOMPARE(site.audited("emergency"), QStringList({"emergency.declare", "emergency.secure", "emergency.end",
                                                         "emergency.declare", "emergency.refused", "emergency.clear"}));
    }

    void aWrongProofFailsARadioCheck()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "deaf", .groups = {TestSite::everyone}});
        BareClient deaf(site, "deaf");
        deaf.authorise(deaf.token(), {client::confirmsTag, client::radioCheckTag});
        deaf.subscribe(deaf.token(), documents::XcapPath::groupKeys(site.status(TestSite::everyone).id));
        QTRY_COMPARE(deaf.received().size(), 1U);
        deaf.answer(deaf.received().back());

        site.ask(api::GroupCheck{TestSite::everyone});
        QTRY_COMPARE(deaf.received().size(), 2U);
        QCOMPARE(site.status(TestSite::everyone).check->waiting, 1);
        deaf.answer(deaf.received().back());

        QTRY_COMPARE(site.stateOf("deaf", TestSite::everyone), "rejected: could not decrypt the radio check");
        QCOMPARE(site.status(TestSite::everyone).check->failed, 1);
    }
};

MUSTER_TEST(EmergencyTest)

} // namespace muster::tests

#include "emergency_test.moc"
