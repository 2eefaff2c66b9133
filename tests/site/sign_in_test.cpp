#include "api/requests/backup_requests.h"
#include "api/requests/roll_requests.h"
#include "tests/site/signing_handset.h"
#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"

#include <QJsonDocument>

namespace muster::tests {
namespace {

QJsonObject jsonIn(std::string_view text)
{
    return QJsonDocument::fromJson(QByteArrayView(text).toByteArray()).object();
}

QJsonObject claimsIn(const std::string& jwt)
{
    return jsonIn(asText(fromBase64(QString::fromStdString(jwt).section(u'.', 1, 1).toStdString())));
}

/// "200", or "400 invalid_grant".
QString verdictOf(const transport::HttpResponse& response)
{
    return (QString::number(response.status) + u' ' + jsonIn(response.body)["error"].toString()).trimmed();
}

} // namespace

class SignInTest : public QObject {
    Q_OBJECT

private slots:
    void handsetDiscoversTheIssuerSignsInAndGetsItsKeys()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const QString issuer = site.ask(api::RedirectList{}).issuer;
        const QJsonObject metadata = jsonIn(handset.send({.target = "/idms/.well-known/openid-configuration"}).body);
        QCOMPARE(metadata["issuer"].toString(), issuer);
        QCOMPARE(metadata["authorization_endpoint"].toString(), issuer + "/authorize");
        QCOMPARE(metadata["token_endpoint"].toString(), issuer + "/token");
        QCOMPARE(metadata["jwks_uri"].toString(), issuer + "/jwks");

        const transport::HttpResponse back = handset.tryPassword("sip:engine1@example.org", goodPassword);
        QCOMPARE(back.status, 302);
        QVERIFY(back.headers.value("Location").starts_with(std::string(appRedirect) + '?'));
        QCOMPARE(sentBackIn(back).at("state"), handset.request["state"]);
        const documents::TokenAnswer tokens =
            documents::readTokenAnswer(handset.redeem(sentBackIn(back).at("code")).body);

        const auto keys = documents::readJwks(handset.send({.target = "/idms/jwks"}).body);
        const documents::TokenVerifier verifier({{issuer.toStdString(), keys.at(0).jwk}},
                                                documents::OutsideClaims{"mcptt_id", {}, "ptt-app"});
        QCOMPARE(verifier.verify(tokens.idToken, site.clock().now()).ids.at(Service::Mcptt), site.userId("engine1"));
        QCOMPARE(claimsIn(tokens.idToken)["nonce"].toString(), "n-0S6");
        QCOMPARE(claimsIn(tokens.accessToken)["iss"].toString(), issuer);
        QCOMPARE(handset.askKms(tokens.accessToken).status, 200);
        QCOMPARE(handset.askKms(tokens.idToken).status, 401);
        QCOMPARE(site.audited("user.sign-in"), QStringList{"user.sign-in"});
    }

    void requestMayBePostedAndUseTheOlderScopes()
    {
        IssuerSite site;
        SigningHandset handset(site);
        handset.request["scope"] = "openid 3gpp:mcptt:key_management_server email";

        const transport::HttpResponse form = handset.post("/idms/authorize", handset.request);
        const std::string code = sentBackIn(handset.fillIn(form, "engine1", goodPassword)).at("code");
        const documents::TokenAnswer tokens = documents::readTokenAnswer(handset.redeem(code).body);

        QCOMPARE(documents::joinScopes(tokens.scopes), "openid 3gpp:mcptt:key_management_server");
        QCOMPARE(handset.askKms(tokens.accessToken).status, 200);
    }

    void strangerCannotTellWhichUsersExist()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const transport::HttpResponse wrong = handset.tryPassword("engine1", "not the password");

        QCOMPARE(wrong.status, 403);
        QVERIFY(!wrong.headers.has("Location"));
        for (const char* user : {"medic4", "nobody", "", "<no id>"}) {
            const transport::HttpResponse other = handset.tryPassword(user, goodPassword);
            QCOMPARE(other.status, wrong.status);
            QCOMPARE(other.body, wrong.body);
        }
        QCOMPARE(handset.fillIn(wrong, "engine1", goodPassword).status, 302);
    }

    void guessingIsThrottledHoweverTheIdIsWritten()
    {
        IssuerSite site;
        SigningHandset handset(site);
        for (const char* user : {"engine1", "engine1@example.org", "sip:engine1@example.org", " engine1", "engine1"}) {
            QCOMPARE(handset.tryPassword(user, "a guess").status, 403);
        }

        QCOMPARE(handset.tryPassword("engine1", goodPassword).status, 429);
        site.clock().advance(std::chrono::seconds(15));
        QCOMPARE(handset.tryPassword("engine1", goodPassword).status, 302);
    }

    void foreignAddressIsNeverRedirectedTo()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const transport::HttpResponse form = handset.openForm();
        for (const char* address : {"org.example.other:/in", "org.example.ptt:/signed-in/more", "", "<script>"}) {
            handset.request["redirect_uri"] = address;
            transport::Form withPassword{{"user", "engine1"}, {"password", goodPassword}};
            withPassword.insert(handset.request.begin(), handset.request.end());
            for (const auto& response : {handset.openForm(), handset.post("/idms/authorize", withPassword)}) {
                QCOMPARE(response.status, 400);
                QVERIFY(!response.headers.has("Location"));
                QCOMPARE(response.body.find("<script>"), std::string::npos);
            }
        }
        QCOMPARE(site.ask(api::RedirectList{}).refused, "org.example.other:/in");

        site.ask(api::RedirectRemove{appRedirect});
        QCOMPARE(handset.fillIn(form, "engine1", goodPassword).status, 400);
    }

    void onlyALoopbackAddressMayChangeItsPort()
    {
        IssuerSite site;
        SigningHandset handset(site);
        site.ask(api::RedirectAdd{"http://127.0.0.1/in"});
        QVERIFY(!site.ask(api::RedirectAdd{"https://app.example.org/in"}).warnings.isEmpty());
        const auto statusWith = [&handset](const char* address) {
            handset.request["redirect_uri"] = address;
            return handset.openForm().status;
        };

        QCOMPARE(statusWith("http://127.0.0.1:50123/in"), 200);
        QCOMPARE(statusWith("http://127.0.0.1:1@app.example.org/in"), 400);
        QCOMPARE(statusWith("https://app.example.org:444/in"), 400);
        for (const char* bad :
             {"", "signed-in", "https://*.example.org/", "app:/in#part", "javascript:go()", "https:"}) {
            QVERIFY_FAILS(InvalidValue, site.ask(api::RedirectAdd{bad}));
        }
    }

    void faultyRequestGoesBackWithAnErrorAndNoCode()
    {
        IssuerSite site;
        const auto errorWith = [&site](const char* name, const char* value) {
            SigningHandset handset(site);
            handset.request[name] = value;
            return sentBackIn(handset.openForm())["error"];
        };

        QCOMPARE(errorWith("code_challenge", ""), "invalid_request");
        QCOMPARE(errorWith("code_challenge_method", "plain"), "invalid_request");
        QCOMPARE(errorWith("client_id", ""), "invalid_request");
        QCOMPARE(errorWith("response_type", "token"), "unsupported_response_type");
        QCOMPARE(errorWith("scope", "email"), "invalid_scope");
        QCOMPARE(errorWith("prompt", "none"), "login_required");
    }

    void codeWorksOnlyForItsOwnRequestAndForAMinute()
    {
        IssuerSite site;
        SigningHandset handset(site);
        for (const transport::Form& wrong :
             {transport::Form{{"code_verifier", std::string(43, 'a')}},
              transport::Form{{"code_verifier", pkceChallenge}}, transport::Form{{"code_verifier", ""}},
              transport::Form{{"client_id", "other-app"}},
              transport::Form{{"redirect_uri", "org.example.other:/in"}}}) {
            const std::string code = handset.code();
            QCOMPARE(verdictOf(handset.redeem(code, wrong)), "400 invalid_grant");
            QCOMPARE(verdictOf(handset.redeem(code)), "400 invalid_grant");
        }
        QCOMPARE(verdictOf(handset.refresh({.refreshToken = handset.code()})), "400 invalid_grant");

        const std::string late = handset.code();
        site.clock().advance(std::chrono::seconds(61));
        QCOMPARE(verdictOf(handset.redeem(late)), "400 invalid_grant");
    }

    void replayedCodeEndsWhatItGave()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const std::string code = handset.code();
        const documents::TokenAnswer tokens = documents::readTokenAnswer(handset.redeem(code).body);

        QCOMPARE(verdictOf(handset.redeem(code)), "400 invalid_grant");

        QCOMPARE(handset.askKms(tokens.accessToken).status, 401);
        QCOMPARE(verdictOf(handset.refresh(tokens)), "400 invalid_grant");
    }

    void reusedRefreshTokenEndsOnlyItsOwnSignIn()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const documents::TokenAnswer other = handset.signIn();
        const documents::TokenAnswer first = handset.signIn();
        const documents::TokenAnswer second = documents::readTokenAnswer(handset.refresh(first).body);
        // A server that has seen an access token knows the sign-in's ID, and can do nothing with it.
        const std::string id = claimsIn(second.accessToken)["sid"].toString().toStdString();
        QCOMPARE(verdictOf(handset.refresh({.refreshToken = id + ".0"})), "400 invalid_grant");
        QCOMPARE(handset.askKms(second.accessToken).status, 200);

        QCOMPARE(verdictOf(handset.refresh(first)), "400 invalid_grant");

        QCOMPARE(verdictOf(handset.refresh(second)), "400 invalid_grant");
        QCOMPARE(handset.askKms(second.accessToken).status, 401);
        QCOMPARE(verdictOf(handset.refresh(other)), "200");
    }

    void refreshCanNarrowTheScopeAndNotWidenIt()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const documents::TokenAnswer first = handset.signIn();

        QCOMPARE(verdictOf(handset.refresh(first, "3gpp:mc:video_service")), "400 invalid_scope");
        const auto narrow = documents::readTokenAnswer(handset.refresh(first, "3gpp:mc:ptt_service").body);
        QCOMPARE(handset.askKms(narrow.accessToken).status, 403);
        QCOMPARE(documents::readTokenAnswer(handset.refresh(narrow).body).scopes, first.scopes);
    }

    void refreshTokenOutlivesTheTokenKey()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const documents::TokenAnswer first = handset.signIn();

        site.ask(api::SiteRollKms{.tokenKey = true, .tlsAuthority = true});
        QCOMPARE(handset.askKms(first.accessToken).status, 401);
        QCOMPARE(handset.askKms(documents::readTokenAnswer(handset.refresh(first).body).accessToken).status, 200);
    }

    void tokensRunOut()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const documents::TokenAnswer first = handset.signIn();

        site.clock().advance(std::chrono::days(29));
        QCOMPARE(handset.askKms(first.accessToken).status, 401);
        const documents::TokenAnswer second = documents::readTokenAnswer(handset.refresh(first).body);
        QCOMPARE(handset.askKms(second.accessToken).status, 200);
        site.clock().advance(std::chrono::days(30));
        QCOMPARE(verdictOf(handset.refresh(second)), "400 invalid_grant");
    }

    void twentyFirstSignInEndsTheOneLongestUnused()
    {
        IssuerSite site;
        SigningHandset handset(site);
        std::vector<documents::TokenAnswer> all(21);
        for (documents::TokenAnswer& tokens : all) {
            tokens = handset.signIn();
            site.clock().advance(std::chrono::seconds(1));
        }

        QCOMPARE(handset.askKms(all[0].accessToken).status, 401);
        QCOMPARE(handset.askKms(all[1].accessToken).status, 200);
    }

    void signInsCodesAndTokensEndAtOnce_data()
    {
        QTest::addColumn<QString>("by");
        for (const char* by : {"new password", "lock-out", "deletion", "restore"}) {
            QTest::newRow(by) << by;
        }
    }

    void signInsCodesAndTokensEndAtOnce()
    {
        QFETCH(QString, by);
        IssuerSite site;
        SigningHandset handset(site);
        const documents::TokenAnswer tokens = handset.signIn();
        const std::string code = handset.code();

        if (by == "new password") {
            QCOMPARE(site.setPassword("engine1", "pump panel seven").warnings.size(), 1);
        } else if (by == "lock-out") {
            site.ask(api::UserLockOut{"engine1"});
            QVERIFY_FAILS(Forbidden, site.setPassword("engine1", "pump panel seven"));
            site.ask(api::UserReinstate{"engine1"});
        } else if (by == "deletion") {
            site.ask(api::UserDelete{{"engine1"}});
            site.ask(api::UserCreate{.id = "engine1"});
        } else {
            site.loseAndRestore(site.backUp());
            site.ask(api::SiteRelease{api::AfterRestore::EnrolAnew});
        }

        QCOMPARE(handset.askKms(tokens.accessToken).status, 401);
        QCOMPARE(verdictOf(handset.refresh(tokens)), "400 invalid_grant");
        QCOMPARE(verdictOf(handset.redeem(code)), "400 invalid_grant");
        QCOMPARE(handset.tryPassword("engine1", goodPassword).status, 403);
        site.setPassword("engine1", "a third password");
        QCOMPARE(handset.askKms(handset.signIn("a third password").accessToken).status, 200);
    }

    void handsetThatRefreshesDoesNotHoldUpItsLockOut()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const documents::TokenAnswer tokens = handset.signIn();
        const QString basis = site.preview(api::UserLockOut{"engine1"}).basis;

        QCOMPARE(verdictOf(handset.refresh(tokens)), "200");

        QCOMPARE(site.preview(api::UserLockOut{"engine1"}).basis, basis);
    }

    void signInOutlastsARestartAndIsStoredOnlyAsAHash()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const documents::TokenAnswer tokens = handset.signIn();

        site.stop();
        const QByteArray stored = wholeFile(site.folder() + "/site.db") + wholeFile(site.folder() + "/site.db-wal");
        site.start();

        QVERIFY(stored.contains("ptt-app"));
        for (const QByteArray& secret :
             QByteArray::fromStdString(tokens.refreshToken + '.' + goodPassword).split('.')) {
            QVERIFY(!stored.contains(secret));
        }
        QCOMPARE(handset.askKms(tokens.accessToken).status, 200);
        QCOMPARE(verdictOf(handset.refresh(tokens)), "200");
    }

    void backupCarriesItAllAndASiteOnHoldAnswers503()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const documents::TransportKeys keys = site.exportKeys("engine1");
        const documents::TokenAnswer tokens = handset.signIn();

        site.loseAndRestore(site.backUp());
        QCOMPARE(handset.openForm().status, 503);
        QCOMPARE(handset.refresh(tokens).status, 503);
        site.ask(api::SiteRelease{api::AfterRestore::KeepRadios});

        QCOMPARE(verdictOf(handset.refresh(tokens)), "200");
        QCOMPARE(handset.askKms(handset.signIn().accessToken, keys).status, 200);
    }

    void signInGoesFromNodeToNode()
    {
        TestPostgres postgres;
        const QString database = postgres.makeDatabase();
        IssuerSite site(database);
        const QString folder = site.folder() + "-other";
        const site::SiteEnvironment environment{site.clock(), site.random()};
        site::joinSite(folder, {.sipPort = 0, .httpsPort = 0, .databaseUrl = database}, TestSite::passphrase(),
                       environment);
        const site::HostedSite other(folder, TestSite::passphrase(), site::Serve::Yes, environment);
        SigningHandset here(site);
        SigningHandset there(site, false);

        const documents::TokenAnswer first = documents::readTokenAnswer(there.redeem(here.code()).body);
        QCOMPARE(here.askKms(first.accessToken).status, 200);
        const documents::TokenAnswer second = documents::readTokenAnswer(here.refresh(first).body);
        QCOMPARE(there.askKms(second.accessToken).status, 200);

        QCOMPARE(verdictOf(there.refresh(first)), "400 invalid_grant");
        QCOMPARE(here.askKms(second.accessToken).status, 401);
    }

    void enrolledRadioMaySendItsSecretByBasic()
    {
        IssuerSite site;
        const BareClient radio(site, "medic4");
        const auto askWith = [&](const std::string& secret, const std::string& more = {}) {
            const std::string pair = transport::percentEncode(radio.enrolment().clientId) + ':' + secret;
            return SigningHandset(site).send({.method = "POST",
                                              .target = "/idms/token",
                                              .headers = {{"Authorization", "basic " + toBase64(asBytes(pair))}},
                                              .body = "grant_type=client_credentials" + more});
        };
        const std::string secret = toHex(radio.enrolment().clientSecret.reveal());

        QCOMPARE(documents::readTokenAnswer(askWith(secret, "&scope=3gpp:mcptt:ptt_server").body).scopes,
                 std::vector<std::string>{"3gpp:mcptt:ptt_server"});
        QCOMPARE(verdictOf(askWith("00")), "401 invalid_client");
        QCOMPARE(verdictOf(askWith(secret, "&client_id=another")), "400 invalid_request");
    }

    void enrolledRadioWithATokenHasGotAsFarAsSignIn()
    {
        IssuerSite site;
        BareClient radio(site, "medic4");
        const auto reached = [&site] { return site.ask(api::UserShow{"medic4"}).radios.last().startUp.reached; };
        QVERIFY(!reached());

        radio.token();

        QCOMPARE(reached(), StartUpStep::SignIn);
    }

    void administratorSeesWhyAHandsetWasTurnedAway()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const auto causeFor = [&site](const QString& user) {
            const std::optional<api::StartUpView> startUp = site.ask(api::UserShow{user}).startUp;
            return startUp && startUp->refusal ? startUp->refusal->cause : "none";
        };

        handset.tryPassword("medic4", goodPassword);
        QCOMPARE(causeFor("medic4"), "The user has no password.");
        handset.tryPassword("engine1", "a guess");
        QCOMPARE(causeFor("engine1"), "The password was wrong.");
        const documents::TokenAnswer tokens = handset.signIn();
        QCOMPARE(causeFor("engine1"), "none");

        site.clock().advance(std::chrono::hours(2));
        handset.askKms(tokens.accessToken);
        QCOMPARE(causeFor("engine1"), "The access token has expired.");
        site.setPassword("engine1", "pump panel seven");
        handset.refresh(tokens);
        QCOMPARE(causeFor("engine1"), "The sign-in has been ended.");
    }

    void radioThatCannotSignHasItsDialectProposed()
    {
        IssuerSite site;
        SigningHandset handset(site);
        const std::string token = BareClient(site, "medic4").token();
        const auto refusal = [&site] { return site.ask(api::UserShow{"medic4"}).radios.at(0).startUp.refusal; };

        QCOMPARE(handset.askKms(token).status, 403);
        QVERIFY(refusal() && refusal()->step == StartUpStep::IdentityKeys);
        QVERIFY(refusal()->dialect == Dialect::Streamwide);

        site.ask(api::UserChange{.user = "medic4", .dialect = Dialect::Streamwide});
        QCOMPARE(handset.askKms(token).status, 200);
        QVERIFY(!refusal());
    }
};

MUSTER_TEST(SignInTest)

} // namespace muster::tests

#include "sign_in_test.moc"
