#include "radio/state_file.h"
#include "radio/voice.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

#include <QDir>

namespace muster::tests {

using namespace std::chrono_literals;
using radio::Channel;

class RadioMediaTest : public QObject {
    Q_OBJECT

    static Bytes say(TestSite& site, const QString& user, const GroupId& group, Channel channel = Channel::Media)
    {
        return radio::talk(site.radio(user), TestSite::userId(user), group, asBytes("mayday"), site.clock().now(),
                           site.random(), channel);
    }

    static std::string hear(TestSite& site, const QString& user, const Bytes& packet)
    {
        return std::string(asText(radio::listen(site.radio(user), packet, site.clock().now()).payload));
    }

    static GroupId create(TestSite& site, const api::GroupCreate& group)
    {
        site.order(group);
        return site.status(group.name).id;
    }

    static QString fileOf(TestSite& site, const QString& user)
    {
        const std::vector<radio::RadioStatus> radios = site.fleet().status();
        return std::ranges::find(radios, TestSite::userId(user), &radio::RadioStatus::user)->path;
    }

    static QString checkOf(TestSite& site, const QString& user, const QString& group)
    {
        const QList<api::MemberStatus> members = site.status(group).members;
        const auto member = std::ranges::find(members, TestSite::userId(user), &api::MemberStatus::id);
        return member->check ? nameOf(*member->check) : "none";
    }

    // A folder in the place of the temporary file stops even the superuser from writing.
    static void breakTheDiskOf(TestSite& site, const QString& user)
    {
        QVERIFY(QDir().mkdir(radio::StateFile::pathFor(fileOf(site, user)) + ".muster-partial"));
    }

private slots:
    void aRadioCheckIsPassedInGroupsAndBothKindsOfRegroup()
    {
        TestSite site({"engine1", "medic4"});
        site.ask(api::UserCreate{.id = "patrol9"});
        site.ask(api::GroupAdd{TestSite::everyone, {"patrol9"}});
        site.addRadio("patrol9", {.radioCheck = false});
        site.order(api::RegroupCreate{.name = "Seeded", .users = {"engine1", "patrol9"}});
        site.order(
            api::RegroupCreate{.name = "Inherits", .users = {"engine1", "patrol9"}, .keying = Keying::Inherited});

        for (const QString& group : QStringList{TestSite::everyone, "Seeded", "Inherits"}) {
            site.order(api::GroupCheck{group});

            QCOMPARE(checkOf(site, "engine1", group), "passed");
            QCOMPARE(checkOf(site, "patrol9", group), "unchecked");
        }
        const Bytes packet = say(site, "engine1", site.status("Seeded").id);
        QCOMPARE(hear(site, "patrol9", packet), "mayday");
        QVERIFY_FAILS(NoKey, hear(site, "medic4", packet));
    }

    void aRadioThatCouldNotKeepTheKeyFailsTheCheck()
    {
        TestSite site({"engine1", "medic4"});
        breakTheDiskOf(site, "medic4");
        site.order(api::GroupRotate{TestSite::everyone});

        site.order(api::GroupCheck{TestSite::everyone});

        QCOMPARE(checkOf(site, "engine1", TestSite::everyone), "passed");
        QCOMPARE(checkOf(site, "medic4", TestSite::everyone), "failed");
    }

    void radiosChangeOverWithoutTheirSiteAndForGoodOnceItAgrees()
    {
        TestSite site({"engine1", "medic4"});
        const GroupId group = site.status(TestSite::everyone).id;
        const Instant before = site.clock().now();
        site.order(api::GroupRotate{TestSite::everyone, before + 1h});
        const auto next = mikey::GmkId::fromHex(site.status(TestSite::everyone).nextKey->id.toStdString());
        site.stop();

        site.clock().advance(61min);

        const Bytes packet = say(site, "engine1", group);
        QCOMPARE(media::readProtectedPacket(packet).keyId, next);
        QCOMPARE(hear(site, "medic4", packet), "mayday");

        site.start();
        site.settle();
        QTRY_COMPARE(radio::readStoredState(fileOf(site, "engine1")).currentGmk(group, before)->id, next);
    }

    void aReceiveOnlyMemberHearsMediaButNeitherTalksNorHasTheFloorKey()
    {
        TestSite site({"engine1", "medic4"});
        const GroupId fire = create(
            site, {.name = "Fire", .users = {"engine1", "medic4"}, .format = GroupFormat::Draft, .splitKeys = true});
        QCOMPARE(hear(site, "medic4", say(site, "engine1", fire, Channel::FloorControl)), "mayday");

        site.order(api::GroupAdd{"Fire", {"medic4"}, true});

        QTRY_VERIFY(site.radio("medic4").group(fire)->receiveOnly);
        QVERIFY_FAILS(Forbidden, say(site, "medic4", fire));
        QCOMPARE(hear(site, "medic4", say(site, "engine1", fire)), "mayday");
        QVERIFY_FAILS(NoKey, hear(site, "medic4", say(site, "engine1", fire, Channel::FloorControl)));

        site.order(api::GroupAdd{"Fire", {"medic4"}, false});
        QTRY_VERIFY(!site.radio("medic4").group(fire)->receiveOnly);
        QCOMPARE(hear(site, "engine1", say(site, "medic4", fire, Channel::FloorControl)), "mayday");
    }

    void aGroupThatGoesClearReachesEvenARadioThatCannotStore()
    {
        TestSite site({"engine1", "medic4"});
        const GroupId fire =
            create(site, {.name = "Fire", .users = {"engine1", "medic4"}, .settings = {.emergencyGroup = true}});
        const auto isInClearFor = [&](const QString& user) { return site.radio(user).group(fire)->inClear; };
        site.ask(api::SitePolicy{EmergencyPolicy::Clear});
        breakTheDiskOf(site, "medic4");
        site.order(api::GroupRotate{"Fire"});

        site.order(api::EmergencyDeclare{"Fire"});
        QTRY_VERIFY(isInClearFor("engine1") && isInClearFor("medic4"));
        const Bytes packet = say(site, "engine1", fire);
        QCOMPARE(hear(site, "medic4", packet), "mayday");

        site.order(api::EmergencyEnd{"Fire"});
        QTRY_VERIFY(!isInClearFor("engine1") && !isInClearFor("medic4"));
        QVERIFY_FAILS(Forbidden, hear(site, "medic4", packet));
    }

    void anExplicitGroupsKeyComesOnlyAfterAffiliation()
    {
        TestSite site({"engine1", "medic4"});
        const UserId engine = TestSite::userId("engine1");
        const GroupId fire =
            create(site, {.name = "Fire", .users = {"engine1"}, .settings = {.affiliation = Affiliation::Explicit}});
        QTRY_VERIFY(site.radio("engine1").group(fire));
        QCOMPARE(site.stateOf("engine1", "Fire"), "pending: has not affiliated to this group");
        QVERIFY_FAILS(NoKey, say(site, "engine1", fire));
        QVERIFY_FAILS(NotFound, site.fleet().affiliate(TestSite::userId("medic4"), fire));

        site.fleet().affiliate(engine, fire);
        QTRY_COMPARE(site.stateOf("engine1", "Fire"), "confirmed");
        QVERIFY(radio::readStoredState(fileOf(site, "engine1")).group(fire)->affiliated);

        site.order(api::GroupRemove{"Fire", {"engine1"}});
        site.order(api::GroupAdd{"Fire", {"engine1"}});
        QTRY_VERIFY(site.radio("engine1").group(fire));
        QVERIFY(!site.radio("engine1").group(fire)->affiliated);

        site.fleet().alwaysAffiliateTo({"FIRE"});
        QTRY_COMPARE(site.stateOf("engine1", "Fire"), "confirmed");
    }

    void aRadioStaysAffiliatedWhenItsGroupTurnsExplicit()
    {
        TestSite site({"engine1"});
        site.switchOff("engine1");
        site.order(api::GroupChange{.group = TestSite::everyone, .settings = {.affiliation = Affiliation::Explicit}});
        site.order(api::GroupRotate{TestSite::everyone});

        site.switchOn("engine1");

        QCOMPARE(site.keyHeldBy("engine1", TestSite::everyone), site.keyOf(TestSite::everyone));
    }

    void aRemovedMemberFinishesItsCallAndThenWipes()
    {
        TestSite site({"engine1", "medic4"});
        const UserId medic = TestSite::userId("medic4");
        const GroupId fire = create(
            site, {.name = "Fire", .services = {Service::Mcptt, Service::Mcvideo}, .users = {"engine1", "medic4"}});
        const auto awaited = [&] { return site.ask(api::DeliveryProgress{.groups = {fire.text()}}).awaited; };
        site.fleet().beginCall(medic, fire);
        QVERIFY_FAILS(Conflict, site.fleet().beginCall(medic, site.status(TestSite::everyone).id));

        site.ask(api::GroupRemove{"Fire", {"medic4"}});
        QTRY_VERIFY(site.radio("medic4").group(fire)->leaving);
        QTRY_COMPARE(site.stateOf("engine1", "Fire"), "confirmed");
        QCOMPARE(hear(site, "engine1", say(site, "medic4", fire)), "mayday");
        QVERIFY_FAILS(NoKey, hear(site, "medic4", say(site, "engine1", fire)));
        QCOMPARE(awaited(), 1);

        site.fleet().endCall(medic);

        QCOMPARE(radio::readStoredState(fileOf(site, "medic4")).groupKeys.size(), 1U);
        QVERIFY_FAILS(NotFound, say(site, "medic4", fire));
        QTRY_COMPARE(awaited(), 0);
        QVERIFY_FAILS(NotFound, site.fleet().beginCall(medic, fire));
    }

    void anAlertShowsUntilTheRadioCancelsIt()
    {
        TestSite site({"engine1", "medic4"});
        const UserId engine = TestSite::userId("engine1");
        const GroupId fire = create(site, {.name = "Fire", .users = {"engine1"}});

        site.fleet().alert(engine, fire);
        QCOMPARE(site.status("Fire").alerts.size(), 1);
        site.fleet().alert(engine, fire, false);
        QVERIFY(site.status("Fire").alerts.isEmpty());

        QVERIFY_FAILS(Refused, site.fleet().alert(TestSite::userId("medic4"), fire));
        QVERIFY_FAILS(Refused, site.fleet().alert(engine, site.status(TestSite::everyone).id));
        site.switchOff("engine1");
        QVERIFY_FAILS(Unreachable, site.fleet().alert(engine, fire));
    }
};

MUSTER_TEST(RadioMediaTest)

} // namespace muster::tests

#include "radio_media_test.moc"
