#include "tests/handset/handset_site.h"
#include "tests/support/runner.h"

#include <QElapsedTimer>

Q_DECLARE_METATYPE(muster::tests::handset::Habits)

namespace muster::tests {

using namespace std::chrono_literals;
using handset::Habits;
using handset::Handset;
using handset::Hiding;
using handset::Proof;
using handset::statusOf;
using handset::Subscription;

/// Each form of authorisation, subscription and affiliation that the standards allow a handset.
class HandsetFormsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() { addBothRoutes(); }

    void isKeyedAndStaysSo_data()
    {
        QTest::addColumn<Habits>("habits");
        QTest::newRow("REGISTER") << Habits{.authorisesByRegister = true};
        QTest::newRow("REGISTER with UIDs") << Habits{.authorisesByRegister = true, .uploadsWithUidsOnly = true};
        QTest::newRow("PUBLISH with UIDs") << Habits{.uploadsWithUidsOnly = true};
        QTest::newRow("configuration first") << Habits{.subscribesBeforeAuthorising = true};
        QTest::newRow("configuration first and hidden")
            << Habits{.subscribesBeforeAuthorising = true, .hiding = Hiding::OwnCsk};
        QTest::newRow("service CSK") << Habits{.hiding = Hiding::ServiceCsk};
        QTest::newRow("own CSK") << Habits{.hiding = Hiding::OwnCsk};
        QTest::newRow("own CSK with UIDs") << Habits{.hiding = Hiding::OwnCsk, .uploadsWithUidsOnly = true};
        QTest::newRow("folder") << Habits{.subscribesToProfileFolder = true};
        QTest::newRow("one dialog") << Habits{.hasOneDialogForGroups = true};
        QTest::newRow("list alone") << Habits{.hasOneDialogForGroups = true, .refreshesWithListAlone = true};
        QTest::newRow("list alone and hidden") << Habits{.hiding = Hiding::OwnCsk, .refreshesWithListAlone = true};
        QTest::newRow("event IDs") << Habits{.namesEvents = true};
        QTest::newRow("groups by POST") << Habits{.readsGroupsByPost = true};
    }

    void isKeyedAndStaysSo()
    {
        QFETCH(const Habits, habits);
        HandsetSite site;
        Handset& ann = site.handsetOf("ann", habits);
        QVERIFY(site.canConverse(ann, "Fire"));

        site.live(11min);
        for (Subscription& subscription : ann.sip().subscriptions) {
            ann.resubscribe(subscription, subscription.entries.empty() ? Handset::unlimited : 3600);
            QCOMPARE(statusOf(subscription.answer), "200");
        }
        site.ask(api::GroupAdd{"Police", {"ann"}});
        site.rotate("Fire");
        site.ask(api::RegroupCreate{.name = "Harbour", .users = {"ann", "engine1"}, .keying = Keying::Inherited});

        for (const char* group : {"Fire", "Police", "Harbour"}) {
            site.untilKeyed(ann, group);
            QVERIFY2(site.canConverse(ann, group), group);
        }
        QCOMPARE(statusOf(ann.raiseAlert(site.idOf("Fire"))), "200");
    }

    void renewsItsTokenUnderTheCskInUse_data()
    {
        QTest::addColumn<Habits>("habits");
        QTest::newRow("PUBLISH") << Habits{};
        QTest::newRow("REGISTER") << Habits{.authorisesByRegister = true};
    }

    void renewsItsTokenUnderTheCskInUse()
    {
        QFETCH(const Habits, habits);
        HandsetSite site;
        const Handset& ann = site.handsetOf("ann", habits);

        site.live(std::chrono::ceil<std::chrono::seconds>(ann.session().signIn.expires - site.clock().now()) + 2min);
        site.rotate("Fire");

        site.untilKeyed(ann, "Fire");
        QVERIFY(site.canConverse(ann, "Fire"));
    }

    void everyPublishGetsANewEntityTag()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann");
        std::string& tag = ann.session().settingsTag;
        const std::string first = tag;
        std::set<std::string> tags{"", first};

        QCOMPARE(statusOf(ann.refreshSettings()), "200");
        QVERIFY(tags.insert(tag).second);
        for (const Proof proof : {Proof::None, Proof::Token, Proof::TokenAndCsk}) {
            QCOMPARE(statusOf(ann.publishSettings(proof)), "200");
            QVERIFY(tags.insert(tag).second);
        }

        const std::string latest = std::exchange(tag, first);
        QCOMPARE(ann.refreshSettings().status, 412);
        QCOMPARE(ann.publishSettings(Proof::None).status, 412);
        QCOMPARE(ann.publishSettings(Proof::TokenAndCsk).status, 412);
        tag = latest;
        QCOMPARE(statusOf(ann.refreshSettings()), "200");
    }

    void settingsAloneNeedABinding()
    {
        HandsetSite site;
        Handset& ann = site.newHandset();
        HandsetSite::signIn(ann, "ann");

        QCOMPARE(statusOf(ann.publishSettings(Proof::None)), "404/141");
    }

    void cmsTakesACskOfItsOwn()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann", {.hiding = Hiding::OwnCsk});
        const std::string profile = Handset::profileEntry(ann.session().signIn.user);

        const Subscription& atCms = ann.subscribe("sip:cms@example.org", {profile});

        QCOMPARE(statusOf(atCms.answer), "200");
        QCOMPARE(atCms.notices.at(0).texts("diff:document/@sel"), std::vector{profile});
    }

    void cmsLeavesOutWhatCannotBeReadAndGmsRefusesIt()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann");
        const std::string own = Handset::profileEntry(ann.session().signIn.user);
        const std::string foreign = Handset::profileEntry(TestSite::userId("bo").utf8());

        const Subscription& mixed = ann.subscribe(ann.participatingFunction(), {foreign, own, own + ".missing"});
        QCOMPARE(statusOf(mixed.answer), "200");
        QCOMPARE(mixed.notices.at(0).texts("diff:document/@sel"), std::vector{own});

        const std::vector groups{Handset::keysEntry(site.idOf("Fire")), Handset::keysEntry(site.idOf("Police"))};
        QCOMPARE(ann.subscribe(ann.setting("GMS-URI"), groups).answer.status, 403);
    }

    void eachRefreshBringsTheWholeStateInOneNotify()
    {
        HandsetSite site;
        Handset& bo = site.handsetOf("bo", {.hasOneDialogForGroups = true, .refreshesWithListAlone = true});
        Subscription& groups = *bo.session().groupsDialog;
        const auto hasWholeState = [&](const handset::Xml& notice) {
            return notice.all("diff:document").size() == 3 && notice.all("diff:element[.//gk:GKTP]").size() == 3;
        };
        QVERIFY(hasWholeState(groups.notices.at(0)));

        const std::size_t before = groups.notices.size();
        bo.resubscribe(groups);

        QVERIFY(hasWholeState(groups.notices.at(before)));
    }

    void fetchesOnce()
    {
        HandsetSite site;
        Handset& bo = site.handsetOf("bo", {.monitored = {site.idOf("Fire")}});
        const std::string police = site.idOf("Police");

        const Subscription& keys = bo.subscribe(bo.setting("GMS-URI"), {Handset::keysEntry(police)}, 0);
        QVERIFY(keys.hasEnded);
        QCOMPARE(keys.notifyCount, 1);
        QVERIFY(site.canConverse(bo, "Police"));
        QVERIFY(site.wasSent("bo", bo.keyOf(police)));
        QVERIFY(!site.wasSent("bo", site.rotate("Police")));

        const Subscription& affiliations = bo.subscribeToAffiliations(bo.session().signIn.user, 0);
        QVERIFY(affiliations.hasEnded);
        QVERIFY(affiliations.notices.at(0).has("/pidf:presence/pidf:tuple"));
    }

    void badEventEndsTheSubscription()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann");

        ann.sip().nextRefusal = {.status = 489};
        site.rotate("Fire");
        site.until("it has refused", [&] { return !ann.sip().nextRefusal; });
        // The site has the refusal before it answers the next request on that connection.
        QCOMPARE(statusOf(ann.refreshSettings()), "200");

        QVERIFY(!site.wasSent("ann", site.rotate("Fire")));
        const auto ended =
            std::ranges::find(ann.sip().subscriptions, std::vector{Handset::keysEntry(site.idOf("Fire"))},
                              &handset::Subscription::entries);
        ann.resubscribe(*ended);
        QCOMPARE(ended->answer.status, 481);
    }

    void retryAfterIsHonoured()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann");
        QElapsedTimer pause;
        pause.start();

        ann.sip().nextRefusal = {.status = 500, .headers = {{"Retry-After", "7"}}};
        site.rotate("Fire");

        site.untilKeyed(ann, "Fire");
        QVERIFY(!ann.sip().nextRefusal);
        // A coarse timer may be a little early.
        QVERIFY(pause.hasExpired(6000));
    }

    void affiliatesByItsWholeWishList()
    {
        HandsetSite site;
        site.ask(
            api::GroupCreate{.name = "Marine", .users = {"ann"}, .settings = {.affiliation = Affiliation::Explicit}});
        Handset& ann = site.handsetOf("ann");
        const std::string fire = site.idOf("Fire");
        const std::string marine = site.idOf("Marine");
        const auto outcomeOf = [&](const std::string& publishId) {
            site.until("a NOTIFY names the PUBLISH", [&] { return ann.session().publishId == publishId; });
            return ann.session().affiliations;
        };
        QVERIFY(ann.session().affiliations.contains(fire));
        QVERIFY(!ann.session().affiliations.contains(marine));

        for (const std::optional<std::uint32_t> expires : {std::optional(3600U), std::optional<std::uint32_t>()}) {
            const handset::SipMessage tooBrief = ann.affiliate({marine}, "brief", expires);
            QCOMPARE(tooBrief.status, 423);
            QCOMPARE(tooBrief.headers.value("Min-Expires"), "4294967295");
        }

        QCOMPARE(statusOf(ann.affiliate({fire, marine, site.idOf("Police"), "sip:nothing@example.org"}, "a")), "200");
        QCOMPARE(outcomeOf("a"), (std::set{fire, marine}));
        QCOMPARE(statusOf(ann.affiliate({marine}, "b")), "200");
        QCOMPARE(outcomeOf("b"), std::set{marine});
        QCOMPARE(statusOf(ann.affiliate({}, "c", 0)), "200");
        site.until("it has left all groups", [&] { return ann.session().affiliations.empty(); });

        QCOMPARE(statusOf(ann.raiseAlert(fire)), "200");
        site.until("the alert has affiliated it", [&] { return ann.session().affiliations.contains(fire); });
        site.later(api::GroupRemove{"Fire", {"ann"}});
        site.until("the removal has ended that", [&] { return ann.session().affiliations.empty(); });
    }
};

MUSTER_TEST(HandsetFormsTest)

} // namespace muster::tests

#include "handset_forms_test.moc"
