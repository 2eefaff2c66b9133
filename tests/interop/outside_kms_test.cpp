#include "api/requests/handset_requests.h"
#include "api/requests/kms_requests.h"
#include "client/account_line.h"
#include "documents/xcap/configuration.h"
#include "platform/files.h"
#include "tests/interop/agency_radio.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"

#include <QJsonDocument>

namespace muster::tests {
namespace {

/// A second site, of which only the KMS is used. It knows the first site's functions as one user.
class AgencyKms : public TestSite {
public:
    AgencyKms() : TestSite({}, 2, "agency.example")
    {
        ask(api::UserCreate{.id = "sip:gms@example.org", .mcvideoId = "sip:mc-server@example.org"});
        ask(api::UserCreate{.id = "sip:engine1@example.org"});
    }

    api::PrivateFile accountOf(const QString& user) { return ask(api::UserEnrol{.users = {user}}).files.at(0); }

    void provision(AgencyRadio& radio)
    {
        const platform::Mailbox mailbox;
        transport::Network network;
        const std::string user = "sip:engine1@example.org";
        client::AccountLine line(documents::readServerAccount(accountOf(user.c_str()).reveal()),
                                 {network, mailbox.sender(), clock(), random()});
        const mikey::KmsCertificate kms =
            outcomeOf<client::KmsClient::Init>([&](auto done) { line.kms.fetchCertificate(user, std::move(done)); })
                .value()
                .certificate;
        radio.takeKeys(kms, outcomeOf<mikey::KeySet>([&](auto done) {
                                line.kms.fetchKeySet(kms, user, kms.periodAt(clock().now()), std::move(done));
                            }).value());
    }
};

} // namespace

class OutsideKmsTest : public QObject {
    Q_OBJECT

private slots:
    void siteSealsUnderTheOutsideCertificateAlsoAfterARestartWithoutIt()
    {
        AgencyKms agency;
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1", .groups = {TestSite::everyone}});
        BareClient enrolled(site, "engine1");
        AgencyRadio radio(site, "engine1", enrolled.enrolment().clientId);
        const std::string token = enrolled.token();
        QCOMPARE(enrolled.authorise(token), "200");

        site.ask(api::KmsSet{{agency.accountOf("sip:gms@example.org")}});
        QCOMPARE(site.ask(api::SiteStatus{}).radiosOnline, 0);
        const std::string initial = site.ask(api::HandsetsShow{}).initialConfiguration.toStdString();
        QCOMPARE(documents::readInitialConfiguration(initial).kmsUrl, agency.ask(api::SiteStatus{}).url.toStdString());
        QCOMPARE(enrolled.askKms(token, {.kind = documents::KmsPath::Kind::Init}), 404);
        agency.provision(radio);
        agency.stop();
        site.stop();
        site.start();

        QCOMPARE(site.ask(api::KmsShow{}).uri, "kms.agency.example");
        QCOMPARE(radio.authorise(token), "200");
        QCOMPARE(radio.receiveKey(token, site.status(TestSite::everyone).id), site.keyOf(TestSite::everyone));

        site.ask(api::KmsRemove{});
        QVERIFY(radio.authorise(token).contains("403"));
        QCOMPARE(enrolled.authorise(token), "200");
    }

    void keysAreRenewedBeforeTheyRunOutAndTheLackOfThemIsSaid()
    {
        AgencyKms agency;
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1", .groups = {TestSite::everyone}});
        site.ask(api::KmsSet{{agency.accountOf("sip:gms@example.org")}});
        const Instant first = *site.ask(api::KmsShow{}).keysUntil;

        agency.clock().set(first - std::chrono::days(1));
        site.clock().set(agency.clock().now());
        waitUntil("the keys are renewed", [&] { return site.ask(api::KmsShow{}).keysUntil > first; });
        QCOMPARE(site.ask(api::SiteStatus{}).certificateWarning, "");

        agency.stop();
        site.clock().advance(std::chrono::days(32));
        QVERIFY(site.ask(api::SiteStatus{}).certificateWarning.contains("identity keys from kms.agency.example"));
        QCOMPARE(site.ask(api::SiteStatus{}).problems.first().code, "outside_kms");
        QVERIFY_FAILS(NoKey, site.ask(api::GroupExportKeys{TestSite::everyone}));
    }

    void connectionTestNamesWhatIsWrongAndABadAccountChangesNothing()
    {
        AgencyKms agency;
        TestSite site({});
        const auto lastStepWith = [&site](const api::PrivateFile& account) {
            const api::ConnectionTest test = site.ask(api::KmsTest{{account}});
            return test.steps.last().step + (test.passed ? " passed" : " failed");
        };
        const api::PrivateFile good = agency.accountOf("sip:gms@example.org");
        const api::PrivateFile anothers = agency.accountOf("sip:engine1@example.org");

        QCOMPARE(lastStepWith(good), "Keys of sip:mc-server@example.org passed");
        QCOMPARE(lastStepWith(anothers), "Certificate failed");
        QVERIFY_FAILS(Refused, site.ask(api::KmsSet{{anothers}}));
        QVERIFY_FAILS(Malformed, site.ask(api::KmsSet{{{"account", asBytes("{}")}}}));
        agency.ask(api::UserLockOut{"sip:gms@example.org"});
        QCOMPARE(lastStepWith(good), "Token failed");
        QCOMPARE(site.ask(api::KmsShow{}).uri, "kms.example.org");
    }

    void eachFunctionMayHaveAnAccountOfItsOwn()
    {
        TestSite agency({}, 2, "agency.example");
        std::vector<api::PrivateFile> accounts;
        for (const char* user : {"sip:gms@example.org", "sip:mc-server@example.org", "sip:cms@example.org"}) {
            agency.ask(api::UserCreate{.id = user});
            accounts.push_back(agency.ask(api::UserEnrol{.users = {user}}).files.at(0));
        }
        TestSite site({});
        const auto lastStep = [&site] { return site.ask(api::KmsTest{}).steps.last().step; };

        QVERIFY_FAILS(Refused, site.ask(api::KmsSet{{accounts[0]}}));
        QVERIFY_FAILS(Refused, site.ask(api::KmsSet{{accounts[1], accounts[0]}}));
        QVERIFY_FAILS(WrongCall, site.ask(api::KmsSet{{accounts[0], accounts[1], accounts[2], accounts[2]}}));
        QVERIFY(!site.ask(api::KmsSet{accounts}).warnings.join(u' ').contains("sip:cms@example.org"));
        QCOMPARE(lastStep(), "Keys of sip:cms@example.org");

        site.ask(api::KmsSet{{accounts[0], accounts[1]}});
        site.stop();
        site.start();
        QCOMPARE(lastStep(), "Keys of sip:mc-server@example.org");
        const Instant first = *site.ask(api::KmsShow{}).keysUntil;
        agency.clock().set(first - std::chrono::days(1));
        site.clock().set(agency.clock().now());
        waitUntil("both are renewed", [&] { return site.ask(api::KmsShow{}).keysUntil > first; });
    }

    void accountFileThatWasWrittenByHandWorksToo()
    {
        AgencyKms agency;
        TestSite site({});
        const QJsonDocument enrolment =
            QJsonDocument::fromJson(QByteArrayView(agency.accountOf("sip:gms@example.org").reveal()).toByteArray());
        const QString url = agency.ask(api::SiteStatus{}).url;
        const QJsonObject account{{"muster_account", 1},
                                  {"token_url", url + "/idms/token"},
                                  {"client_id", enrolment["client_id"]},
                                  {"client_secret", enrolment["client_secret"]},
                                  {"kms_url", url},
                                  {"kms_uri", "kms.agency.example"},
                                  {"ca", enrolment["site"]["ca"]},
                                  {"trk", enrolment["trk"]},
                                  {"ink", enrolment["ink"]}};

        QVERIFY(site.ask(api::KmsSet{{{"account", asBytes(QJsonDocument(account).toJson().toStdString())}}}).changed);
        QVERIFY(site.ask(api::KmsTest{}).passed);
    }
};

MUSTER_TEST(OutsideKmsTest)

} // namespace muster::tests

#include "outside_kms_test.moc"
