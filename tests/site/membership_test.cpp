#include "api/requests/roster_requests.h"
#include "documents/xcap/xcap_diff.h"
#include "mikey/opener.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;

class MembershipTest : public QObject {
    Q_OBJECT

private slots:
    void aBulkChangeRekeysEachGroupOnce()
    {
        TestSite site({"engine1"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1"}, .settings = {.rekeyOnJoin = true}});

        site.order(api::RosterImport{.users = {{.id = "a", .groups = {"Fire", TestSite::everyone}},
                                               {.id = "b", .groups = {"fire"}},
                                               {.id = "c", .groups = {"sip:fire@example.org"}}}});
        QCOMPARE(site.status("Fire").key->ordinal, 2);
        QCOMPARE(site.status(TestSite::everyone).key->ordinal, 1);

        site.order(api::GroupRemove{"Fire", {"a", "b"}});
        site.order(api::GroupAdd{"Fire", {"a", "b"}});
        site.order(api::GroupAdd{"Fire", {"a"}});
        site.order(api::UserDelete{{"a", "b", "c"}});
        QCOMPARE(site.status("Fire").key->ordinal, 5);
        QCOMPARE(site.keyHeldBy("engine1", "Fire"), site.keyOf("Fire"));
    }

    void aNewcomerCannotOpenWhatWasSaidInItsGroupsRegroup()
    {
        for (const Keying keying : {Keying::Seeded, Keying::TemporaryGroup}) {
            TestSite site({"engine1", "medic4", "patrol9"});
            site.order(api::GroupCreate{.name = "Fire", .users = {"engine1"}, .settings = {.rekeyOnJoin = true}});
            site.order(api::RegroupCreate{.name = "Harbour", .groups = {"Fire"}, .keying = keying});
            QTRY_COMPARE(site.stateOf("engine1", "Harbour"), "confirmed");
            const Bytes before = site.talk("engine1", "Harbour");

            site.order(api::GroupAdd{"Fire", {"medic4"}});

            QTRY_COMPARE(site.status("Harbour").tally[HoldingState::Confirmed], 2);
            QCOMPARE(site.hear("medic4", site.talk("engine1", "Harbour")), "mayday");
            QCOMPARE(site.hear("engine1", before), "mayday");
            QVERIFY(site.hear("medic4", before) != "mayday");

            site.order(api::EmergencyDeclare{"Fire"});
            const QString held = site.keyOf("Harbour");
            const api::Report report = site.order(api::GroupAdd{"Fire", {"patrol9"}});
            QCOMPARE(site.keyOf("Harbour"), held);
            QVERIFY(report.warnings.contains("Harbour keeps its key, because of an emergency."));
        }
    }

    void aMemberWhoLeavesDoesNotKeepTheNextKeyEither()
    {
        TestSite site({"engine1", "medic4"});
        site.order(api::GroupRotate{TestSite::everyone, site.clock().now() + 5min});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "medic4"}});
        const QString sentAhead = site.status(TestSite::everyone).nextKey->id;
        site.switchOff("medic4");

        const api::Report report = site.order(api::GroupRemove{TestSite::everyone, {"medic4"}});
        site.pass(6min);

        QVERIFY(report.warnings.contains("medic4 will no longer hear Harbour, which takes its key from Everyone."));
        QCOMPARE(site.keyHeldBy("medic4", TestSite::everyone), sentAhead);
        QVERIFY(site.keyOf(TestSite::everyone) != sentAhead);
        QCOMPARE(site.keyHeldBy("engine1", TestSite::everyone), site.keyOf(TestSite::everyone));
    }

    void aReceiveOnlyMemberNeverGetsTheFloorKey()
    {
        TestSite site({"engine1", "medic4", "press"});
        site.order(api::GroupCreate{
            .name = "Fire", .users = {"engine1", "medic4"}, .format = GroupFormat::Draft, .splitKeys = true});
        const auto holdsFloorKey = [&](const char* user) {
            return site.radio(user).groupKey(mikey::GmkId::fromHex(site.status("Fire").floorKey->id.toStdString())) !=
                   nullptr;
        };

        site.order(api::GroupAdd{"Fire", {"press"}, true});
        QVERIFY(site.keyOf("Fire").startsWith(u'1') && site.status("Fire").floorKey->id.startsWith(u'2'));
        QVERIFY(holdsFloorKey("medic4") && !holdsFloorKey("press"));
        QCOMPARE(site.status("Fire").tally[HoldingState::Confirmed], 3);
        QCOMPARE(std::ranges::count(site.ask(api::GroupExportKeys{"Fire"}).files.at(0).reveal(), '\n'), 5);

        site.order(api::GroupAdd{"Fire", {"medic4"}, true});
        QVERIFY(holdsFloorKey("engine1") && !holdsFloorKey("medic4"));
        site.order(api::GroupAdd{"Fire", {"press"}, false});
        QVERIFY(holdsFloorKey("press"));
        QVERIFY_FAILS(InvalidValue, site.ask(api::GroupCreate{.name = "Standard", .splitKeys = true}));
    }

    void aDraftGroupUsesTheVendorExtensionAndRevokesWithZeros()
    {
        TestSite site({"engine1"});
        const GroupId id =
            site.order(api::GroupCreate{.name = "Fire", .users = {"engine1"}, .format = GroupFormat::Draft})
                .groups.first();
        BareClient second(site, "engine1");
        second.authorise(second.token());
        second.subscribe(second.token(), documents::XcapPath::groupKeys(id));
        QTRY_COMPARE(second.received().size(), 1U);
        second.answer(second.received().back());
        const QString revoked = site.keyOf("Fire");

        site.ask(api::GroupRevoke{"Fire", true});

        QTRY_COMPARE(second.received().size(), 2U);
        const client::BodyParts parts = transport::bodyPartsOf(second.received().back());
        const documents::XcapDiff diff = documents::readXcapDiff(parts.front().content, &second.keys());
        const radio::RadioState state = site.radio("engine1");
        const mikey::OpenedMessage opened =
            mikey::Opener({*state.kms}, state.keySets).open(diff.elements.at(0).gktps.at(0).message);
        QVERIFY(opened.format == mikey::KeyFormat::Draft && opened.revoked && opened.key == mikey::SymmetricKey());
        QCOMPARE(QString::fromStdString(opened.keyId.toHex()), revoked);
        QTRY_COMPARE(site.keyHeldBy("engine1", "Fire"), "none");
    }
};

MUSTER_TEST(MembershipTest)

} // namespace muster::tests

#include "membership_test.moc"
