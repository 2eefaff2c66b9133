#include "mikey/derivations.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

class RegroupTest : public QObject {
    Q_OBJECT

private slots:
    void invitedRadiosDeriveOneRgkAndAnUninvitedHolderOfTheGmkGetsNothing()
    {
        TestSite site({"engine1", "medic4", "patrol9"});

        const GroupId id = site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "medic4"}}).id;

        const radio::RadioState engine = site.radio("engine1");
        const radio::RegroupKey* rgk = engine.currentRgk(id);
        QVERIFY(rgk != nullptr);
        QVERIFY(site.radio("medic4").currentRgk(id)->key == rgk->key);
        QVERIFY(rgk->key == mikey::deriveRgk(engine.groupKey(rgk->gmkId)->key, rgk->seed, rgk->gmkId, id.utf8()));
        QCOMPARE(site.keyHeldBy("engine1", "Harbour"), site.keyOf("Harbour"));
        QCOMPARE(site.stateOf("medic4", "Harbour"), "confirmed");
        QCOMPARE(site.keyHeldBy("patrol9", TestSite::everyone), site.keyOf(TestSite::everyone));
        QVERIFY(site.radio("patrol9").regroups.empty());
        QVERIFY(site.radio("patrol9").regroupKeys.empty());
    }

    void latecomersGetTheSameSeedAndThoseLeftGetANewOne()
    {
        TestSite site({"engine1", "engine2", "medic4"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1"}});
        site.order(api::RegroupCreate{.name = "Harbour", .groups = {"Fire"}});
        const QString first = site.keyOf("Harbour");

        site.order(api::GroupAdd{"Fire", {"engine2"}});
        site.order(api::RegroupAdd{.regroup = "Harbour", .users = {"medic4"}});
        QCOMPARE(site.keyHeldBy("engine2", "Harbour"), first);
        QCOMPARE(site.keyHeldBy("medic4", "Harbour"), first);

        site.order(api::RegroupRemove{.regroup = "Harbour", .users = {"medic4"}});
        const QString second = site.keyOf("Harbour");
        QVERIFY(second != first);
        QCOMPARE(site.keyHeldBy("engine2", "Harbour"), second);
        QVERIFY(site.radio("medic4").regroupKeys.empty());

        site.order(api::GroupRemove{"Fire", {"engine2"}});
        QVERIFY(site.keyOf("Harbour") != second);
        QCOMPARE(site.keyHeldBy("engine1", "Harbour"), site.keyOf("Harbour"));
        QCOMPARE(site.keyHeldBy("engine2", "Harbour"), "none");
    }

    void theSeedFollowsItsGmkAndWithoutOneThereIsNoKey()
    {
        TestSite site({"engine1"});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1"}});
        const QString first = site.keyOf("Harbour");

        site.order(api::GroupRotate{TestSite::everyone});
        QVERIFY(site.keyOf("Harbour") != first);
        QCOMPARE(site.keyHeldBy("engine1", "Harbour"), site.keyOf("Harbour"));

        site.order(api::GroupRevoke{TestSite::everyone, true});
        QCOMPARE(site.keyOf("Harbour"), "none");
        QVERIFY(site.radio("engine1").regroupKeys.empty());
        QVERIFY_FAILS(NoKey, site.ask(api::RegroupReseed{"Harbour"}));

        site.order(api::GroupRotate{TestSite::everyone});
        QCOMPARE(site.stateOf("engine1", "Harbour"), "confirmed");
        QCOMPARE(site.keyHeldBy("engine1", "Harbour"), site.keyOf("Harbour"));
    }

    void aRadioThatWasOffLearnsOfANewSeedAndOfAnEnd()
    {
        TestSite site({"engine1", "medic4"});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "medic4"}});
        const GroupId ended = site.order(api::RegroupCreate{.name = "Bridge", .users = {"medic4"}}).id;
        site.switchOff("medic4");

        site.order(api::RegroupReseed{"Harbour"});
        site.order(api::RegroupEnd{"Bridge"});
        QCOMPARE(site.stateOf("medic4", "Harbour"), "pending: offline; gets it on return");
        site.switchOn("medic4");
        site.settle({ended});

        QCOMPARE(site.keyHeldBy("medic4", "Harbour"), site.keyOf("Harbour"));
        QVERIFY(site.radio("medic4").regroup(ended) == nullptr);
    }

    void thePreviewNamesWhoWillNotGetTheKeyAndChangesNothing()
    {
        TestSite site({"engine1", "medic4"});
        site.switchOff("medic4");
        site.ask(api::UserCreate{.id = "outsider"});
        site.ask(api::UserCreate{.id = "unenrolled", .groups = {TestSite::everyone}});
        site.ask(api::GroupCreate{.name = "Few", .preconfigured = true, .users = {"engine1"}});
        const qsizetype auditRows = site.ask(api::AuditList{}).size();

        const api::RegroupReport preview =
            site.preview(api::RegroupCreate{.users = {"engine1", "medic4", "outsider", "unenrolled"}});

        QCOMPARE(preview.preconfiguredGroup.name, TestSite::everyone);
        QStringList left;
        for (const api::MemberStatus& member : preview.withoutKey) {
            left.append(member.name + ": " + member.reason);
        }
        QCOMPARE(left, QStringList({"outsider: not in the preconfigured group Everyone",
                                    "medic4: offline; gets it on return", "unenrolled: no radio enrolled"}));
        QVERIFY(site.ask(api::RegroupList{}).isEmpty());
        QCOMPARE(site.ask(api::AuditList{}).size(), auditRows);
    }

    void aRadioThatKnowsNoSeedsIsRejectedButCanInherit()
    {
        TestSite site({"engine1"});
        site.ask(api::UserCreate{.id = "old", .groups = {TestSite::everyone}});
        site.addRadio("old", {.confirms = false, .rgkSeed = false});

        site.order(api::RegroupCreate{.name = "Seeded", .users = {"engine1", "old"}});
        QCOMPARE(site.stateOf("old", "Seeded"), "rejected: its radio does not support seeded regroups");
        QVERIFY(site.radio("old").regroups.empty());

        const api::RegroupReport report =
            site.order(api::RegroupCreate{.name = "Plain", .users = {"old"}, .keying = Keying::Inherited});
        QCOMPARE(report.outsiderCount, 1);
        QCOMPARE(site.stateOf("old", "Plain"), "acknowledged: this radio may answer before it opens a key");
        QCOMPARE(site.keyHeldBy("old", "Plain"), site.keyOf(TestSite::everyone));
        QVERIFY(site.order(api::RegroupEnd{"Plain"}).keys.isEmpty());
    }

    void refusalsChangeNothing()
    {
        TestSite site({"engine1"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1"}});
        site.order(api::RegroupCreate{.name = "Harbour", .groups = {"Fire"}});
        const qsizetype auditRows = site.ask(api::AuditList{}).size();

        QVERIFY_FAILS(AlreadyRegrouped, site.ask(api::RegroupCreate{.name = "Bridge", .groups = {"Fire"}}));
        QVERIFY_FAILS(AlreadyExists, site.ask(api::RegroupCreate{.name = "harbour", .users = {"engine1"}}));
        QVERIFY_FAILS(NotFound, site.ask(api::RegroupCreate{.users = {"engine1", "nobody"}}));
        QVERIFY_FAILS(InvalidValue, site.ask(api::RegroupCreate{.name = "Empty"}));
        QVERIFY_FAILS(Conflict, site.ask(api::RegroupRemove{.regroup = "Harbour", .groups = {"Fire"}}));
        QVERIFY_FAILS(Conflict, site.ask(api::GroupDelete{"Fire"}));
        QVERIFY_FAILS(Conflict, site.ask(api::GroupDelete{TestSite::everyone}));

        QCOMPARE(site.ask(api::RegroupList{}).size(), 1);
        QCOMPARE(site.ask(api::AuditList{}).size(), auditRows);
    }
};

MUSTER_TEST(RegroupTest)

} // namespace muster::tests

#include "regroup_test.moc"
