#include "tests/site/test_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

class TemporaryGroupTest : public QObject {
    Q_OBJECT

    static GroupId startHarbour(TestSite& site)
    {
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1", "engine2"}});
        return site
            .order(api::RegroupCreate{
                .name = "Harbour", .groups = {"Fire"}, .users = {"medic4"}, .keying = Keying::TemporaryGroup})
            .id;
    }

private slots:
    void membersTalkUnderAFreshGmkThatNobodyElseHas()
    {
        TestSite site({"engine1", "engine2", "medic4", "patrol9"});
        site.fleet().setCapabilities(TestSite::userId("medic4"), {.confirms = false, .rgkSeed = false});
        const GroupId harbour = startHarbour(site);

        QCOMPARE(site.stateOf("engine1", "Harbour"), "confirmed");
        QVERIFY(site.stateOf("medic4", "Harbour").startsWith("acknowledged"));
        QCOMPARE(site.status("Harbour").key->kind, KeyKind::Gmk);
        const Bytes packet = site.talk("engine1", "Harbour");
        QCOMPARE(site.hear("medic4", packet), "mayday");
        QCOMPARE(site.hear("patrol9", packet), "no_key");

        site.order(api::RegroupEnd{"Harbour"});
        QVERIFY(site.radio("medic4").group(harbour) == nullptr);
        QCOMPARE(site.hear("medic4", packet), "no_key");
    }

    void itRotatesAndRevokesLikeAnyGroup()
    {
        TestSite site({"engine1", "engine2", "medic4"});
        startHarbour(site);
        QSet<QString> keys{site.keyOf("Harbour")};
        site.order(api::GroupRotate{"Harbour"});
        keys << site.keyOf("Harbour");
        const Bytes before = site.talk("engine1", "Harbour");
        site.order(api::GroupRevoke{"Harbour"});
        keys << site.keyOf("Harbour");
        QCOMPARE(site.hear("medic4", before), "revoked_key");

        site.pass(std::chrono::days(29) + std::chrono::hours(12));
        QCOMPARE(site.status("Harbour").nextKey->tally[HoldingState::Confirmed], 3);
        site.pass(std::chrono::days(1));
        keys << site.keyOf("Harbour");
        QCOMPARE(keys.size(), 4);
        QCOMPARE(site.keyHeldBy("medic4", "Harbour"), site.keyOf("Harbour"));
    }

    void itFollowsLockOutsAndRemovalsAndOutlastsARestart()
    {
        TestSite site({"engine1", "engine2", "medic4"});
        startHarbour(site);
        site.switchOff("engine2");
        site.order(api::UserLockOut{"engine2"});
        QCOMPARE(site.hear("engine2", site.talk("engine1", "Harbour")), "no_key");

        site.stop();
        site.start();
        site.switchOff("engine1");
        waitUntil("the radio is back", [&] { return site.ask(api::SiteStatus{}).radiosOnline == 1; });
        const QString before = site.keyOf("Harbour");
        site.ask(api::GroupRemove{"Fire", {"engine1"}});
        waitUntil("it has the new key", [&] { return site.stateOf("medic4", "Harbour") == "confirmed"; });
        QVERIFY(site.keyOf("Harbour") != before);
        QCOMPARE(site.hear("engine1", site.talk("medic4", "Harbour")), "no_key");
    }

    void aReceiveOnlyMemberStaysSoAndNoPreconfiguredGroupIsTaken()
    {
        TestSite site({"engine1", "engine2", "medic4"});
        const GroupId harbour = startHarbour(site);
        site.order(api::GroupAdd{.group = "Fire", .users = {"engine2"}, .receiveOnly = true});
        waitUntil("it has read so", [&] { return site.radio("engine2").group(harbour)->receiveOnly; });
        QVERIFY(!site.radio("engine1").group(harbour)->receiveOnly);
        QVERIFY_FAILS(InvalidValue,
                      site.ask(api::RegroupCreate{
                          .users = {"medic4"}, .preconfigured = TestSite::everyone, .keying = Keying::TemporaryGroup}));
    }
};

MUSTER_TEST(TemporaryGroupTest)

} // namespace muster::tests

#include "temporary_group_test.moc"
