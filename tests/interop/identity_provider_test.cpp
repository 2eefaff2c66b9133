#include "api/requests/backup_requests.h"
#include "api/requests/handset_requests.h"
#include "api/requests/identity_provider_requests.h"
#include "api/requests/interworking_requests.h"
#include "api/requests/sign_in_requests.h"
#include "documents/json/json_parts.h"
#include "documents/tokens/openid.h"
#include "documents/xcap/configuration.h"
#include "radio/state_file.h"
#include "tests/interop/agency_radio.h"
#include "tests/interop/glewlwyd.h"
#include "tests/support/runner.h"
#include "transport/certificates.h"
#include "transport/http_server.h"

#include <QJsonDocument>

namespace muster::tests {
namespace {

/// Its user engine1 has no enrolled radio, and signs in at Glewlwyd.
class SiteWithIssuer : public TestSite {
public:
    SiteWithIssuer() : TestSite({})
    {
        ask(api::UserCreate{.id = "engine1", .groups = {everyone}});
        ask(api::IdentityProviderSet{{provider.issuer(), "radio_id", "", provider.authorityPem()}});
    }

    /// Once the site has the key that signed it.
    std::string freshToken()
    {
        std::string token = provider.token();
        clock().set(SystemClock().now());
        AgencyRadio radio(*this, "engine1", "probe");
        waitUntil("the site has the issuer's key", [&] { return radio.fetchProfile(token) != 503; });
        return token;
    }

    /// "step: detail" of what failed, or "passed".
    QString faultWith(const api::IdentityProviderSettings& settings, const std::string& token)
    {
        ask(api::IdentityProviderSet{settings, true});
        const api::ConnectionTest test = ask(api::IdentityProviderTest{{{"token", asBytes(token)}}});
        return test.passed ? "passed" : test.steps.last().step + ": " + test.steps.last().detail;
    }

    Glewlwyd provider{"sip:engine1@example.org"};
};

/// An issuer whose first answer with its keys is under way until `release`, which Glewlwyd cannot be made to do.
class SlowIssuer {
public:
    explicit SlowIssuer(const documents::TokenSigner& signer) : m_published(signer.publicKey())
    {
        m_server.listen("127.0.0.1", 0,
                        {transport::makeServerCredentials(m_authority, {"127.0.0.1"}, SystemClock().now())});
    }

    std::string url() const { return "https://127.0.0.1:" + std::to_string(m_server.port()); }
    QString authorityPem() const { return QString::fromStdString(m_authority.certificatePem); }
    void publish(const documents::TokenSigner& signer) { m_published = signer.publicKey(); }
    bool isAnswering() const { return m_firstAnswer != nullptr; }
    void release() const { m_firstAnswer(); }

private:
    void serve(const transport::HttpRequest& request, const transport::HttpResponder& respond)
    {
        const transport::HttpResponse keys{.body = R"({"keys":[)" + m_published + "]}"};
        if (request.path() != "/keys") {
            respond({.body = R"({"issuer":")" + url() + R"(","jwks_uri":")" + url() + R"(/keys"})"});
        } else if (isAnswering()) {
            respond(keys);
        } else {
            m_firstAnswer = [respond, keys] { respond(keys); };
        }
    }

    std::string m_published;
    transport::Credentials m_authority = transport::makeAuthority("Issuer", SystemClock().now());
    platform::Mailbox m_mailbox;
    transport::Network m_network;
    transport::HttpServer m_server{m_network, m_mailbox.sender(), std::bind_front(&SlowIssuer::serve, this)};
    std::function<void()> m_firstAnswer;
};

} // namespace

class IdentityProviderTest : public QObject {
    Q_OBJECT

private slots:
    void radioThatWasNeverEnrolledComesInAndFollowsARollover()
    {
        SiteWithIssuer site;
        AgencyRadio radio(site, "engine1", "urn:uuid:first");
        const std::string signedWithRsa = site.freshToken();

        QCOMPARE(radio.fetchKeys(signedWithRsa), 200);
        QCOMPARE(radio.authorise(signedWithRsa), "200");
        QCOMPARE(radio.receiveKey(signedWithRsa, site.status(TestSite::everyone).id), site.keyOf(TestSite::everyone));
        QTRY_COMPARE_WITH_TIMEOUT(site.stateOf("engine1", TestSite::everyone).section(u':', 0, 0), "acknowledged",
                                  processPatienceMs);

        site.provider.rollOver("ecdsa");
        const std::string signedWithEc = site.freshToken();
        QCOMPARE(radio.authorise(signedWithEc), "200");
        QVERIFY(documents::originOf(signedWithEc).keyId != documents::originOf(signedWithRsa).keyId);
        QTRY_COMPARE_WITH_TIMEOUT(radio.fetchProfile(signedWithRsa), 401, processPatienceMs);
        QCOMPARE(site.ask(api::IdentityProviderShow{}).radios, 1);
        QCOMPARE(site.ask(api::IdentityProviderShow{}).settings.value().tokenEndpoint,
                 site.provider.issuer() + "/token");

        site.ask(api::IdentityProviderRemove{});
        QTRY_VERIFY_WITH_TIMEOUT(!radio.isConnected(), processPatienceMs);
        QCOMPARE(radio.fetchProfile(signedWithEc), 401);
        QCOMPARE(site.ask(api::UserEnrol{.all = true}).files.size(), 1U);
    }

    void handsetWithAnOutsideTokenGetsAnInterKmRecByItsClientId()
    {
        SiteWithIssuer site;
        site.ask(api::InterworkingLoad{"engine1", {{"records", asBytes("0102beef 020101 0002aaaa\n")}}});
        const documents::TransportKeys keys = documents::transportKeysFrom(documents::SecretJson::parse(
            site.ask(api::TransportKeysExport{"engine1"}).files.at(0).reveal(), "The exported file"));
        const std::string token = site.freshToken();

        QCOMPARE(AgencyRadio(site, "engine1", "urn:uuid:first").fetchInterKmRec(token, keys), "aaaa");
        QCOMPARE(AgencyRadio(site, "engine1", "urn:uuid:second").fetchInterKmRec(token, keys), "none");
        QCOMPARE(AgencyRadio(site, "engine1", "urn:uuid:first").fetchInterKmRec(token, keys), "aaaa");
    }

    void refusedOutsideTokenShowsOnItsMembersPage()
    {
        SiteWithIssuer site;
        const std::string token = site.freshToken();
        site.clock().advance(std::chrono::days(2));

        QCOMPARE(AgencyRadio(site, "engine1", "urn:uuid:first").fetchKeys(token), 401);

        const api::Refusal refusal = site.ask(api::UserShow{"engine1"}).startUp.value().refusal.value();
        QCOMPARE(refusal.step, StartUpStep::IdentityKeys);
        QCOMPARE(refusal.cause, "The access token has expired.");
    }

    void handsetsAreSentToTheProviderToSignIn()
    {
        SiteWithIssuer site;
        const documents::InitialConfiguration initial =
            documents::readInitialConfiguration(site.ask(api::HandsetsShow{}).initialConfiguration.toStdString());
        QCOMPARE(QString::fromStdString(initial.authorizationEndpoint), site.provider.issuer() + "/auth");
        QCOMPARE(QString::fromStdString(initial.tokenEndpoint), site.provider.issuer() + "/token");
    }

    void keyThatIsFirstNamedDuringALookUpIsSoughtAgain()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1"});
        SlowIssuer issuer(documents::TokenSigner::generate(site.random()));
        site.ask(api::IdentityProviderSet{{QString::fromStdString(issuer.url()), "mcptt_id", "", issuer.authorityPem()},
                                          true});
        waitUntil("the old key is on its way", [&] { return issuer.isAnswering(); });

        const auto signer = documents::TokenSigner::generate(site.random());
        issuer.publish(signer);
        const std::string token = signer.sign({.issuer = issuer.url(),
                                               .subject = "engine1",
                                               .clientId = "radio",
                                               .issuedAt = site.clock().now(),
                                               .expiresAt = site.clock().now() + std::chrono::hours(1),
                                               .scopes = documents::scopesFor(std::array{Service::Mcptt}),
                                               .ids = {{Service::Mcptt, UserId::parse("engine1", "example.org")}}});
        AgencyRadio radio(site, "engine1", "urn:uuid:first");
        QCOMPARE(radio.fetchProfile(token), 503);
        issuer.release();

        waitUntil("the site has decided", [&] { return radio.fetchProfile(token) != 503; });
        QCOMPARE(radio.fetchProfile(token), 200);
    }

    void afterALockOutEachRadioNeedsAnAdministratorsApproval()
    {
        SiteWithIssuer site;
        const std::string token = site.freshToken();
        AgencyRadio lost(site, "engine1", "urn:uuid:lost");
        AgencyRadio spare(site, "engine1", "urn:uuid:spare");
        lost.fetchKeys(token);
        QCOMPARE(lost.authorise(token), "200");

        site.ask(api::UserLockOut{"engine1"});
        QTRY_VERIFY_WITH_TIMEOUT(!lost.isConnected(), processPatienceMs);
        QCOMPARE(spare.fetchKeys(token), 401);
        QVERIFY(lost.authorise(token).contains("403"));
        QVERIFY(site.ask(api::IdentityProviderShow{}).waiting.isEmpty());

        site.ask(api::UserReinstate{"engine1"});
        spare.fetchKeys(token);
        QVERIFY(lost.authorise(token).contains("403"));
        QVERIFY(spare.authorise(token).contains("403"));
        QCOMPARE(spare.fetchProfile(token), 403);
        QCOMPARE(site.ask(api::IdentityProviderShow{}).waiting.size(), 2);
        QVERIFY(site.preview(api::IdentityProviderApprove{"urn:uuid:lost"}).warnings.first().contains("LOST RADIO"));

        site.ask(api::IdentityProviderApprove{"urn:uuid:spare"});
        QCOMPARE(spare.authorise(token), "200");
        QCOMPARE(spare.receiveKey(token, site.status(TestSite::everyone).id), site.keyOf(TestSite::everyone));
        QVERIFY(lost.authorise(token).contains("403"));
    }

    void restoredSiteThatEnrolsAnewLetsNoRadioInUnapproved()
    {
        SiteWithIssuer site;
        site.loseAndRestore(site.backUp());
        site.ask(api::SiteRelease{api::AfterRestore::EnrolAnew});
        const std::string token = site.freshToken();
        AgencyRadio radio(site, "engine1", "urn:uuid:never-seen");
        radio.fetchKeys(token);

        QVERIFY(radio.authorise(token).contains("403"));
        QCOMPARE(site.ask(api::IdentityProviderShow{}).waiting.size(), 1);
    }

    void tokenOpensNoMoreThanItsUserItsScopeAndItsTime()
    {
        SiteWithIssuer site;
        site.ask(api::UserCreate{.id = "medic4"});
        const std::string enrolledId = radio::readEnrolmentFile(site.enrol("engine1")).clientId;
        const std::string token = site.freshToken();
        AgencyRadio pretender(site, "engine1", enrolledId);
        pretender.fetchKeys(token);

        QVERIFY(pretender.authorise(token).contains("403"));
        QCOMPARE(AgencyRadio(site, "medic4", "other").fetchProfile(token), 403);
        QCOMPARE(pretender.fetchKeys(site.provider.token("openid 3gpp:mc:ptt_service")), 403);
        std::string forged = token;
        forged[forged.size() - 10] = forged[forged.size() - 10] == 'A' ? 'B' : 'A';
        QCOMPARE(pretender.fetchProfile(forged), 401);
        site.clock().advance(std::chrono::hours(2));
        QCOMPARE(pretender.fetchProfile(token), 401);
    }

    void connectionTestNamesWhatIsWrong()
    {
        SiteWithIssuer site;
        const std::string token = site.freshToken();
        const QString issuer = site.provider.issuer();
        const QString ca = site.provider.authorityPem();
        const auto fails = [&](const api::IdentityProviderSettings& settings, const char* pattern) {
            const QString fault = site.faultWith(settings, token);
            QVERIFY2(fault.contains(QRegularExpression(pattern)), qPrintable(fault));
        };

        fails({issuer, "radio_id", "openid", ca}, "^passed$");
        fails({issuer, "mcptt_id", "", ca}, "^Token: .*no claim mcptt_id");
        fails({issuer, "radio_id", "muster", ca}, "^Token: .*audience muster");
        fails({issuer + "/", "radio_id", "", ca}, "^Discovery: It calls itself");
        fails({issuer + "-other", "radio_id", "", ca}, "^Discovery: .*status 40");
        fails({QString("https://127.0.0.1:%1").arg(freeLoopbackPort()), "radio_id", "", ca}, "^Discovery: .*refused");
        fails({issuer, "radio_id", "",
               QString::fromStdString(transport::makeAuthority("Other", site.clock().now()).certificatePem)},
              "^Discovery: .*certificate");
        QVERIFY_FAILS(InvalidValue, site.ask(api::IdentityProviderSet{{"http://127.0.0.1:80", "radio_id", "", ca}}));
    }

    void keyWhoseCoordinateHasLostItsLeadingZeroIsStillRead()
    {
        SeededRandom random(1);
        const auto options = QByteArray::Base64UrlEncoding | QByteArray::OmitTrailingEquals;
        QJsonObject key;
        QByteArray x;
        while (!x.startsWith('\0')) {
            key =
                QJsonDocument::fromJson(QByteArray::fromStdString(documents::TokenSigner::generate(random).publicKey()))
                    .object();
            x = QByteArray::fromBase64(key["x"].toString().toLatin1(), options);
        }
        key["x"] = QString(x.sliced(1).toBase64(options));
        const QJsonArray keys{key, QJsonObject{{"kty", "oct"}, {"k", "c2VjcmV0"}}};

        QCOMPARE(documents::readJwks(QJsonDocument(QJsonObject{{"keys", keys}}).toJson().toStdString()).size(), 1U);
    }
};

MUSTER_TEST(IdentityProviderTest)

} // namespace muster::tests

#include "identity_provider_test.moc"
