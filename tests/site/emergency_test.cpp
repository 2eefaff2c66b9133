#include "client/feature_tags.h"
#include "radio/software_radio.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;

namespace {

QString emergencyModeOf(TestSite& site, const QString& group)
{
    return nameOf(site.status(group).emergency.value().mode);
}

/// Every alert on the board, as "engine1 in Fire".
QStringList alertsOnBoard(TestSite& site)
{
    QStringList alerts;
    for (const api::GroupSummary& group : site.ask(api::SiteBoard{}).groups) {
        for (const api::AlertView& alert : group.alerts) {
            alerts.append(alert.user.name + " in " + group.name);
        }
    }
    return alerts;
}

/// A radio that takes the keys of its groups in one subscription, and answers only when the test says so.
class SlowRadio {
public:
    SlowRadio(TestSite& site, const QStringList& groups) : m_client(site, "slow")
    {
        std::vector<documents::XcapPath> paths;
        std::ranges::transform(groups, std::back_inserter(paths), [&](const QString& group) {
            return documents::XcapPath::groupKeys(site.status(group).id);
        });
        m_client.authorise(m_client.token(), {client::confirmsTag});
        m_client.subscribeToAll(m_client.token(), paths);
        awaitNotify();
    }

    void awaitNotify()
    {
        waitUntil("a NOTIFY comes", [this] {
            const auto& received = m_client.received();
            while (m_next < received.size() && received[m_next].method != "NOTIFY") {
                ++m_next;
            }
            return m_next < received.size();
        });
    }
    void answerNotify() { m_client.answer(m_client.received()[m_next++]); }

private:
    BareClient m_client;
    std::size_t m_next = 0;
};

} // namespace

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
        const auto askAsChief = [&site](const documents::RegroupBody& body) {
            BareClient chief(site, "engine1");
            chief.authorise(chief.token(), {client::seedsTag});
            return chief.requestRegroup(body);
        };
        const auto id = GroupId::parse("harbour", TestSite::domain);
        QCOMPARE(askAsChief({.regroup = id,
                             .preconfiguredGroup = site.status(TestSite::everyone).id,
                             .users = {TestSite::userId("medic4")},
                             .name = "Harbour",
                             .seed = site.random().secret<mikey::RgkSeed>()}),
                 "200");
        const QString key = site.keyOf("Harbour");
        site.switchOff("medic4");

        site.order(api::EmergencyDeclare{"Harbour"});
        QCOMPARE(site.status(TestSite::everyone).rotationHeldBy->name, "Harbour");
        QVERIFY(!site.status(TestSite::everyone).rotationDue);
        QVERIFY_FAILS(Conflict, site.ask(api::RegroupEnd{"Harbour"}));
        site.order(api::UserLockOut{"medic4"});
        QVERIFY(site.keyOf("Harbour") != key);

        const documents::RegroupBody removal{.action = documents::RegroupBody::Action::Remove, .regroup = id};
        QCOMPARE(askAsChief(removal), "403 169");
        site.ask(api::EmergencyEnd{"Harbour"});
        QCOMPARE(askAsChief(removal), "200");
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
        const auto connectMute = [&] {
            mute.authorise(mute.token());
            mute.subscribe(mute.token(), documents::XcapPath::groupKeys(site.status("Mayday").id));
        };
        connectMute();
        QTRY_COMPARE(site.stateOf("mute", "Mayday"), "sent");
        site.ask(api::EmergencyDeclare{"Mayday"});
        QCOMPARE(mode(), "securing");
        site.clock().advance(11s);
        QCOMPARE(mode(), "refused");
        QCOMPARE(site.status("Mayday").emergency->cause, "mute could not take the key.");

        site.stop();
        site.start();
        QCOMPARE(mode(), "refused");
        connectMute();
        site.clock().advance(11s);

        QVERIFY(site.ask(api::SitePolicy{EmergencyPolicy::Clear}).warnings.join(u' ').contains("IN CLEAR"));
        site.stop();
        site.start();
        QCOMPARE(mode(), "clear");
        QCOMPARE(site.audited("emergency"), QStringList({"emergency.declare", "emergency.secure", "emergency.end",
                                                         "emergency.declare", "emergency.refused", "emergency.clear"}));
    }

    void keysLeaveForEmergenciesThenRegroupsThenALockOutThenTheRest()
    {
        TestSite site({"lost"});
        site.ask(api::UserCreate{.id = "slow", .groups = {TestSite::everyone}});
        site.order(api::GroupCreate{.name = "Routine", .users = {"slow"}});
        site.order(api::GroupCreate{.name = "Shared", .users = {"slow", "lost"}});
        site.order(api::GroupCreate{.name = "Mayday", .users = {"slow", "lost"}});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"slow"}, .keying = Keying::Inherited});
        const QStringList groups{"Routine", "Shared", TestSite::everyone, "Mayday"};
        SlowRadio slow(site, groups);

        site.ask(api::GroupRotate{"Routine"});
        site.ask(api::UserLockOut{"lost"});
        site.ask(api::EmergencyDeclare{"Mayday"});

        QStringList order;
        while (order.size() < groups.size()) {
            slow.answerNotify();
            slow.awaitNotify();
            std::ranges::copy_if(groups, std::back_inserter(order),
                                 [&](const QString& group) { return site.stateOf("slow", group) == "sent"; });
        }
        QCOMPARE(order, QStringList({"Mayday", TestSite::everyone, "Shared", "Routine"}));
    }

    void aKeyThatHasYetToTakeOverLeavesLast()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "slow"});
        site.ask(api::GroupCreate{.name = "Later", .users = {"slow"}});
        site.ask(api::GroupCreate{.name = "Now", .users = {"slow"}});
        SlowRadio slow(site, {"Later", "Now"});
        site.ask(api::GroupRotate{"Later", site.clock().now() + 1h});
        site.ask(api::GroupRotate{"Now"});

        slow.answerNotify();
        slow.awaitNotify();
        QCOMPARE(site.stateOf("slow", "Now"), "sent");
        QCOMPARE(site.status("Later").nextKey->tally[HoldingState::Pending], 1);

        slow.answerNotify();
        slow.awaitNotify();
        QCOMPARE(site.status("Later").nextKey->tally[HoldingState::Sent], 1);
    }

    void aRadiosTenSecondsRunFromWhenItsKeyLeft()
    {
        TestSite site({});
        site.ask(api::SitePolicy{EmergencyPolicy::Clear});
        site.ask(api::UserCreate{.id = "slow"});
        site.ask(api::GroupCreate{.name = "Mayday", .users = {"slow"}, .settings = {.emergencyGroup = true}});
        SlowRadio slow(site, {"Mayday"});
        site.ask(api::GroupRotate{"Mayday"});

        site.ask(api::EmergencyDeclare{"Mayday"});
        site.clock().advance(15s);
        QCOMPARE(emergencyModeOf(site, "Mayday"), "securing");

        slow.answerNotify();
        slow.awaitNotify();
        site.clock().advance(9s);
        QCOMPARE(emergencyModeOf(site, "Mayday"), "securing");
        site.clock().advance(2s);
        QCOMPARE(emergencyModeOf(site, "Mayday"), "clear");
    }

    void aRadioThatHasNotSubscribedNeverTurnsAGroupClear()
    {
        TestSite site({});
        site.ask(api::SitePolicy{EmergencyPolicy::Clear});
        site.ask(api::UserCreate{.id = "idle"});
        site.ask(api::GroupCreate{.name = "Mayday", .users = {"idle"}, .settings = {.emergencyGroup = true}});
        BareClient idle(site, "idle");
        idle.authorise(idle.token());

        site.ask(api::EmergencyDeclare{"Mayday"});
        site.clock().advance(11s);

        QCOMPARE(emergencyModeOf(site, "Mayday"), "refused");
    }

    void aRegroupedGroupIsNotSecureWhileAMemberCannotHearTheRegroup_data()
    {
        QTest::addColumn<bool>("isDesignated");
        QTest::newRow("designated") << true;
        QTest::newRow("any other") << false;
    }

    void aRegroupedGroupIsNotSecureWhileAMemberCannotHearTheRegroup()
    {
        QFETCH(const bool, isDesignated);
        TestSite site({"engine1", "medic4"});
        site.ask(api::SitePolicy{EmergencyPolicy::Clear});
        site.order(api::GroupCreate{
            .name = "Mayday", .users = {"engine1", "medic4"}, .settings = {.emergencyGroup = isDesignated}});
        site.order(api::GroupRemove{TestSite::everyone, {"medic4"}});
        site.order(api::RegroupCreate{.name = "Harbour", .groups = {"Mayday"}});

        site.order(api::EmergencyDeclare{"Mayday"});
        QCOMPARE(emergencyModeOf(site, "Mayday"), "refused");
        QCOMPARE(site.status("Mayday").emergency->cause, "medic4 could not take the key.");

        site.order(api::GroupAdd{TestSite::everyone, {"medic4"}});
        QTRY_COMPARE(emergencyModeOf(site, "Mayday"), "secure");
    }

    void aSecureGroupIsRefusedWhileItIsRegroupedOnAKeyThatAMemberHasNotAskedFor()
    {
        TestSite site({"engine1"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1"}});
        site.order(api::GroupCreate{.name = "Reserve",
                                    .preconfigured = true,
                                    .users = {"engine1"},
                                    .settings = {.affiliation = Affiliation::Explicit}});
        site.order(api::EmergencyDeclare{"Fire"});
        site.pass(11s);
        QCOMPARE(emergencyModeOf(site, "Fire"), "secure");

        site.order(api::RegroupCreate{
            .name = "Harbour", .groups = {"Fire"}, .users = {"engine1"}, .preconfigured = "Reserve"});
        QCOMPARE(emergencyModeOf(site, "Fire"), "refused");

        site.order(api::RegroupRemove{.regroup = "Harbour", .groups = {"Fire"}});
        QCOMPARE(emergencyModeOf(site, "Fire"), "secure");
    }

    void anAlertOutlivesItsRegroupUntilSomebodyCancelsIt()
    {
        TestSite site({"engine1", "medic4"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1"}});
        const GroupId harbour = site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "medic4"}}).id;
        site.fleet().alert(TestSite::userId("engine1"), harbour);
        site.clock().advance(1s);
        site.fleet().alert(TestSite::userId("medic4"), harbour);

        QCOMPARE(site.preview(api::RegroupEnd{"Harbour"}).warnings.value(0),
                 "This cuts off engine1, who has a live emergency alert. The alert goes on in Fire.");
        site.order(api::RegroupEnd{"Harbour"});
        site.stop();
        site.start();
        site.settle();
        QCOMPARE(alertsOnBoard(site), QStringList({"medic4 in Everyone", "engine1 in Fire"}));

        site.fleet().alert(TestSite::userId("engine1"), harbour, false);
        QCOMPARE(alertsOnBoard(site), QStringList{"medic4 in Everyone"});
        site.ask(api::AlertCancel{TestSite::everyone, "medic4"});
        QCOMPARE(alertsOnBoard(site), QStringList());
        QVERIFY(site.ask(api::AuditList{.operatorName = "site", .user = "engine1"})
                    .last()
                    .ids.contains("sip:engine1@example.org"));
        QCOMPARE(site.audited("alert"), QStringList({"alert.raise", "alert.raise", "alert.move", "alert.move",
                                                     "alert.cancel", "alert.cancel"}));
    }

    void noRemovalOrDeletionEndsAnAlert()
    {
        TestSite site({"engine1", "medic4"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1", "medic4"}});
        const GroupId everyone = site.status(TestSite::everyone).id;
        site.fleet().alert(TestSite::userId("engine1"), site.status("Fire").id);
        const auto saysSoFirst = [](const api::Report& report) {
            return report.warnings.value(0).startsWith("This cuts off engine1, who has a live emergency alert.");
        };

        QVERIFY(saysSoFirst(site.preview(api::UserLockOut{"engine1"})));
        QVERIFY(saysSoFirst(site.preview(api::GroupRemove{"Fire", {"engine1"}})));
        QVERIFY(!saysSoFirst(site.preview(api::GroupRemove{"Fire", {"medic4"}})));
        QVERIFY_FAILS(Conflict, site.ask(api::UserDelete{{"engine1"}}));
        QVERIFY(saysSoFirst(site.order(api::GroupDelete{"Fire"})));
        QCOMPARE(alertsOnBoard(site), QStringList{"engine1 in Everyone"});
        QVERIFY_FAILS(Conflict, site.ask(api::GroupDelete{TestSite::everyone}));

        site.fleet().alert(TestSite::userId("engine1"), everyone, false);
        QCOMPARE(alertsOnBoard(site), QStringList());
    }

    // An alert names its regroup by an ID that only the notice gives, and the site refuses any other with 403.
    void aRadioKnowsItsRegroupsAsSoonAsItIsFirstOnLine()
    {
        TestSite site({"engine1"});
        const GroupId harbour = site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1"}}).id;
        transport::Network network;
        for (int spares = 0; spares < 5; ++spares) {
            radio::SoftwareRadio spare(site.enrol("engine1"), network, site.clock(), site.random());
            std::optional<bool> knewIt;
            spare.onStatus([&](const radio::RadioStatus& status) {
                if (status.link == radio::LinkState::Online) {
                    knewIt = spare.state().regroup(harbour) != nullptr;
                }
            });
            spare.switchOn();
            waitUntil("the spare is on line", [&] { return knewIt.has_value(); });
            QVERIFY(knewIt.value_or(false));
        }
    }

    void aRadioComesOnLineWithoutARegroupNoticeThatCannotBeSent()
    {
        TestSite site({});
        site.ask(api::GroupChange{.group = TestSite::everyone, .settings = {.affiliation = Affiliation::Explicit}});
        site.ask(api::UserCreate{.id = "engine1", .groups = {TestSite::everyone}});
        const GroupId harbour = site.ask(api::RegroupCreate{.name = "Harbour", .users = {"engine1"}}).id;
        transport::Network network;
        radio::SoftwareRadio engine(site.enrol("engine1"), network, site.clock(), site.random());

        engine.switchOn();

        waitUntil("the radio is on line", [&] { return engine.isOnline(); });
        QVERIFY(engine.state().regroup(harbour) == nullptr);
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
