#include "api/requests/backup_requests.h"
#include "api/requests/partner_requests.h"
#include "api/requests/roll_requests.h"
#include "api/requests/settings_requests.h"
#include "platform/files.h"
#include "site/ledger/change.h"
#include "site/ledger/secret_names.h"
#include "site/site.h"
#include "tests/site/bare_client.h"
#include "tests/site/bare_partner.h"
#include "tests/support/runner.h"
#include "transport/detail/pem.h"

namespace muster::tests {

class KmsRollTest : public QObject {
    Q_OBJECT

    static api::RollReport roll(TestSite& site, const api::SiteRollKms& request = {})
    {
        api::RollReport report = site.ask(request);
        waitUntil("the radios are back",
                  [&] { return site.ask(api::SiteStatus{}).radiosOnline == report.radiosReconnecting; });
        site.settle();
        return report;
    }

    static std::string publishedAuthority(const TestSite& site)
    {
        return std::string(asText(platform::readFile(site.folder() + "/ca.pem", 1 << 16)));
    }

private slots:
    void identityKeysFromBeforeOpenNothingNew()
    {
        TestSite site({"engine1", "engine2"});
        const radio::RadioState before = site.radio("engine1");
        const QString key = site.keyOf(TestSite::everyone);
        roll(site);
        QCOMPARE(site.keyOf(TestSite::everyone), key);
        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "confirmed");

        site.order(api::GroupRotate{TestSite::everyone});
        const radio::RadioState after = site.radio("engine1");
        const Bytes message = after.currentGmk(site.status(TestSite::everyone).id, site.clock().now())->message;
        QVERIFY_FAILS(BadSignature, mikey::Opener({*before.kms}, before.keySets).open(message));
        QVERIFY_FAILS(CannotDecrypt, mikey::Opener({*after.kms}, before.keySets).open(message));
        QCOMPARE(site.audited("site.roll"), QStringList{"site.roll-kms"});
    }

    void membersHearEachOtherAtEachStepOfReplacingGroupKeys()
    {
        TestSite site({"engine1", "engine2", "medic4"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1", "engine2"}});
        site.order(api::GroupCreate{.name = "EMS", .users = {"medic4"}});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "engine2"}});
        site.order(api::EmergencyDeclare{"EMS"});
        const QStringList before{site.keyOf("Fire"), site.keyOf("Harbour"), site.keyOf("EMS")};
        const auto hearEachOther = [&site] {
            return std::ranges::all_of(QStringList{"Fire", "Harbour"}, [&site](const QString& group) {
                return site.hear("engine1", site.talk("engine2", group)) == "mayday" &&
                       site.hear("engine2", site.talk("engine1", group)) == "mayday";
            });
        };

        // Engine 2 is the last to come back.
        site.switchOff("engine2");
        const api::RollReport report = roll(site, {.groupKeys = true});
        QCOMPARE(report.warnings.filter("An emergency holds the key of EMS").size(), 1);
        QVERIFY(hearEachOther());
        site.switchOn("engine2");
        QVERIFY(hearEachOther());
        site.pass(std::chrono::minutes(6));
        QVERIFY(hearEachOther());
        QVERIFY(site.keyHeldBy("engine2", "Fire") != before[0]);
        QVERIFY(site.keyHeldBy("engine2", "Harbour") != before[1]);
        QCOMPARE(site.keyOf("EMS"), before[2]);
    }

    void previewHoldsWhileRadiosComeAndGo()
    {
        TestSite site({"engine1", "engine2"});
        const auto fingerprint = [&site] { return site.preview(api::SiteRollKms{}).basis.section(u'.', 1); };
        const QString before = fingerprint();
        site.switchOff("engine2");
        QCOMPARE(fingerprint(), before);
    }

    void accessTokensEndOnlyWithTheTokenKey()
    {
        TestSite site({"engine1"});
        BareClient client(site, "engine1");
        const std::string token = client.token();
        const documents::KmsPath init{.kind = documents::KmsPath::Kind::Init};
        roll(site);
        QCOMPARE(client.askKms(token, init), 200);
        roll(site, {.tokenKey = true});
        QCOMPARE(client.askKms(token, init), 401);
        QCOMPARE(client.askKms(client.token(), init), 200);
    }

    void radioThatHasLearntTheNewAuthorityRefusesTheOldOne()
    {
        TestSite site({"engine1"});
        const QString backup = site.backUp();
        roll(site, {.tlsAuthority = true});
        QCOMPARE(site.radio("engine1").authority, publishedAuthority(site));

        site.loseAndRestore(backup);
        site.ask(api::SiteRelease{api::AfterRestore::KeepRadios});
        waitUntil("the radio refuses the site", [&site] {
            const std::optional<Error> failure = site.fleet().status().front().failure;
            return failure && failure->code() == ErrorCode::WrongSigner;
        });
    }

    void enrolmentFileOutlastsThirtyAuthoritiesAndTheChainGrowsNoFurther()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1"});
        const QString tooOld = site.enrol("engine1");
        site.ask(api::SiteRollKms{.tlsAuthority = true});
        const QString oldest = site.enrol("engine1");
        for (int rolls = 0; rolls < 30; ++rolls) {
            site.ask(api::SiteRollKms{.tlsAuthority = true});
        }
        site.fleet().add({oldest});
        site.settle();
        QCOMPARE(site.ask(api::SiteStatus{}).radiosOnline, 1);
        site.fleet().add({tooOld});
        waitUntil("the older one refuses the site", [&site] {
            return std::ranges::any_of(site.fleet().status(), [](const radio::RadioStatus& status) {
                return status.failure && status.failure->code() == ErrorCode::WrongSigner;
            });
        });
    }

    void authorityThatStartsInTheFutureIsMended()
    {
        TestSite site({});
        transport::Credentials ahead = transport::makeAuthority("Ahead", SystemClock().now());
        const transport::detail::KeyAndChain parts = transport::detail::readCredentials(ahead);
        X509_gmtime_adj(X509_getm_notBefore(parts.chain.front().get()), 2L * 24 * 60 * 60);
        X509_sign(parts.chain.front().get(), parts.key.get(), EVP_sha256());
        ahead.certificatePem = transport::detail::writeCertificate(*parts.chain.front());
        site.stop();
        {
            const auto folder = site::UnlockedFolder::from(site.folder(), TestSite::passphrase());
            site::Ledger ledger(folder.paths, store::readSiteFile(folder.paths), folder.unlocked.get().key,
                                site.clock(), site.random());
            site::Change change(ledger);
            change.putSecret(site::secrets::authorityKey, ahead.privateKeyPem);
            change.putSecret(site::secrets::authorityCertificate, crypto::SecretBytes(asBytes(ahead.certificatePem)));
            change.commitUnaudited();
        }

        site.start();
        QCOMPARE(transport::factsOf(publishedAuthority(site)).starts, transport::longAgo);
        site.ask(api::UserCreate{.id = "engine1"});
        site.addRadio("engine1");
        QCOMPARE(site.ask(api::SiteStatus{}).radiosOnline, 1);
    }

    // The bare partner gives no card, as the last release gave none.
    void partnerOfTheLastReleaseIsShownAsTroubleAndToldToTryAgain()
    {
        TestSite site({"engine1"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1"}});
        BarePartner partner(site);
        site.ask(api::PartnerShare{"Fire", "example.net"});
        roll(site, {.tlsAuthority = true});
        waitUntil("the link shows why it is down",
                  [&site] { return site.ask(api::PartnerList{}).first().trouble.contains("must be upgraded"); });

        const GroupId fire = site.status("Fire").id;
        const GroupId flood = GroupId::stored("sip:flood@example.net");
        const documents::GmopRequest keys{documents::GmopRequest::Kind::RegroupNotification,
                                          {flood, BarePartner::gms, {fire}},
                                          "Flood",
                                          Service::Mcptt,
                                          {partner.sealGmk(flood)}};
        const auto path = documents::XcapPath::regroupMark(fire, flood);
        QCOMPARE(partner.send(partner.requestFor(path, keys, partner.keysOf(BarePartner::gms))).status, 503);
    }
};

MUSTER_TEST(KmsRollTest)

} // namespace muster::tests

#include "kms_roll_test.moc"
