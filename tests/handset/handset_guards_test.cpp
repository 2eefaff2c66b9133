#include "tests/handset/handset_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;
using handset::Handset;
using handset::Proof;
using handset::statusOf;

/// What a standard handset must not get.
class HandsetGuardsTest : public QObject {
    Q_OBJECT

    static int statusOfKeySubscription(Handset& device, const std::string& group)
    {
        return device.subscribe(device.setting("GMS-URI"), {Handset::keysEntry(group)}).answer.status;
    }

private slots:
    void initTestCase_data() { addBothRoutes(); }

    void anotherUsersTokenGetsNoKey()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann");
        Handset& bo = site.newHandset();
        HandsetSite::signIn(bo, "bo");

        ann.session().signIn.accessToken = bo.session().signIn.accessToken;

        QCOMPARE(statusOf(ann.publishSettings(Proof::Token)), "403/101");
        QCOMPARE(statusOf(ann.publishSettings(Proof::TokenAndCsk)), "403/101");
        // The notifier takes the user from the token, so it may accept this. But it has no radio of bo's to send keys
        // to.
        const handset::Subscription& keys =
            ann.subscribe(ann.setting("GMS-URI"), {Handset::keysEntry(site.idOf("Police"))});
        site.rotate("Police");
        QVERIFY(std::ranges::none_of(keys.notices, [](const handset::Xml& notice) { return notice.has("//gk:GKTP"); }));
        QVERIFY(site.ask(api::UserShow{"bo"}).sent.isEmpty());
    }

    void anotherUsersDocumentsAndAffiliationsAreClosed()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann");
        Handset& bo = site.handsetOf("bo");
        const std::string boId = bo.session().signIn.user;
        const std::string police = site.idOf("Police");

        QCOMPARE(ann.subscribe(ann.participatingFunction(), {Handset::profileEntry(boId)}).answer.status, 403);
        QCOMPARE(ann.subscribe(ann.setting("GMS-URI"), {Handset::documentEntry(police)}).answer.status, 403);
        QCOMPARE(statusOfKeySubscription(ann, police), 403);
        QCOMPARE(ann.subscribeToAffiliations(boId).answer.status, 403);
        QCOMPARE(ann.affiliate({}, "p1", Handset::unlimited, boId).status, 403);

        bo.subscribeToAffiliations(boId, 0);
        QVERIFY(bo.session().affiliations.contains(police));
    }

    void anotherHandsetCannotLogItOff()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann");
        Handset& bo = site.handsetOf("bo");

        bo.session().settingsTag = ann.session().settingsTag;

        QCOMPARE(bo.refreshSettings(0).status, 412);
        QCOMPARE(statusOf(ann.refreshSettings()), "200");
    }

    void tokenAloneGetsNoKeyUntilTheHandsetIsAuthorised()
    {
        HandsetSite site;
        Handset& ann = site.newHandset();
        HandsetSite::signIn(ann, "ann");

        statusOfKeySubscription(ann, site.idOf("Fire"));
        site.rotate("Fire");

        QCOMPARE(ann.keyOf(site.idOf("Fire")), "none");
        QVERIFY(site.ask(api::UserShow{"ann"}).sent.isEmpty());
    }

    void expiredTokenGetsNoMoreKeys()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann", {.renewsToken = false});
        const std::string fire = site.idOf("Fire");
        site.live(std::chrono::floor<std::chrono::seconds>(ann.session().signIn.expires - site.clock().now()) - 10s);
        site.rotate("Fire");
        site.untilKeyed(ann, "Fire");
        QCOMPARE(statusOf(ann.refreshSettings()), "200");

        // Beyond the 30 seconds that a server may allow for its clock.
        site.clock().advance(45s);
        site.ask(api::GroupRotate{"Fire"});
        waitUntil("engine1 has the new key", [&] { return site.stateOf("engine1", "Fire") == "confirmed"; });

        QVERIFY(statusOfKeySubscription(ann, fire) >= 400);
        ann.session().settingsTag.clear();
        QCOMPARE(statusOf(ann.publishSettings(Proof::TokenAndCsk)), "403/101");
        QVERIFY(!ann.session().keys.holds(site.activeKey("Fire")));
        QVERIFY(!site.wasSent("ann", site.activeKey("Fire")));

        site.startUp(ann, "ann");
        QVERIFY(site.canConverse(ann, "Fire"));
    }

    void lockOutEndsEverything()
    {
        HandsetSite site;
        const Handset& ann = site.handsetOf("ann");
        Handset& lost = site.handsetOf("bo");
        const std::string fire = site.idOf("Fire");

        site.later(api::UserLockOut{"bo"});
        waitUntil("ann has the new key", [&] { return ann.keyOf(fire) == site.activeKey("Fire"); });

        QVERIFY_FAILS(NoKey, lost.session().keys.hear(ann.talk(fire, "secret")));
        QVERIFY_FAILS(Unauthenticated, lost.session().signIn.renew());
        QVERIFY_FAILS(Refused, HandsetSite::signIn(lost, "bo"));
        QVERIFY(!lost.refreshSettings().isSuccess());
        lost.session().settingsTag.clear();
        QCOMPARE(statusOf(lost.publishSettings(Proof::TokenAndCsk)), "403/101");
        QVERIFY(statusOfKeySubscription(lost, fire) >= 400);
        QCOMPARE(lost.subscribe(lost.participatingFunction(), {Handset::profileEntry(lost.session().signIn.user)})
                     .answer.status,
                 403);
        QVERIFY(!lost.raiseAlert(fire).isSuccess());
        QVERIFY(!site.wasSent("bo", site.activeKey("Fire")));
    }
};

MUSTER_TEST(HandsetGuardsTest)

} // namespace muster::tests

#include "handset_guards_test.moc"
