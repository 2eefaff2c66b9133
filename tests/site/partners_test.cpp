#include "api/requests/backup_requests.h"
#include "api/requests/partner_requests.h"
#include "api/requests/report_requests.h"
#include "api/requests/roll_requests.h"
#include "mikey/opener.h"
#include "tests/site/bare_client.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

namespace muster::tests {
namespace {

constexpr const char* pump1 = "pump1@example.net";
constexpr const char* pump2 = "pump2@example.net";

/// Two sites that are partners. The valley shares its group "East" with the county.
struct Neighbours {
    Neighbours()
    {
        county.order(api::GroupCreate{.name = "Fire", .users = {"engine1", "engine2"}});
        valley.order(api::GroupCreate{.name = "East", .users = {pump1, pump2}});
        const api::PartnerReport reply = valley.ask(api::PartnerAccept{county.ask(api::PartnerOffer{}).files});
        county.ask(api::PartnerAccept{reply.files});
        valley.ask(api::PartnerShare{"East", "example.org"});
    }

    void startHarbour()
    {
        county.order(api::RegroupCreate{.name = "Harbour", .groups = {"Fire", "East"}});
        awaitSameKey();
    }

    void awaitSameKey()
    {
        waitUntil("both sides have one key", [this] {
            return hostsHarbour() && valley.keyOf("Harbour") == county.keyOf("Harbour") &&
                   !valley.status("Harbour").key->exposed && east().startsWith("relayed");
        });
        county.settle();
        valley.settle();
    }

    bool hostsHarbour() { return !valley.ask(api::RegroupList{}).isEmpty(); }
    QString east() { return county.stateOf("east@example.net", "Harbour"); }
    static api::PartnerView partnerOf(TestSite& site) { return site.ask(api::PartnerList{}).first(); }

    TestSite county{{"engine1", "engine2"}};
    TestSite valley{{pump1, pump2}, 2, "example.net"};
};

} // namespace

class PartnersTest : public QObject {
    Q_OBJECT

private slots:
    void bothSidesShowOneFingerprintAndRenewTheSpkWithNoGap()
    {
        Neighbours sites;
        const api::PartnerView before = Neighbours::partnerOf(sites.county);
        QCOMPARE(before.fingerprint, Neighbours::partnerOf(sites.valley).fingerprint);
        QCOMPARE(before.spkId, Neighbours::partnerOf(sites.valley).spkId);

        sites.county.ask(api::PartnerRenew{"example.net"});
        sites.valley.ask(api::PartnerRenew{"example.org"});
        waitUntil("they agree on a new one", [&] {
            const api::PartnerView one = Neighbours::partnerOf(sites.county);
            const api::PartnerView other = Neighbours::partnerOf(sites.valley);
            return !one.renewing && !other.renewing && one.spkId == other.spkId && one.spkId != before.spkId;
        });
        sites.startHarbour();
        QCOMPARE(Neighbours::partnerOf(sites.county).link, api::PartnerLinkState::Up);
    }

    void spkThatWasOnItsWayDuringARollIsReplacedInItsTurn()
    {
        Neighbours sites;
        sites.valley.stop();
        sites.county.ask(api::PartnerRenew{"example.net"});
        sites.county.ask(api::SiteRollKms{});
        sites.valley.start();
        waitUntil("the roll is over", [&] { return !Neighbours::partnerOf(sites.county).renewing; });
        QCOMPARE(sites.valley.audited("partner.renew").size(), 2);
        QCOMPARE(sites.valley.audited("partner.card").size(), 1);
        QCOMPARE(Neighbours::partnerOf(sites.county).spkId, Neighbours::partnerOf(sites.valley).spkId);
    }

    void primaryIsAskedForANewKeyOnlyOnceTheRadiosAreBackFromARoll()
    {
        Neighbours sites;
        sites.startHarbour();
        const QString key = sites.county.keyOf("Harbour");
        // This one is connected at the roll, and stays away.
        BareClient slow(sites.valley, pump2);
        QCOMPARE(slow.authorise(slow.token()), "200");
        sites.valley.ask(api::SiteRollKms{.groupKeys = true});
        waitUntil("the roll is over", [&] { return !Neighbours::partnerOf(sites.valley).renewing; });
        QCOMPARE(sites.county.keyOf("Harbour"), key);

        sites.valley.addRadio(pump2);
        sites.awaitSameKey();
        QVERIFY(sites.county.keyOf("Harbour") != key);
        QCOMPARE(sites.valley.hear(pump1, sites.county.talk("engine1", "Harbour")), "mayday");
    }

    void thePartnerSealsTheKeyAnewAndShowsItsOwnMembers()
    {
        Neighbours sites;
        sites.startHarbour();
        const GroupId harbour = sites.county.status("Harbour").id;
        QCOMPARE(sites.east(), "relayed: only example.net sees its members");
        QCOMPARE(sites.valley.status("Harbour").members.size(), 2);
        QCOMPARE(sites.valley.stateOf(pump1, "Harbour"), "confirmed");
        QCOMPARE(sites.valley.hear(pump1, sites.county.talk("engine1", "Harbour")), "mayday");

        const radio::RadioState pump = sites.valley.radio(pump1);
        const mikey::OpenedMessage message = mikey::Opener({*pump.kms}, pump.keySets)
                                                 .open(pump.currentGmk(harbour, sites.valley.clock().now())->message);
        QCOMPARE(message.initiator, "sip:gms@example.net");
        QVERIFY_FAILS(Conflict, sites.valley.ask(api::RegroupEnd{"Harbour"}));
        QVERIFY_FAILS(Conflict, sites.valley.ask(api::RegroupAdd{.regroup = "Harbour", .users = {pump1}}));
    }

    void revocationSchedulesAndTheEndFollow()
    {
        Neighbours sites;
        sites.startHarbour();
        const Bytes before = sites.county.talk("engine1", "Harbour");
        sites.county.order(api::GroupRevoke{"Harbour"});
        sites.awaitSameKey();
        QCOMPARE(sites.valley.hear(pump1, before), "revoked_key");

        sites.county.order(api::GroupRotate{"Harbour", sites.county.clock().now() + std::chrono::seconds(90)});
        sites.valley.settle();
        const api::NextKeyView next = *sites.valley.status("Harbour").nextKey;
        QCOMPARE(next.tally[HoldingState::Confirmed], 2);
        sites.valley.pass(std::chrono::minutes(2));
        QCOMPARE(sites.valley.keyHeldBy(pump1, "Harbour"), next.id);
        sites.county.pass(std::chrono::minutes(2));
        sites.awaitSameKey();
        QCOMPARE(sites.county.keyOf("Harbour"), next.id);

        sites.county.order(api::RegroupEnd{"Harbour"});
        sites.county.order(api::RegroupCreate{.name = "Flood", .groups = {"East@example.net"}});
        QCOMPARE(sites.valley.ask(api::RegroupList{}).size(), 1);
        QCOMPARE(sites.valley.keyOf("Flood"), sites.county.keyOf("Flood"));
    }

    void aLockOutAtThePartnerShowsAsExposedUntilThePrimaryIsBack()
    {
        Neighbours sites;
        sites.startHarbour();
        sites.county.stop();
        const api::LockOutReport report = sites.valley.ask(api::UserLockOut{pump2});
        QVERIFY(report.warnings.join(u' ').contains("the key is exposed"));
        QVERIFY(sites.valley.status("Harbour").key->exposed);
        QCOMPARE(sites.valley.ask(api::DeliveryProgress{{"Harbour"}}).exposed.size(), 1);
        const Bytes exposed = sites.valley.talk(pump1, "Harbour");

        sites.county.start();
        waitUntil("it has a new key", [&] { return !sites.valley.status("Harbour").key->exposed; });
        waitUntil("the radios have it", [&] {
            return sites.valley.hear(pump1, exposed) == "revoked_key" &&
                   sites.county.hear("engine1", exposed) == "revoked_key";
        });
        QCOMPARE(sites.valley.hear(pump2, sites.county.talk("engine1", "Harbour")), "no_key");
        QCOMPARE(sites.county.audited("partner.new-key").size(), 1);
    }

    void aRemovalAtThePartnerBringsANewKey()
    {
        Neighbours sites;
        sites.startHarbour();
        const QString before = sites.county.keyOf("Harbour");
        sites.valley.order(api::GroupRemove{"East", {pump2}});
        sites.awaitSameKey();
        QVERIFY(sites.county.keyOf("Harbour") != before);
        QCOMPARE(sites.valley.hear(pump2, sites.county.talk("engine1", "Harbour")), "no_key");
    }

    void aRefusalMakesNothingAndTheDispatcherCanGoOnWithout()
    {
        Neighbours sites;
        sites.valley.order(api::RegroupCreate{.name = "Theirs", .groups = {"East"}});
        api::RegroupCreate request{.name = "Harbour", .groups = {"Fire", "East", "sip:everyone@example.net"}};
        const QList<api::LeftOut> leftOut = sites.county.preview(request).leftOut;
        QCOMPARE(leftOut.size(), 2);
        QCOMPARE(leftOut[0].reason, "example.net refuses, as the group is already regrouped there");
        QCOMPARE(leftOut[1].reason, "example.net refuses, as it shares no such group with example.org");
        QVERIFY_FAILS(Refused, sites.county.ask(request));
        QVERIFY(sites.county.ask(api::RegroupList{}).isEmpty());

        request.leaveOut = true;
        QCOMPARE(sites.county.order(request).leftOut.size(), 2);
        QCOMPARE(sites.county.status("Harbour").memberCount, 2);
        sites.valley.order(api::RegroupEnd{"Theirs"});
        sites.county.order(api::RegroupAdd{.regroup = "Harbour", .names = {"East"}});
        sites.awaitSameKey();
        QVERIFY_FAILS(InvalidValue, sites.county.ask(api::RegroupCreate{.groups = {"East"}, .keying = Keying::Seeded}));
    }

    void aGroupThatIsNoLongerSharedIsShutOutAndMayReturn()
    {
        Neighbours sites;
        sites.startHarbour();
        sites.valley.switchOff(pump2);
        sites.valley.order(api::PartnerUnshare{"East", "example.org"});
        QVERIFY(!sites.hostsHarbour());
        waitUntil("the primary knows", [&] { return sites.east() == "rejected: example.net no longer shares it"; });
        sites.county.settle();
        QCOMPARE(sites.valley.hear(pump2, sites.county.talk("engine1", "Harbour")), "no_key");

        sites.valley.ask(api::PartnerShare{"East", "example.org"});
        sites.awaitSameKey();
        QCOMPARE(sites.valley.hear(pump1, sites.county.talk("engine1", "Harbour")), "mayday");
    }

    void aLockOutSurvivesUnsharingAndSharingWhileThePrimaryIsAway()
    {
        Neighbours sites;
        sites.startHarbour();
        const Bytes exposed = sites.valley.talk(pump1, "Harbour");
        sites.county.stop();
        sites.valley.switchOff(pump2);
        sites.valley.ask(api::UserLockOut{pump2});
        sites.valley.order(api::PartnerUnshare{"East", "example.org"});
        sites.valley.ask(api::PartnerShare{"East", "example.org"});

        sites.county.start();
        sites.awaitSameKey();
        QCOMPARE(sites.county.hear("engine1", exposed), "revoked_key");
        QCOMPARE(sites.valley.hear(pump2, sites.county.talk("engine1", "Harbour")), "no_key");
    }

    void eachLockOutListsTheKeyThatIsLeftToThePrimary()
    {
        Neighbours sites;
        sites.startHarbour();
        const QString key = sites.county.keyOf("Harbour");
        sites.county.stop();
        for (const char* user : {pump1, pump2}) {
            sites.valley.ask(api::UserLockOut{user});
        }
        sites.valley.stop();
        sites.valley.start();
        for (const char* user : {pump1, pump2}) {
            QCOMPARE(std::ranges::count(sites.valley.ask(api::ReportLockOut{user}).keys, key, &api::LostKeyView::keyId),
                     1);
        }
    }

    void aLockOutAtThePrimaryRevokesAnOldKeyThatThePartnersRadiosMayHave()
    {
        Neighbours sites;
        sites.startHarbour();
        const QString old = sites.county.keyOf("Harbour");
        sites.valley.switchOff(pump2);
        sites.county.order(api::GroupRemove{"Fire", {"engine1"}});
        sites.awaitSameKey();
        sites.county.pass(std::chrono::minutes(11));
        sites.valley.pass(std::chrono::minutes(11));

        sites.county.switchOff("engine1");
        sites.county.order(api::UserLockOut{"engine1"});
        sites.awaitSameKey();
        QCOMPARE(sites.valley.ask(api::KeyShow{old}).state, KeyState::Revoked);
    }

    void aLockOutAtThePartnerRevokesAKeyWhoseOverlapIsOver()
    {
        Neighbours sites;
        sites.startHarbour();
        const Bytes old = sites.valley.talk(pump1, "Harbour");
        sites.valley.switchOff(pump2);
        sites.county.order(api::GroupRotate{"Harbour"});
        sites.awaitSameKey();
        sites.county.pass(std::chrono::minutes(11));
        sites.valley.pass(std::chrono::minutes(11));

        sites.valley.order(api::UserLockOut{pump2});
        sites.awaitSameKey();
        QCOMPARE(sites.valley.hear(pump1, old), "revoked_key");
        QVERIFY(sites.valley.ask(api::DeliveryProgress{{"Harbour"}}).exposed.isEmpty());
    }

    void aPartnerThatIsRestoredFromABackupGetsThePresentKey()
    {
        Neighbours sites;
        sites.startHarbour();
        const QString backup = sites.valley.backUp();
        sites.county.order(api::GroupRevoke{"Harbour"});
        sites.awaitSameKey();

        sites.valley.loseAndRestore(backup);
        sites.valley.ask(api::SiteRelease{api::AfterRestore::KeepRadios});
        sites.awaitSameKey();
        QCOMPARE(sites.valley.hear(pump1, sites.county.talk("engine1", "Harbour")), "mayday");
    }

    void aGroupRemovedWhileThePartnerIsAwayNeverGetsTheNextKey()
    {
        Neighbours sites;
        sites.valley.order(api::GroupRemove{"East", {pump2}});
        sites.valley.order(api::GroupCreate{.name = "West", .users = {pump2}});
        sites.valley.ask(api::PartnerShare{"West", "example.org"});
        sites.county.order(api::RegroupCreate{.name = "Harbour", .groups = {"Fire", "East", "West"}});
        sites.awaitSameKey();
        waitUntil("both groups have it", [&] { return sites.valley.status("Harbour").memberCount == 2; });
        sites.valley.stop();
        sites.county.ask(api::RegroupRemove{.regroup = "Harbour", .names = {"West"}});
        waitUntil("the link is down",
                  [&] { return Neighbours::partnerOf(sites.county).link != api::PartnerLinkState::Up; });

        sites.valley.start();
        sites.county.preview(api::RegroupCreate{
            .groups = {"sip:west@example.net"}, .users = {"engine1"}, .keying = Keying::TemporaryGroup});
        sites.awaitSameKey();
        const QStringList actions = sites.valley.audited("partner.");
        QCOMPARE(actions.last(2), QStringList({"partner.ungroup", "partner.regroup"}));
        QCOMPARE(sites.valley.hear(pump2, sites.county.talk("engine1", "Harbour")), "no_key");
    }

    void aRemovedPartnerGetsNothingMore()
    {
        Neighbours sites;
        sites.startHarbour();
        const Bytes before = sites.valley.talk(pump1, "Harbour");
        sites.county.order(api::PartnerRemove{"example.net"});
        QCOMPARE(sites.county.hear("engine1", before), "revoked_key");

        sites.valley.ask(api::GroupRotate{"Harbour"});
        waitUntil("it is turned away",
                  [&] { return Neighbours::partnerOf(sites.valley).trouble.contains("not a partner"); });
        QCOMPARE(sites.valley.status("Harbour").regroup->outOfTouch, QStringList{"example.org"});
        QCOMPARE(sites.valley.hear(pump1, sites.county.talk("engine1", "Harbour")), "no_key");
        sites.valley.order(api::PartnerRemove{"example.org"});
        QVERIFY(!sites.hostsHarbour());
    }
};

MUSTER_TEST(PartnersTest)

} // namespace muster::tests

#include "partners_test.moc"
