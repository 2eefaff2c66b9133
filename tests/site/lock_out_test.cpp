#include "api/requests/report_requests.h"
#include "client/feature_tags.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;

class LockOutTest : public QObject {
    Q_OBJECT

private slots:
    void exposureFollowsWhatWasSentAndNotMembership()
    {
        TestSite site({"engine1", "medic4"});
        site.order(api::GroupCreate{.name = "Left", .users = {"engine1", "medic4"}});
        site.order(api::GroupRemove{"Left", {"engine1"}});
        site.order(api::RegroupCreate{.name = "Seeded", .users = {"engine1", "medic4"}});
        site.order(api::RegroupReseed{"Seeded"});
        site.order(api::RegroupCreate{.name = "Others", .users = {"medic4"}});
        site.order(api::RegroupCreate{.name = "Plain", .users = {"medic4"}, .keying = Keying::Inherited});
        site.order(api::GroupRotate{TestSite::everyone, site.clock().now() + 1h});
        site.switchOff("engine1");
        site.order(api::GroupCreate{.name = "Unsent", .users = {"engine1"}});
        site.order(api::GroupCreate{.name = "Filed", .users = {"engine1"}});
        site.ask(api::GroupExportKeys{"Filed"});

        QCOMPARE(exposureOfEngine(site),
                 QStringList({"Everyone scheduled sent", "Everyone active sent", "Filed active exported",
                              "Left superseded sent", "Plain active derived", "Seeded active sent",
                              "Seeded superseded sent"}));
        site.pass(11min);
        QCOMPARE(exposureOfEngine(site).filter("superseded"), QStringList());

        const QString unsent = site.keyOf("Unsent");
        const api::LockOutReport report = site.order(api::UserLockOut{"engine1"});
        QCOMPARE(report.exposure.membersAffected, 1);
        QCOMPARE(report.warnings.filter("was to take over in Everyone").size(), 1);
        QCOMPARE(exposureOfEngine(site), QStringList());
        QCOMPARE(site.keyOf("Unsent"), unsent);
        QCOMPARE(site.status("Seeded").key->ordinal, 3);
        QCOMPARE(site.keyHeldBy("medic4", "Seeded"), site.keyOf("Seeded"));
        QCOMPARE(site.keyHeldBy("medic4", "Plain"), site.keyOf(TestSite::everyone));
    }

    void anOldKeyIsExposedWhileAMemberHasItOnlyFromAnExport()
    {
        TestSite site({"engine1", "medic4"});
        site.ask(api::UserCreate{.id = "marine7"});
        site.order(api::GroupCreate{.name = "Filed", .users = {"engine1", "medic4", "marine7"}});
        site.ask(api::GroupExportKeys{"Filed"});

        site.order(api::GroupRemove{"Filed", {"engine1"}});
        site.pass(11min);

        QCOMPARE(exposureOfEngine(site).filter("Filed"), QStringList{"Filed superseded sent"});
    }

    void aLockedOutUserIsBarredEverywhereUntilReinstatedAndEnrolledAnew()
    {
        TestSite site({"medic4"});
        site.ask(api::UserCreate{.id = "engine1", .groups = {TestSite::everyone}});
        const GroupId group = site.status(TestSite::everyone).id;
        BareClient lost(site, "engine1");
        const std::string token = lost.token();
        lost.authorise(token);
        lost.subscribe(token, documents::XcapPath::groupKeys(group));
        QTRY_COMPARE(lost.received().size(), 1U);
        lost.answer(lost.received().back());

        site.order(api::UserLockOut{"engine1"});

        QVERIFY_FAILS(Unreachable, lost.subscribe(token, documents::XcapPath::groupKeys(group)));
        QCOMPARE(lost.received().size(), 1U);
        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "rejected: locked out");
        QCOMPARE(std::ranges::count(site.ask(api::GroupExportKeys{TestSite::everyone}).files.at(0).reveal(), '\n'), 1);
        QVERIFY_FAILS(Forbidden, site.enrol("engine1"));
        QVERIFY(site.ask(api::UserEnrol{.all = true}).files.empty());
        QVERIFY(!site.ask(api::UserLockOut{"engine1"}).changed);

        QCOMPARE(site.order(api::UserReinstate{"engine1"}).warnings.size(), 1);
        QCOMPARE(lost.askForToken(toHex(lost.enrolment().clientSecret.reveal())).status, 401);
        QCOMPARE(lost.askKms(token, {}), 401);
        QCOMPARE(lost.fetch(token, documents::XcapPath::groupDocument(group)), 401);
        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "pending: no radio enrolled");
        site.addRadio("engine1");
        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "confirmed");
    }

    void anOldKeyIsExposedForAsLongAsAMemberMayTalkWithIt()
    {
        TestSite site({"engine1", "medic4"});
        const auto old = mikey::GmkId::fromHex(site.keyOf(TestSite::everyone).toStdString());
        site.switchOff("engine1");
        site.switchOff("medic4");
        site.order(api::GroupRotate{TestSite::everyone});
        site.pass(1h);

        QCOMPARE(exposureOfEngine(site), QStringList{"Everyone superseded sent"});
        site.order(api::UserLockOut{"engine1"});
        site.switchOn("medic4");

        QVERIFY(site.radio("medic4").revoked.contains(old));
        QCOMPARE(site.ask(api::UserDelete{{"engine1"}}).warnings.size(), 1);
    }

    void aRadioThatRefusesTheNewGmkIsToldToDropTheOldSeed()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1", .groups = {TestSite::everyone}});
        site.ask(api::RegroupCreate{.name = "Harbour", .users = {"engine1"}});
        BareClient radio(site, "engine1");
        radio.authorise(radio.token(), {client::seedsTag});
        radio.subscribe(radio.token(), documents::XcapPath::groupKeys(site.status(TestSite::everyone).id));
        for (const std::size_t count : {1U, 2U}) {
            QTRY_COMPARE(radio.received().size(), count);
            radio.answer(radio.received().back());
        }

        site.ask(api::GroupRotate{TestSite::everyone});
        QTRY_COMPARE(radio.received().size(), 3U);
        radio.answer(radio.received().back(), Error(ErrorCode::File, "It cannot store its keys."));

        QTRY_COMPARE(radio.received().size(), 4U);
        const client::BodyParts parts = transport::bodyPartsOf(radio.received().back());
        QVERIFY(documents::readRegroupBody(parts.at(1).content, &radio.keys()).action ==
                documents::RegroupBody::Action::Remove);
    }

    void progressNamesTheStragglers()
    {
        TestSite site({"engine1", "medic4", "patrol9"});
        site.switchOff("engine1");
        site.switchOff("patrol9");

        site.order(api::UserLockOut{"engine1"});

        const api::Progress progress = site.ask(api::DeliveryProgress{{TestSite::everyone}, true});
        QCOMPARE(progress.memberCount, 2);
        QCOMPARE(progress.stragglers.size(), 1);
        QCOMPARE(progress.stragglers.first().name, "patrol9");
        site.pass(std::chrono::days(61));
        QVERIFY(site.ask(api::UserReinstate{"engine1"}).warnings.isEmpty());
    }

    void aSecondLockOutNamesWhoStillTalksWithTheKeyThatTheFirstRevoked()
    {
        TestSite site({"engine1", "engine2", "engine3"});
        for (const char* user : {"engine1", "engine2", "engine3"}) {
            site.switchOff(user);
        }
        site.order(api::UserLockOut{"engine2"});
        const QString replacement = site.keyOf(TestSite::everyone);

        const api::LockOutReport report = site.order(api::UserLockOut{"engine1"});

        QCOMPARE(site.hear("engine1", site.talk("engine3", TestSite::everyone)), "mayday");
        QVERIFY(report.summary.contains("It has 1 key revoked earlier and still in use"));
        QVERIFY(report.warnings.join(u' ').contains("can still hear engine3"));
        QCOMPARE(stragglersOfEngine(site), QStringList{"engine3"});
        QCOMPARE(site.keyOf(TestSite::everyone), replacement);
        site.switchOn("engine3");
        QCOMPARE(stragglersOfEngine(site), QStringList());
        QCOMPARE(site.hear("engine1", site.talk("engine3", TestSite::everyone)), "no_key");
    }

    void aWaitingKeyThatNeverTookOverDoesNotEndTheUseOfTheKeyBeforeIt()
    {
        TestSite site({"engine1", "engine2"});
        site.order(api::GroupRotate{TestSite::everyone, site.clock().now() + 24h});
        site.switchOff("engine1");
        site.switchOff("engine2");
        site.order(api::GroupRotate{TestSite::everyone});
        site.pass(11min);

        QCOMPARE(exposureOfEngine(site), QStringList({"Everyone superseded sent", "Everyone revoked sent"}));
        const api::LockOutReport report = site.order(api::UserLockOut{"engine1"});

        QCOMPARE(site.hear("engine1", site.talk("engine2", TestSite::everyone)), "mayday");
        QCOMPARE(stragglersOfEngine(site), QStringList{"engine2"});
        QVERIFY(report.summary.contains("with 2 keys revoked"));
        QVERIFY(report.warnings.join(u' ').contains("includes 1 key that it never had"));
    }

    void anExportedKeyIsInUseUntilItExpiresWhateverTheRadiosConfirm()
    {
        TestSite site({"engine1", "medic4"});
        site.ask(api::GroupExportKeys{TestSite::everyone});
        site.order(api::GroupRotate{TestSite::everyone});
        site.pass(11min);
        QCOMPARE(exposureOfEngine(site), QStringList({"Everyone active sent", "Everyone superseded sent"}));

        site.switchOff("engine1");
        site.order(api::UserLockOut{"engine1"});
        QCOMPARE(stragglersOfEngine(site), QStringList{"medic4"});
        QCOMPARE(site.ask(api::ReportLockOut{"engine1"}).awaited.first().reasonCode.code, ReasonCode::OldKeyExported);
        site.pass(std::chrono::days(38));
        QCOMPARE(stragglersOfEngine(site), QStringList());
    }

    void aRemovedMemberWhoIsOffIsAStragglerUntilItHasDroppedTheKey()
    {
        TestSite site({"engine1", "medic4", "patrol9"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1", "medic4", "patrol9"}});
        site.order(api::GroupRemove{TestSite::everyone, {"medic4"}});
        site.switchOff("medic4");
        site.order(api::GroupRemove{"Fire", {"medic4"}});
        site.switchOff("engine1");
        site.pass(1h);

        site.order(api::UserLockOut{"engine1"});

        QCOMPARE(stragglersOfEngine(site), QStringList{"medic4"});
        QCOMPARE(site.ask(api::ReportLockOut{"engine1"}).awaited.first().state, HoldingState::Withdrawing);
        site.switchOn("medic4");
        QTRY_COMPARE(stragglersOfEngine(site), QStringList());
    }

    void aRadioThatMissedTheEndOfARegroupIsAStragglerOfOneThatDidNot()
    {
        TestSite site({"engine1", "medic4"});
        const GroupId harbour = site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "medic4"}}).id;
        site.switchOff("medic4");
        site.order(api::RegroupEnd{"Harbour"});
        site.pass(1h);
        site.switchOff("engine1");

        site.order(api::UserLockOut{"engine1"});

        QVERIFY(std::ranges::any_of(site.ask(api::ReportLockOut{"engine1"}).awaited, [&](const api::KeyStateRow& row) {
            return row.user.name == "medic4" && row.group->id == harbour;
        }));
    }

    void aShorterIntervalDoesNotEndTheUseOfAnExportedKey()
    {
        TestSite site({"engine1", "medic4"});
        site.ask(api::GroupExportKeys{TestSite::everyone});
        const QString exported = site.keyOf(TestSite::everyone);
        site.order(api::GroupChange{.group = TestSite::everyone, .settings = {.rotationInterval = 10min}});
        site.pass(30min);
        QVERIFY(site.keyOf(TestSite::everyone) != exported);
        site.switchOff("engine1");

        site.order(api::UserLockOut{"engine1"});

        QCOMPARE(stragglersOfEngine(site), QStringList{"medic4"});
    }

    void aRadioThatIsOffMayChangeOverLateByItsOwnClock()
    {
        TestSite site({"engine1", "medic4"});
        site.switchOff("engine1");
        site.order(api::GroupRotate{TestSite::everyone, site.clock().now() + 10min});
        site.switchOff("medic4");
        site.pass(11min);

        site.order(api::UserLockOut{"engine1"});

        QCOMPARE(stragglersOfEngine(site), QStringList{"medic4"});
        site.pass(5min);
        QCOMPARE(stragglersOfEngine(site), QStringList());
    }

    void deletingAUserRevokesWhatItsRadiosHad()
    {
        TestSite site({"engine1", "medic4"});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "medic4"}});
        site.switchOff("engine1");
        const Bytes inGroup = site.talk("engine1", TestSite::everyone);
        const Bytes inRegroup = site.talk("engine1", "Harbour");

        site.order(api::UserDelete{{"engine1"}});

        QCOMPARE(site.hear("medic4", inGroup), "revoked_key");
        QVERIFY(site.hear("medic4", inRegroup) != "mayday");
        QCOMPARE(site.keyHeldBy("medic4", "Harbour"), site.keyOf("Harbour"));
    }

    void aRegroupThatTheMemberWasNeverInGetsANewSeedWithTheUsualOverlap()
    {
        TestSite site({"engine1", "medic4", "patrol9"});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "medic4"}});
        site.order(api::RegroupCreate{.name = "Bridge", .users = {"medic4", "patrol9"}});
        const QString old = site.keyOf("Bridge");
        site.switchOff("engine1");
        site.switchOff("patrol9");
        const api::LockOutReport preview = site.preview(api::UserLockOut{"engine1"});
        QVERIFY(preview.summary.contains("with 2 keys revoked"));
        QVERIFY(preview.warnings.join(u' ').contains("Bridge is revoked, so it gets a new seed"));

        site.order(api::UserLockOut{"engine1"});

        QCOMPARE(site.ask(api::ReportLockOut{"engine1"}).keys.size(), 2);
        QCOMPARE(site.ask(api::KeyShow{old}).state, KeyState::Superseded);
        QCOMPARE(site.keyHeldBy("medic4", "Bridge"), site.keyOf("Bridge"));
        QCOMPARE(site.hear("medic4", site.talk("patrol9", "Bridge")), "mayday");
        QVERIFY(site.hear("engine1", site.talk("patrol9", "Bridge")) != "mayday");
        QVERIFY(site.hear("medic4", site.talk("engine1", "Harbour")) != "mayday");

        // The old seed is wiped after all when a radio that has it is lost during the overlap.
        site.order(api::UserLockOut{"patrol9"});
        QVERIFY(site.hear("medic4", site.talk("patrol9", "Bridge")) != "mayday");
    }

    void whoeverNeverHadTheKeyIsNeitherAStragglerNorAHolder()
    {
        TestSite site({"engine1", "medic4", "patrol9"});
        site.ask(api::UserCreate{.id = "unenrolled", .groups = {TestSite::everyone}});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "medic4"}});
        QCOMPARE(site.status("Harbour").outsiderCount, 2);
        QCOMPARE(site.status("Harbour").outsidersWithGmk, 1);
        site.switchOff("engine1");
        site.switchOff("patrol9");

        site.order(api::UserLockOut{"engine1"});

        QCOMPARE(stragglersOfEngine(site), QStringList{"patrol9"});
        const api::Progress progress =
            site.ask(api::DeliveryProgress{{TestSite::everyone}, true, TestSite::userId("engine1").text()});
        QCOMPARE(progress.memberCount, 3);
        QCOMPARE(progress.confirmedCount, 1);
        QVERIFY_FAILS(NotFound, site.ask(api::DeliveryProgress{{}, true, TestSite::userId("medic4").text()}));
    }

private:
    /// Throws unless the progress and the record of the lock-out name the same members.
    static QStringList stragglersOfEngine(TestSite& site)
    {
        QStringList followed;
        for (const api::Straggler& member :
             site.ask(api::DeliveryProgress{{}, true, TestSite::userId("engine1").text()}).stragglers) {
            followed.append(member.name);
        }
        QStringList recorded;
        for (const api::KeyStateRow& row : site.ask(api::ReportLockOut{"engine1"}).awaited) {
            recorded.append(row.user.name);
        }
        recorded.removeDuplicates();
        if (recorded != followed) {
            throw Error(ErrorCode::Conflict, "The record and the progress differ.");
        }
        return followed;
    }

    static QStringList exposureOfEngine(TestSite& site)
    {
        QStringList lines;
        for (const api::ExposedKey& key : site.ask(api::UserExposure{"engine1"}).keys) {
            lines.append(key.group.name + u' ' + nameOf(key.state) + u' ' + nameOf(key.how));
        }
        return lines;
    }
};

MUSTER_TEST(LockOutTest)

} // namespace muster::tests

#include "lock_out_test.moc"
