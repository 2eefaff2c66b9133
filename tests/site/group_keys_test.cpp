#include "client/feature_tags.h"
#include "mikey/opener.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"

#include <QJsonDocument>

namespace muster::tests {

using namespace std::chrono_literals;

class GroupKeysTest : public QObject {
    Q_OBJECT

private slots:
    void afterARotationTheOldKeyIsKeptOnlyForAWhile()
    {
        TestSite site({"engine1", "medic4"});
        const QString old = site.keyOf(TestSite::everyone);

        site.order(api::GroupRotate{TestSite::everyone});

        QVERIFY(site.keyOf(TestSite::everyone) != old);
        QCOMPARE(site.keyHeldBy("medic4", TestSite::everyone), site.keyOf(TestSite::everyone));
        QCOMPARE(site.radio("medic4").groupKeys.size(), 2U);
        site.pass(11min);
        QTRY_COMPARE(site.radio("medic4").groupKeys.size(), 1U);
        QCOMPARE(site.stateOf("medic4", TestSite::everyone), "confirmed");
    }

    void aRevocationReachesOnlyThoseWhoHadTheKeyWheneverTheyReturn()
    {
        TestSite site({"engine1", "medic4", "patrol9"});
        site.switchOff("patrol9");
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1", "medic4", "patrol9"}});
        const auto revoked = mikey::GmkId::fromHex(site.keyOf("Fire").toStdString());
        site.switchOff("medic4");

        site.order(api::GroupRevoke{"Fire", true});
        QCOMPARE(site.stateOf("engine1", "Fire"), "withdrawn: dropped the revoked key, and there is no other");
        QCOMPARE(site.stateOf("medic4", "Fire"), "withdrawing: offline; may still hold the revoked key");
        QVERIFY_FAILS(NoKey, site.ask(api::GroupRevoke{"Fire"}));

        site.order(api::GroupRotate{"Fire"});
        site.switchOn("medic4");
        site.switchOn("patrol9");
        QVERIFY(site.radio("medic4").groupKey(revoked) == nullptr);
        QVERIFY(site.radio("medic4").revoked.contains(revoked));
        QVERIFY(site.radio("patrol9").revoked.empty());
        QCOMPARE(site.status("Fire").tally[HoldingState::Confirmed], 3);
    }

    void aRemovedMemberDropsTheGroupAndMissesItsNextKey()
    {
        TestSite site({"engine1", "medic4"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1", "medic4"}});
        const QString old = site.keyOf("Fire");

        site.order(api::GroupRemove{"Fire", {"medic4"}});

        QVERIFY(site.keyOf("Fire") != old);
        QCOMPARE(site.keyHeldBy("engine1", "Fire"), site.keyOf("Fire"));
        QCOMPARE(site.keyHeldBy("medic4", "Fire"), "none");

        site.order(api::GroupAdd{"Fire", {"medic4"}});
        QCOMPARE(site.keyHeldBy("medic4", "Fire"), site.keyOf("Fire"));
    }

    void aDeletedUserIsCutOffAndItsKeysAreReplaced()
    {
        TestSite site({"engine1", "medic4"});
        const QString old = site.keyOf(TestSite::everyone);

        site.ask(api::UserDelete{{"medic4"}});

        QTRY_VERIFY(site.fleet().status()[1].failure.has_value() &&
                    site.fleet().status()[1].failure->code() == ErrorCode::Unauthenticated);
        site.switchOff("medic4");
        QVERIFY(site.keyOf(TestSite::everyone) != old);
        QCOMPARE(site.keyHeldBy("medic4", TestSite::everyone), old);
    }

    void aUserWithAnIdForEachServiceHasAKeySetForEach()
    {
        TestSite site({"engine1"});
        site.ask(api::UserCreate{.id = "drone", .mcvideoId = "drone-video", .mcdataId = "drone-data"});
        site.ask(api::GroupCreate{.name = "Pictures",
                                  .preconfigured = true,
                                  .services = {Service::Mcvideo, Service::Mcdata},
                                  .users = {"engine1", "drone"}});
        site.addRadio("drone");
        site.order(api::RegroupCreate{.name = "Roof", .users = {"engine1", "drone"}, .preconfigured = "Pictures"});

        QSet<QString> identities;
        for (const mikey::KeySet& keySet : site.radio("drone").keySets) {
            identities.insert(QString::fromStdString(keySet.uri));
        }
        QCOMPARE(identities,
                 QSet<QString>({"sip:drone@example.org", "sip:drone-video@example.org", "sip:drone-data@example.org"}));
        QCOMPARE(site.keyHeldBy("drone", "Pictures"), site.keyOf("Pictures"));
        QCOMPARE(site.keyHeldBy("drone", "Roof"), site.keyOf("Roof"));
        QCOMPARE(site.keyHeldBy("engine1", "Roof"), site.keyOf("Roof"));

        site.switchOff("drone");
        site.order(api::UserChange{.user = "drone", .mcvideoId = "drone-camera"});
        QCOMPARE(site.stateOf("drone", "Pictures"), "pending: no radio enrolled");
    }

    void anExportOpensForEachMemberAndCountsAsSent()
    {
        TestSite site({"engine1"});
        site.switchOff("engine1");
        site.ask(api::UserCreate{.id = "spare"});
        site.ask(api::GroupCreate{.name = "Fire", .users = {"engine1", "spare"}});
        const auto exported = mikey::GmkId::fromHex(site.keyOf("Fire").toStdString());
        QVERIFY(site.preview(api::GroupExportKeys{"Fire"}).files.empty());
        QCOMPARE(site.stateOf("spare", "Fire"), "pending: no radio enrolled");

        const api::FileReport report = site.ask(api::GroupExportKeys{"Fire"});
        site.stop();
        site.start();

        const QByteArrayList lines =
            QByteArray::fromStdString(std::string(asText(report.files.at(0).reveal()))).split('\n');
        QCOMPARE(lines.size(), 3);
        const QJsonDocument first = QJsonDocument::fromJson(lines[0]);
        QCOMPARE(first["member"], "sip:engine1@example.org");
        QCOMPARE(QJsonDocument::fromJson(lines[1])["member"], "sip:spare@example.org");
        const radio::RadioState engine = site.radio("engine1");
        const mikey::Opener opener({*engine.kms}, engine.keySets);
        QCOMPARE(opener.open(fromBase64(first["message"].toString().toStdString())).keyId.value(), exported.value());
        QCOMPARE(site.stateOf("engine1", "Fire"), "sent: exported to a file");
        QCOMPARE(site.stateOf("spare", "Fire"), "sent: exported to a file");

        site.order(api::GroupRevoke{"Fire", true});
        site.switchOn("engine1");
        site.addRadio("spare");
        QVERIFY(site.radio("engine1").revoked.contains(exported));
        QVERIFY(site.radio("spare").revoked.contains(exported));
        QVERIFY_FAILS(NoKey, site.ask(api::GroupExportKeys{"Fire"}));
    }

    void aMemberShowsItsWorstRadioAndOnlyWhatThatAnswered()
    {
        TestSite site({"engine1"});
        const auto state = [&] { return site.stateOf("engine1", TestSite::everyone); };
        BareClient second(site, "engine1");
        QCOMPARE(state(), "pending: offline; has never connected");

        second.authorise(second.token(), {client::confirmsTag});
        second.subscribe(second.token(), documents::XcapPath::groupKeys(site.status(TestSite::everyone).id));
        QTRY_COMPARE(second.received().size(), 1U);
        QCOMPARE(state(), "sent");

        second.answer(second.received().back(), Error(ErrorCode::File, "It cannot store its keys."));
        QTRY_COMPARE(state(), "rejected: it cannot store its keys");

        site.ask(api::GroupRotate{TestSite::everyone});
        QTRY_COMPARE(second.received().size(), 2U);
        second.answer(second.received().back());
        QTRY_COMPARE(state(), "confirmed");
    }
};

MUSTER_TEST(GroupKeysTest)

} // namespace muster::tests

#include "group_keys_test.moc"
