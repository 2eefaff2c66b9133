#include "tests/handset/handset_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;
using handset::Handset;
using handset::statusOf;

/// A standard handset does the main job.
class HandsetJobTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() { addBothRoutes(); }

    void startsUpAffiliatesAndTalks()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann");
        const std::string fire = site.idOf("Fire");

        QCOMPARE(statusOf(ann.affiliate({fire})), "200");
        site.until("it is affiliated", [&] { return ann.session().affiliations == std::set{fire}; });

        QVERIFY(site.canConverse(ann, "Fire"));
        QVERIFY_FAILS(NoKey, ann.session().keys.hear(site.talk("engine1", "Police")));
        site.until("the console shows its answer",
                   [&] { return site.stateOf("ann", "Fire").startsWith("acknowledged"); });
    }

    void learnsOfANewGroupFromItsProfile()
    {
        HandsetSite site;
        const Handset& ann = site.handsetOf("ann");

        site.later(api::GroupAdd{"Police", {"ann"}});

        site.untilKeyed(ann, "Police");
        QVERIFY(site.canConverse(ann, "Police"));
    }

    void followsARegroup()
    {
        HandsetSite site;
        const Handset& ann = site.handsetOf("ann");

        site.later(api::RegroupCreate{.name = "Harbour", .groups = {"Fire", "Police"}, .keying = Keying::Inherited});
        site.untilKeyed(ann, "Harbour");
        QVERIFY(site.canConverse(ann, "Harbour"));

        const Handset& latecomer = site.handsetOf("bo");
        site.untilKeyed(latecomer, "Harbour");
        const std::string harbour = site.idOf("Harbour");
        QCOMPARE(latecomer.session().keys.hear(ann.talk(harbour, "welcome")), "welcome");

        site.ask(api::RegroupEnd{"Harbour"});
        site.until("both have left it",
                   [&] { return ann.keyOf(harbour) == "none" && latecomer.keyOf(harbour) == "none"; });
    }

    void takesATemporaryGroupsKeyFromItsConstituent()
    {
        HandsetSite site;
        const std::string fire = site.idOf("Fire");
        const Handset& ann = site.handsetOf("ann", {.monitored = {fire}});

        site.later(api::RegroupCreate{.name = "Flood", .groups = {"Fire", "Police"}, .keying = Keying::TemporaryGroup});

        site.until("Fire's document has the mark", [&] { return ann.temporaryGroupOf(fire) == site.idOf("Flood"); });
        site.untilKeyed(ann, "Flood");
        QVERIFY(site.canConverse(ann, "Flood"));
        site.until("that answer counts", [&] { return site.stateOf("ann", "Flood").startsWith("acknowledged"); });

        const std::string key = site.rotate("Flood");
        site.untilKeyed(ann, "Flood");
        QVERIFY(site.wasSent("ann", key));

        site.ask(api::RegroupEnd{"Flood"});
        site.until("the mark has gone", [&] { return ann.temporaryGroupOf(fire).empty(); });
    }

    void followsARotationAndLosesTheOldKeyAfterTheOverlap()
    {
        HandsetSite site;
        const Handset& ann = site.handsetOf("ann");
        const std::string old = site.activeKey("Fire");
        const Bytes lateWords = site.talk("engine1", "Fire");

        QVERIFY(site.rotate("Fire") != old);
        site.untilKeyed(ann, "Fire");
        QVERIFY(site.canConverse(ann, "Fire"));
        QCOMPARE(ann.session().keys.hear(lateWords), "mayday");

        site.live(11min);
        site.until("the old key is revoked", [&] { return !ann.session().keys.holds(old); });
        QCOMPARE(ann.keyOf(site.idOf("Fire")), site.activeKey("Fire"));
    }

    void changesOverToAScheduledKeyAtItsTime()
    {
        HandsetSite site;
        const Handset& ann = site.handsetOf("ann");
        const std::string old = site.activeKey("Fire");

        site.ask(api::GroupRotate{"Fire", site.clock().now() + 90s});
        const std::string next = site.status("Fire").nextKey.value().id.toStdString();
        site.until("it has the next key", [&] { return ann.session().keys.holds(next); });
        QCOMPARE(ann.keyOf(site.idOf("Fire")), old);

        site.live(91s);
        QCOMPARE(ann.keyOf(site.idOf("Fire")), next);
    }

    void followsARevocationWhoseAnswerProvesNothing()
    {
        HandsetSite site;
        const Handset& ann = site.handsetOf("ann");
        const std::string first = site.activeKey("Fire");

        site.later(api::GroupRevoke{"Fire"});
        site.untilKeyed(ann, "Fire");
        site.until("the first key is revoked", [&] { return !ann.session().keys.holds(first); });
        QVERIFY(site.canConverse(ann, "Fire"));

        site.later(api::GroupRevoke{.group = "Fire", .noReplacement = true});
        site.until("it has no key", [&] { return ann.keyOf(site.idOf("Fire")) == "none"; });
        site.until("both have answered", [&] {
            return site.stateOf("engine1", "Fire").contains("dropped") &&
                   !site.stateOf("ann", "Fire").startsWith("withdrawing");
        });
        QVERIFY2(!site.stateOf("ann", "Fire").contains("dropped"), qPrintable(site.stateOf("ann", "Fire")));
    }

    void neverFallsBackToAKeyThatARemovedMemberHas()
    {
        HandsetSite site;
        const Handset& ann = site.handsetOf("ann");
        const Handset& lost = site.handsetOf("bo");
        const handset::KeyStore loot = lost.session().keys;
        const std::string fire = site.idOf("Fire");
        const std::string stolen = lost.keyOf(fire);
        site.pullBattery(lost);

        site.later(api::GroupRemove{"Fire", {"bo"}});
        site.untilKeyed(ann, "Fire");
        site.live(11min);
        site.ask(api::UserLockOut{"bo"});
        site.until("the stolen key is revoked", [&] { return !ann.session().keys.holds(stolen); });
        QVERIFY(loot.holds(stolen));
        QVERIFY_FAILS(NoKey, loot.hear(ann.talk(fire, "secret")));

        site.later(api::GroupRevoke{.group = "Fire", .noReplacement = true});
        site.until("it has nothing to fall back to", [&] { return ann.keyOf(fire) == "none"; });
    }

    void handsetThatWasOffHearsOfTheRevocationLater()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann");
        const std::string old = site.activeKey("Fire");
        for (handset::Subscription& subscription : ann.sip().subscriptions) {
            ann.resubscribe(subscription, 0);
        }

        site.later(api::GroupRemove{"Fire", {"bo"}});
        site.live(11min);
        QVERIFY(ann.session().keys.holds(old));
        ann.subscribe(ann.setting("GMS-URI"), {Handset::keysEntry(site.idOf("Fire"))});

        site.untilKeyed(ann, "Fire");
        site.until("the old key is revoked", [&] { return !ann.session().keys.holds(old); });
    }

    void raisesAndCancelsAnAlert()
    {
        HandsetSite site;
        Handset& ann = site.handsetOf("ann");
        Handset& bo = site.handsetOf("bo");
        const std::string fire = site.idOf("Fire");
        const auto alerting = [&] {
            QStringList names;
            for (const api::AlertView& alert : site.status("Fire").alerts) {
                names.append(alert.user.name);
            }
            names.sort();
            return names.join(u' ');
        };

        QCOMPARE(statusOf(ann.raiseAlert(fire)), "200");
        QCOMPARE(statusOf(bo.raiseAlert(fire)), "200");
        QCOMPARE(alerting(), "ann bo");
        QVERIFY_FAILS(Forbidden, ann.raiseAlert(site.idOf(TestSite::everyone)));

        // The site may cancel another's alert or refuse to, but the sender's own stays.
        const handset::SipMessage answer = bo.cancelAlert(fire, TestSite::userId("ann").utf8());
        QVERIFY(answer.status == 200 || answer.status == 403);
        QCOMPARE(alerting(), answer.isSuccess() ? "bo" : "ann bo");

        QCOMPARE(statusOf(bo.cancelAlert(fire)), "200");
        QVERIFY(!alerting().contains("bo"));
    }

    void changesHands_data()
    {
        QTest::addColumn<bool>("logsOff");
        QTest::addColumn<bool>("byRegister");
        QTest::newRow("after a log-off") << true << false;
        QTest::newRow("with no log-off") << false << false;
        QTest::newRow("by REGISTER") << false << true;
    }

    void changesHands()
    {
        QFETCH(const bool, logsOff);
        QFETCH(const bool, byRegister);
        HandsetSite site;
        Handset& device = site.handsetOf("bo", {.authorisesByRegister = byRegister});
        site.untilKeyed(device, "Police");
        const std::string earlier = site.activeKey("Police");

        if (logsOff) {
            device.logOff();
        }
        site.startUp(device, "ann");

        QVERIFY(site.canConverse(device, "Fire"));
        QCOMPARE(site.ask(api::UserShow{"bo"}).radiosOnline, 0);
        QVERIFY(!site.wasSent("bo", site.rotate("Police")));
        QVERIFY(site.wasSent("bo", earlier));
        QCOMPARE(device.subscribe(device.setting("GMS-URI"), {Handset::keysEntry(site.idOf("Police"))}).answer.status,
                 403);

        site.startUp(device, "bo");
        site.untilKeyed(device, "Police");
        QVERIFY(site.canConverse(device, "Police"));
    }

    void memberWhoMovesIsNotHeldBackByTheFirstHandset_data()
    {
        QTest::addColumn<bool>("logsOff");
        QTest::newRow("logged off") << true;
        QTest::newRow("taken over by another") << false;
    }

    void memberWhoMovesIsNotHeldBackByTheFirstHandset()
    {
        QFETCH(const bool, logsOff);
        HandsetSite site;
        Handset& first = site.handsetOf("ann");
        if (logsOff) {
            first.logOff();
        } else {
            site.startUp(first, "bo");
        }
        const Handset& second = site.handsetOf("ann");

        site.rotate("Fire");

        site.untilKeyed(second, "Fire");
        site.until("the member is ready", [&] { return site.stateOf("ann", "Fire").startsWith("acknowledged"); });
    }
};

MUSTER_TEST(HandsetJobTest)

} // namespace muster::tests

#include "handset_job_test.moc"
