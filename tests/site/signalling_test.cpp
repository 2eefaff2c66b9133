#include "api/requests/signalling_requests.h"
#include "documents/common/service_names.h"
#include "documents/sip/mbms.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"

namespace muster::tests {

using api::SignallingKind;

class SignallingTest : public QObject {
    Q_OBJECT

    static api::BearerSet harbour(bool carriesKey = false)
    {
        return {{"Harbour", "000001F11000", {8, 7}, "239.1.1.1", 5004, carriesKey}};
    }

    static api::MemberStatus memberIn(TestSite& site, const api::SignallingStatus& key, const QString& user)
    {
        const QList<api::MemberStatus> members = site.ask(key).members;
        return *std::ranges::find(members, TestSite::userId(user), &api::MemberStatus::id);
    }

    /// As the server would multicast it, under the MuSiK that this radio has.
    static Bytes multicast(TestSite& site, const QString& user, const QString& group, bool asData = false)
    {
        const radio::RadioState state = site.radio(user);
        const radio::Musik* key =
            state.musik(mikey::KeyId::fromHex(site.ask(api::SignallingStatus{.group = group}).key->id.toStdString()));
        if (key == nullptr) {
            fail(ErrorCode::NoKey, user + " lacks that MuSiK.");
        }
        return asData ? media::protectData(*key, asBytes("floor"), site.clock().now(), site.random())
                      : media::protectControl(*key, asBytes("floor"), site.random());
    }

private slots:
    void aCskIsReplacedOnDemandAndOnScheduleWithoutABreak()
    {
        TestSite site({"engine1", "engine2"});
        const api::SignallingStatus csks{SignallingKind::Csk};
        site.order(api::SignallingRotate{.key = SignallingKind::Csk, .users = {"engine1"}});
        QCOMPARE(memberIn(site, csks, "engine1").state, HoldingState::Confirmed);
        QCOMPARE(memberIn(site, csks, "engine1").reason, "");
        QCOMPARE(memberIn(site, csks, "engine2").reason, "uploaded by the radio");

        const auto connected = site.ask(api::UserShow{"engine1"}).radios.first().lastSeen;
        site.ask(api::SignallingSchedule{.cskInterval = std::chrono::minutes(10)});
        site.clock().advance(std::chrono::minutes(11));
        site.ask(api::GroupRotate{TestSite::everyone});
        site.settle({api::idInViews(KeyOwner::allCsks())});
        QCOMPARE(memberIn(site, csks, "engine2").reason, "");
        site.pass(std::chrono::minutes(1));
        site.order(api::RegroupCreate{.name = "Team", .users = {"engine1", "engine2"}});
        site.fleet().alert(TestSite::userId("engine1"), site.status("Team").id);
        QCOMPARE(site.stateOf("engine1", "Team"), "confirmed");
        QCOMPARE(site.ask(api::UserShow{"engine1"}).radios.first().lastSeen, connected);
    }

    void theSiteSignsUnderANewCskOnlyOnceTheRadioHasAcceptedIt()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1"});
        site.ask(api::BearerSet{harbour()});
        BareClient radio(site, "engine1");
        QCOMPARE(radio.authorise(radio.token()), "200");
        std::size_t count = 0;
        const auto next = [&] {
            waitUntil("a request comes", [&] { return radio.received().size() > count; });
            return radio.received()[count++];
        };
        radio.answer(next());
        radio.answer(next());
        const auto signerAfterDownload = [&](const std::optional<Error>& refusal) {
            site.ask(api::SignallingRotate{.key = SignallingKind::Csk});
            const transport::SipMessage download = next();
            radio.answer(download, refusal);
            waitUntil("it is recorded",
                      [&] { return site.ask(api::DeliveryProgress{{KeyOwner::allCsks().text()}}).awaited == 0; });
            site.ask(api::SignallingRotate{});
            const transport::SipMessage musik = next();
            radio.answer(musik);
            return download.headers.value("Content-Type") == documents::media::mikey
                       ? client::signingKeyIdOf(transport::bodyPartsOf(musik)).value()
                       : 0;
        };
        QCOMPARE(signerAfterDownload(Error(ErrorCode::Refused, "No.")), radio.keys().keyId());
        QCOMPARE(memberIn(site, {SignallingKind::Csk}, "engine1").state, HoldingState::Rejected);
        const mikey::KeyId fresh(signerAfterDownload({}));
        QVERIFY(fresh.hasPurpose(mikey::Purpose::Csk) && fresh.value() != radio.keys().keyId());
    }

    void theRadioFindsEachMusikByMkiOrDppkId()
    {
        TestSite site({"detective1", "detective2", "engine1"});
        QVERIFY_FAILS(NoKey, site.ask(api::SignallingStatus{}));
        site.order(harbour());
        site.order(api::GroupCreate{.name = "Detectives",
                                    .services = {Service::Mcdata},
                                    .users = {"detective1", "detective2"},
                                    .settings = {.segregated = true}});
        QCOMPARE(site.radio("engine1").bearers.at(0),
                 (documents::Announcement{"000001f11000", {7, 8}, "239.1.1.1", 5004}));
        for (const bool asData : {false, true}) {
            QCOMPARE(site.hear("engine1", multicast(site, "detective1", {}, asData)), "floor");
            Bytes segregated = multicast(site, "detective1", "Detectives", asData);
            QCOMPARE(site.hear("detective2", segregated), "floor");
            QCOMPARE(site.hear("engine1", segregated), "no_key");
            segregated[segregated.size() - 12] ^= 1;
            QCOMPARE(site.hear("detective2", segregated), "cannot_decrypt");
        }
        for (const QString& group : QStringList{"", "Detectives"}) {
            site.order(api::SignallingCheck{group});
            const api::GroupStatus status = site.ask(api::SignallingStatus{.group = group});
            QCOMPARE(status.check->passed, status.memberCount);
        }

        site.switchOff("detective2");
        site.order(api::GroupRemove{"Detectives", {"detective2"}});
        QCOMPARE(site.hear("detective2", multicast(site, "detective1", "Detectives")), "no_key");
        site.order(api::BearerRemove{"harbour"});
        waitUntil("the bearer is cancelled", [&] { return site.radio("engine1").bearers.empty(); });
        QVERIFY(site.radio("engine1").musiks.empty());
    }

    void aMusikIsReplacedOnRevocationLockOutAndExpiry()
    {
        TestSite site({"engine1", "engine2"});
        site.order(harbour());
        Bytes packet = multicast(site, "engine1", {});
        site.order(api::SignallingRotate{.revoke = true});
        QCOMPARE(site.hear("engine2", packet), "revoked_key");

        site.switchOff("engine2");
        QCOMPARE(site.order(api::UserLockOut{"engine2"}).exposure.keys.first().kind, KeyKind::Musik);
        packet = multicast(site, "engine1", {});
        QCOMPARE(site.hear("engine2", packet), "no_key");

        // The radio's token and subscriptions are long past, so it may connect anew before it takes the key.
        site.clock().advance(std::chrono::days(40));
        waitUntil("it has the next", [&] { return memberIn(site, {}, "engine1").state == HoldingState::Confirmed; });
        QVERIFY(site.hear("engine1", packet) != "floor");
        QCOMPARE(site.hear("engine1", multicast(site, "engine1", {})), "floor");
    }

    void theKeyGoesInTheAnnouncementOrInADownloadOfItsOwn()
    {
        for (const bool carriesKey : {true, false}) {
            TestSite site({});
            site.ask(api::UserCreate{.id = "engine1"});
            site.ask(harbour(carriesKey));
            BareClient radio(site, "engine1");
            radio.authorise(radio.token());
            waitUntil("the announcement comes", [&] { return !radio.received().empty(); });
            QCOMPARE(radio.received()[0].body.find("a=key-mgmt:mikey ") != std::string::npos, carriesKey);
            radio.answer(radio.received()[0]);
            if (!carriesKey) {
                waitUntil("the download comes", [&] { return radio.received().size() == 2; });
                QVERIFY(radio.received()[1].body.find("mbms-defaultMuSiK-download") != std::string::npos);
                radio.answer(radio.received()[1]);
            }
            waitUntil("it has answered",
                      [&] { return memberIn(site, {}, "engine1").state == HoldingState::Acknowledged; });
        }
    }

    void aRadioThatRejectsIsUnicastOnlyAndOneThatEntersTheAreaIsSentTheKeyAgain()
    {
        TestSite site({"engine1", "engine2"});
        site.fleet().setCapabilities(TestSite::userId("engine2"), {.fault = radio::Fault::RefusesKeys});
        site.order(harbour(true));
        QVERIFY(memberIn(site, {}, "engine2").unicastOnly);
        QVERIFY(!memberIn(site, {}, "engine1").unicastOnly);

        const auto isSentAgainIn = [&](int area) {
            site.pass(std::chrono::minutes(1));
            const Instant before = memberIn(site, {}, "engine1").since;
            site.fleet().reportArea(TestSite::userId("engine1"), area);
            site.settle({api::idInViews(KeyOwner::defaultMusik())});
            return memberIn(site, {}, "engine1").since > before;
        };
        QVERIFY(!isSentAgainIn(3));
        QVERIFY(isSentAgainIn(7));
        QVERIFY(!isSentAgainIn(8));
        QCOMPARE(memberIn(site, {}, "engine1").state, HoldingState::Confirmed);
        QVERIFY_FAILS(InvalidValue, site.ask(api::BearerSet{{"Town", "0001", {1}, "239.1.1.1", 1}}));
        QVERIFY_FAILS(InvalidValue, site.ask(api::BearerSet{{"Town", "000002f11000", {1}, "192.0.2.1", 1}}));
    }
};

MUSTER_TEST(SignallingTest)

} // namespace muster::tests

#include "signalling_test.moc"
