#include "api/requests/identity_provider_requests.h"
#include "api/requests/kms_requests.h"
#include "api/requests/sip_core_requests.h"
#include "documents/kms/kms_request.h"
#include "documents/kms/kms_response.h"
#include "documents/tokens/access_token.h"
#include "tests/interop/agency_radio.h"
#include "tests/support/runner.h"
#include "transport/certificates.h"
#include "transport/http_server.h"

#include <QElapsedTimer>
#include <QJsonDocument>

#include <openssl/pem.h>

namespace muster::tests {
namespace {

/// An authority whose certificate is signed by a root that nobody is given.
transport::Credentials makeIntermediateAuthority(Instant now)
{
    const auto textOf = [](std::string_view pem) {
        return std::shared_ptr<BIO>(BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())), BIO_free);
    };
    const auto certificateIn = [&](const transport::Credentials& authority) {
        return std::shared_ptr<X509>(
            PEM_read_bio_X509(textOf(authority.certificatePem).get(), nullptr, nullptr, nullptr), X509_free);
    };
    const transport::Credentials root = transport::makeAuthority("Agency root", now);
    transport::Credentials intermediate = transport::makeAuthority("Agency servers", now);
    const std::shared_ptr<EVP_PKEY> rootKey(
        PEM_read_bio_PrivateKey(textOf(asText(root.privateKeyPem.reveal())).get(), nullptr, nullptr, nullptr),
        EVP_PKEY_free);
    const auto certificate = certificateIn(intermediate);
    X509_EXTENSION_free(
        X509_delete_ext(certificate.get(), X509_get_ext_by_NID(certificate.get(), NID_authority_key_identifier, -1)));
    X509_set_issuer_name(certificate.get(), X509_get_subject_name(certificateIn(root).get()));
    X509_sign(certificate.get(), rootKey.get(), EVP_sha256());

    const std::shared_ptr<BIO> out(BIO_new(BIO_s_mem()), BIO_free);
    PEM_write_bio_X509(out.get(), certificate.get());
    char* pem = nullptr;
    const long size = BIO_get_mem_data(out.get(), &pem);
    intermediate.certificatePem.assign(pem, static_cast<std::size_t>(size));
    return intermediate;
}

/// An agency's issuer and KMS on loopback, under an intermediate authority, with the habits of real ones.
class StandInAgency {
public:
    explicit StandInAgency(TestSite& site)
        : m_site(site),
          m_secrets(mikey::KmsSecrets::generate(site.random())),
          m_certificate(m_secrets.certificate("kms.agency.example", 2'592'000))
    {
        m_server.listen("127.0.0.1", 0,
                        {transport::makeServerCredentials(m_authority, {"127.0.0.1"}, SystemClock().now())});
    }

    QString url() const { return QString("https://127.0.0.1:%1").arg(m_server.port()); }
    api::IdentityProviderSettings settings(const QString& jwksPath = {}) const
    {
        return {.issuer = url(),
                .ca = QString::fromStdString(m_authority.certificatePem),
                .jwksUrl = jwksPath.isEmpty() ? QString() : url() + jwksPath};
    }

    std::string tokenBy(const documents::TokenSigner& signer) const
    {
        return signer.sign({.issuer = url().toStdString(),
                            .subject = "engine1",
                            .clientId = "radio",
                            .issuedAt = m_site.clock().now(),
                            .expiresAt = m_site.clock().now() + std::chrono::hours(1),
                            .scopes = documents::scopesFor(std::array{Service::Mcptt}),
                            .ids = {{Service::Mcptt, TestSite::userId("engine1")}}});
    }

    /// The client ID is the identity that the account is for.
    api::PrivateFile accountOf(const QString& identity, const QJsonObject& changes = {}) const
    {
        QJsonObject account{{"muster_account", 1},
                            {"token_url", url() + "/token"},
                            {"client_id", identity},
                            {"client_secret", secret},
                            {"kms_url", url()},
                            {"kms_uri", "kms.agency.example"},
                            {"ca", QJsonArray::fromStringList(settings().ca.split(u'\n', Qt::SkipEmptyParts))}};
        for (const QString& field : changes.keys()) {
            account[field] = changes[field];
        }
        return {"account", asBytes(QJsonDocument(account).toJson().toStdString())};
    }
    std::vector<api::PrivateFile> accounts(const QJsonObject& changes = {}) const
    {
        return {accountOf("sip:gms@example.org", changes), accountOf("sip:mc-server@example.org", changes)};
    }

    std::vector<documents::TokenSigner> published;
    bool hasDiscovery = false;
    bool takesBasic = true;
    /// With none, it refuses every scope.
    std::string neededScope = "3gpp:mc:ptt_key_management_service";
    int keyFetches = 0;

private:
    static constexpr const char* secret = "p+q:r %s&t";

    transport::HttpResponse answer(const transport::HttpRequest& request)
    {
        const std::string path = request.path();
        const std::string own = url().toStdString();
        const std::map<std::string, std::string> moved{{"/jwks", own + "/moved/jwks"},
                                                       {"/moved/jwks", "../keys"},
                                                       {"/circle", "/circle"},
                                                       {"/plain", "http" + own.substr(5) + "/keys"}};
        if (moved.contains(path)) {
            return {302, {{"Location", moved.at(path)}}};
        }
        if (path == "/keys") {
            ++keyFetches;
            std::string keys;
            for (const documents::TokenSigner& signer : published) {
                keys += (keys.empty() ? "" : ",") + signer.publicKey();
            }
            return {.body = "{\"keys\":[" + keys + "]}"};
        }
        if (path == "/.well-known/openid-configuration" && hasDiscovery) {
            const QJsonObject document{{"issuer", url()},
                                       {"jwks_uri", url() + "/jwks"},
                                       {"authorization_endpoint", url() + "/sign-in"},
                                       {"token_endpoint", url() + "/token"}};
            return {.body = QJsonDocument(document).toJson().toStdString()};
        }
        if (path == "/token") {
            return giveToken(request);
        }
        return path.starts_with("/keymanagement") ? giveKeys(request)
                                                  : transport::HttpResponse{404, {}, "no such page here\n"};
    }

    transport::HttpResponse giveToken(const transport::HttpRequest& request) const
    {
        transport::Form form = transport::decodeForm(request.body);
        transport::Form client = form;
        if (takesBasic) {
            const QByteArrayList pair =
                QByteArray::fromBase64(QByteArray::fromStdString(request.headers.value("Authorization")).mid(6))
                    .split(':');
            client =
                transport::decodeForm(("client_id=" + pair.value(0) + "&client_secret=" + pair.value(1)).toStdString());
        }
        if (client["client_secret"] != secret) {
            const bool isGiven = !client["client_secret"].empty();
            return {401,
                    {},
                    std::string("{\"error\":\"invalid_client\",\"error_description\":\"") +
                        (isGiven ? "wrong secret" : "no credentials") + "\"}"};
        }
        if (neededScope.empty() ? !form["scope"].empty() : form["scope"].find(neededScope) == std::string::npos) {
            return {400, {}, "{\"error\":\"invalid_scope\",\"error_description\":\"ask for " + neededScope + "\"}"};
        }
        return {.body = "{\"token_type\":\"Bearer\",\"access_token\":\"" + toHex(asBytes(client["client_id"])) + "\"}"};
    }

    transport::HttpResponse giveKeys(const transport::HttpRequest& request) const
    {
        const std::string identity(asText(fromHex(transport::bearerTokenOf(request).value_or(""))));
        const documents::KmsEnvelope asked = documents::readKmsRequest(request.body, {}).value();
        if (!asked.requestUrl.ends_with(transport::percentDecode(request.path()))) {
            return {400, {}, "the ClientReqUrl is not the path\n"};
        }
        if (asked.userUri != identity) {
            return {403, {}, "that token is another user's\n"};
        }
        const documents::KmsPath path = documents::readKmsPath(request.target);
        if (path.kind == documents::KmsPath::Kind::Init) {
            return {.body = documents::writeKmsInit(asked, m_certificate, {})};
        }
        const mikey::KeySet keys = mikey::issueKeySet(m_secrets, m_certificate, identity,
                                                      m_certificate.periodAt(path.time.value()), m_site.random());
        return {.body = std::string(asText(documents::writeKmsKeyProv(asked, {keys}, {}).reveal()))};
    }

    TestSite& m_site;
    mikey::KmsSecrets m_secrets;
    mikey::KmsCertificate m_certificate;
    transport::Credentials m_authority = makeIntermediateAuthority(SystemClock().now());
    platform::Mailbox m_mailbox;
    transport::Network m_network;
    transport::HttpServer m_server{m_network, m_mailbox.sender(),
                                   [this](const transport::HttpRequest& request,
                                          const transport::HttpResponder& respond) { respond(answer(request)); }};
};

/// A site that trusts the stand-in, and has fetched its first key.
struct SiteAtAgency {
    SiteAtAgency()
    {
        site.ask(api::UserCreate{.id = "engine1"});
        agency.published = {first};
        site.ask(api::IdentityProviderSet{agency.settings("/jwks")});
        waitUntil("the first key is believed", [this] { return statusFor(first) == 200; });
    }

    int statusFor(const documents::TokenSigner& signer) { return radio.fetchProfile(agency.tokenBy(signer)); }
    documents::TokenSigner freshSigner() { return documents::TokenSigner::generate(site.random()); }

    TestSite site{{}};
    StandInAgency agency{site};
    AgencyRadio radio{site, "engine1", "urn:uuid:first"};
    documents::TokenSigner first = freshSigner();
};

template <typename Request>
QString refusalToSave(TestSite& site, const Request& request)
{
    const auto outcome = attempt([&] { return site.ask(request); });
    return outcome.ok() ? "saved" : outcome.error().what();
}

} // namespace

class AgencyServersTest : public QObject {
    Q_OBJECT

    static void verifyHas(const QString& text, const QString& part) { QVERIFY2(text.contains(part), qPrintable(text)); }

private slots:
    void kmsWithOneIdentityToAnAccountAndAnIssuerThatNeedsBasicAndAScope()
    {
        TestSite site({});
        StandInAgency agency(site);

        verifyHas(site.ask(api::KmsSet{agency.accounts()}).warnings.join(u' '), "no keys for sip:cms@example.org");
        QCOMPARE(site.ask(api::KmsShow{}).uri, "kms.agency.example");

        agency.neededScope = "agency:keys";
        QVERIFY(!site.ask(api::KmsTest{}).passed);
        QVERIFY(site.ask(api::KmsTest{agency.accounts({{"scope", "agency:keys"}})}).passed);
    }

    void issuerThatTakesOnlyTheFormAndNoScopeStillServes()
    {
        TestSite site({});
        StandInAgency agency(site);
        agency.takesBasic = false;
        agency.neededScope.clear();

        QVERIFY(site.ask(api::KmsTest{agency.accounts()}).passed);
        QVERIFY(!site.ask(api::KmsTest{agency.accounts({{"scope", "agency:keys"}})}).passed);
    }

    void refusalNamesTheOtherSideAndQuotesItsReason()
    {
        TestSite site({});
        StandInAgency agency(site);
        const QString issuer = "The issuer at " + agency.url() + "/token refused a token with status ";

        verifyHas(refusalToSave(site, api::KmsSet{agency.accounts({{"client_secret", "other"}})}),
                  issuer + "401: \"invalid_client: wrong secret\"");
        verifyHas(refusalToSave(site, api::KmsSet{agency.accounts({{"scope", "other"}})}),
                  issuer + "400: \"invalid_scope: ask for 3gpp:mc:ptt_key_management_service\"");
        verifyHas(refusalToSave(site, api::KmsSet{{agency.accountOf("sip:gms@example.org")}}),
                  "Keys of sip:mc-server@example.org: The KMS at " + agency.url() +
                      " refused with status 403: \"that token is another user's\"");
        QVERIFY_FAILS(InvalidValue, site.ask(api::KmsSet{
                                        {agency.accounts().front(), agency.accounts({{"kms_uri", "other"}}).back()}}));
        QCOMPARE(site.ask(api::KmsShow{}).uri, "kms.example.org");
    }

    void issuerIsSavedOnlyOnceItsKeysHaveBeenFetched()
    {
        TestSite site({});
        StandInAgency agency(site);
        const auto refusalWith = [&](const QString& jwksPath) {
            return refusalToSave(site, api::IdentityProviderSet{agency.settings(jwksPath)});
        };

        verifyHas(refusalWith("/jwks"), "publishes no key");
        agency.published = {documents::TokenSigner::generate(site.random())};
        verifyHas(refusalWith({}), "Discovery: The identity provider at " + agency.url());
        verifyHas(refusalWith({}), "status 404: \"no such page here\"");
        verifyHas(refusalWith("/plain"), "which is not HTTPS");
        verifyHas(refusalWith("/circle"), "still redirects after 5");
        api::IdentityProviderSettings stranger = agency.settings("/jwks");
        stranger.ca = StandInAgency(site).settings().ca;
        verifyHas(refusalToSave(site, api::IdentityProviderSet{stranger}), "certificate");
        QVERIFY(!site.ask(api::IdentityProviderShow{}).settings);

        api::IdentityProviderSettings given = agency.settings("/jwks");
        given.tokenEndpoint = "token";
        QVERIFY_FAILS(InvalidValue, site.ask(api::IdentityProviderSet{given}));
        given.tokenEndpoint = agency.url() + "/given";
        site.ask(api::IdentityProviderSet{given});
        QCOMPARE(site.ask(api::IdentityProviderShow{}).settings.value().tokenEndpoint, given.tokenEndpoint);
        QCOMPARE(site.ask(api::IdentityProviderTest{}).steps.size(), 1);
    }

    void issuerThatWasSavedUntestedGetsItsEndpointsFromDiscoveryLater()
    {
        TestSite site({});
        StandInAgency agency(site);
        const auto stored = [&site] { return site.ask(api::IdentityProviderShow{}).settings.value(); };
        site.ask(api::IdentityProviderSet{agency.settings(), true});
        QCOMPARE(stored().authorizationEndpoint, "");

        site.stop();
        agency.hasDiscovery = true;
        site.start();
        waitUntil("discovery is fetched", [&] { return !stored().authorizationEndpoint.isEmpty(); });
        QCOMPARE(stored().authorizationEndpoint, agency.url() + "/sign-in");
        QCOMPARE(stored().tokenEndpoint, agency.url() + "/token");
    }

    void keyThatIsPublishedLateIsFoundWithinSeconds()
    {
        SiteAtAgency at;
        const documents::TokenSigner late = at.freshSigner();
        const int before = at.agency.keyFetches;
        QCOMPARE(at.statusFor(late), 503);
        waitUntil("the site has looked twice", [&] { return at.agency.keyFetches >= before + 2; });
        at.agency.published.push_back(late);
        waitUntil("the late key is believed", [&] { return at.statusFor(late) == 200; });

        const documents::TokenSigner later = at.freshSigner();
        waitUntil("the site stops waiting for it", [&] { return at.statusFor(later) == 401; });
        at.agency.published.push_back(later);
        waitUntil("that is believed too", [&] { return at.statusFor(later) == 200; });
    }

    void lastGoodKeysStandOverAnEmptySet()
    {
        SiteAtAgency at;
        const documents::TokenSigner next = at.freshSigner();
        at.agency.published.clear();
        const int before = at.agency.keyFetches;
        QCOMPARE(at.statusFor(next), 503);
        waitUntil("the site has seen the empty set", [&] { return at.agency.keyFetches >= before + 2; });
        QCOMPARE(at.statusFor(at.first), 200);

        at.agency.published = {next};
        waitUntil("the next key is believed", [&] { return at.statusFor(next) == 200; });
        QVERIFY(at.statusFor(at.first) != 200);
    }

    void tokensOfUnknownKeysCostTheIssuerOneFetchASecond()
    {
        SiteAtAgency at;
        const int before = at.agency.keyFetches;
        QElapsedTimer elapsed;
        elapsed.start();
        for (int sent = 0; sent < 150; ++sent) {
            QVERIFY(at.statusFor(at.freshSigner()) != 200);
        }
        QVERIFY(at.agency.keyFetches - before <= 2 + elapsed.elapsed() / 900);
        QCOMPARE(at.statusFor(at.first), 200);
    }

    void coreThatDoesNotAnswerIsSavedOnlyWithoutTheTest()
    {
        TestSite site({});
        // The stand-in speaks no SIP.
        StandInAgency agency(site);
        const api::SipCoreSettings settings{
            .peers = {"127.0.0.1"}, .address = agency.url().replace("https", "tls"), .ca = agency.settings().ca};

        verifyHas(refusalToSave(site, api::SipCoreSet{settings}), "Nothing is changed. Core: ");
        QVERIFY(!site.ask(api::SipCoreShow{}).settings);
        QCOMPARE(refusalToSave(site, api::SipCoreSet{settings, true}), "saved");
    }
};

MUSTER_TEST(AgencyServersTest)

} // namespace muster::tests

#include "agency_servers_test.moc"
