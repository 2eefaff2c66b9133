#include "documents/tokens/access_token.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;
using documents::Function;
using documents::KmsPath;
using documents::XcapPath;

/// Steps C-1 to C-5: what each function of the site makes of a token.
class AccessTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        m_site.emplace(QStringList{"medic4"});
        m_site->ask(api::UserCreate{.id = "engine1", .groups = {TestSite::everyone}});
        m_site->order(api::GroupCreate{.name = "Medics", .users = {"medic4"}});
        m_ownGroup = m_site->status(TestSite::everyone).id;
    }
    void init() { m_client.emplace(*m_site, "engine1"); }
    void cleanup() { m_client.reset(); }
    void cleanupTestCase() { m_site.reset(); }

    void aGoodTokenOpensAll() { QCOMPARE(answersTo(m_client->token()), "KMS 200, CMS 200 200, GMS 200 200, MC 200"); }

    void aWrongSecretGetsNoToken() { QCOMPARE(m_client->askForToken(std::string(64, '0')).status, 401); }

    void noTokenOpensNothing() { QCOMPARE(answersTo({}), unauthenticated); }

    void anExpiredTokenOpensNothing()
    {
        const std::string token = m_client->token();
        m_site->clock().advance(62min);
        QCOMPARE(answersTo(token), unauthenticated);
    }

    void aTokenSignedByAnotherKeyOpensNothing()
    {
        const documents::AccessToken claims{.issuer = "https://example.org/idms",
                                            .subject = engine().utf8(),
                                            .clientId = m_client->enrolment().clientId,
                                            .issuedAt = m_site->clock().now(),
                                            .expiresAt = m_site->clock().now() + 1h,
                                            .scopes = documents::scopesFor(allServices),
                                            .ids = {{Service::Mcptt, engine()}}};
        QCOMPARE(answersTo(documents::TokenSigner::generate(m_site->random()).sign(claims)), unauthenticated);
    }

    void eachScopeOpensOnlyItsOwnFunction()
    {
        const auto with = [this](Function function) {
            return answersTo(m_client->token(documents::scopeOf(Service::Mcptt, function)));
        };
        QCOMPARE(with(Function::Kms), "KMS 200, CMS 403 403 101, GMS 403 403 101, MC 403 101");
        QCOMPARE(with(Function::Cms), "KMS 403, CMS 200 200, GMS 403 403 101, MC 403 101");
        QCOMPARE(with(Function::Gms), "KMS 403, CMS 403 403 101, GMS 200 200, MC 403 101");
        QCOMPARE(with(Function::Service), "KMS 403, CMS 403 403 101, GMS 403 403 101, MC 200");
    }

    void anotherUsersTokenOpensNothingOfOurs()
    {
        BareClient other(*m_site, "medic4");
        QCOMPARE(answersTo(other.token()), "KMS 403, CMS 403 403 101, GMS 200 403 101, MC 403 101");
    }

    void aUserGetsOnlyItsOwnKeysProfileAndGroups()
    {
        const std::string token = m_client->token();
        const UserId medic = TestSite::userId("medic4");
        const GroupId medics = m_site->status("Medics").id;
        m_client->authorise(token);

        QCOMPARE(m_client->askKms(token, {KmsPath::Kind::KeyProv, medic.utf8()}), 403);
        QCOMPARE(m_client->askKms(token, {KmsPath::Kind::KeyProv, "sip:gms@example.org"}), 403);
        QCOMPARE(m_client->fetch(token, XcapPath::userProfile(Service::Mcptt, medic)), 403);
        QCOMPARE(m_client->fetch(token, XcapPath::groupDocument(medics)), 403);
        QCOMPARE(m_client->subscribe(token, XcapPath::userProfile(Service::Mcptt, medic)), "403");
        QCOMPARE(m_client->subscribe(token, XcapPath::groupKeys(medics)), "403");
        QVERIFY(m_client->received().empty());
    }

    void theKmsIssuesNothingBeyondTheNextPeriod()
    {
        const auto in = [this](std::chrono::days days) {
            return m_client->askKms(m_client->token(),
                                    {KmsPath::Kind::KeyProv, engine().utf8(), m_site->clock().now() + days});
        };
        QCOMPARE(in(std::chrono::days(30)), 200);
        QCOMPARE(in(std::chrono::days(60)), 403);
        QCOMPARE(in(std::chrono::days(-60)), 403);
    }

    void nobodyIsEnrolledUnderTheSitesOwnIdentities()
    {
        QVERIFY_FAILS(AlreadyExists, m_site->ask(api::UserCreate{.id = "gms"}));
        QVERIFY_FAILS(AlreadyExists, m_site->ask(api::UserCreate{.id = "x", .mcdataId = "sip:mc-server@EXAMPLE.org"}));
    }

private:
    static constexpr const char* unauthenticated = "KMS 401, CMS 401 403 101, GMS 401 403 101, MC 403 101";

    static UserId engine() { return TestSite::userId("engine1"); }

    /// The CMS and the GMS answer a fetch and a subscription, the latter on a connection that a good token authorised.
    QString answersTo(const std::string& token)
    {
        BareClient& client = *m_client;
        const XcapPath profile = XcapPath::userProfile(Service::Mcptt, engine());
        client.authorise(client.token());
        const QString kms = QString::number(client.askKms(token, {KmsPath::Kind::KeyProv, engine().utf8()}));
        const QString cms = QString::number(client.fetch(token, profile)) + u' ' + client.subscribe(token, profile);
        const QString gms = QString::number(client.fetch(token, XcapPath::groupDocument(m_ownGroup))) + u' ' +
                            client.subscribe(token, XcapPath::groupKeys(m_ownGroup));
        return QString("KMS %1, CMS %2, GMS %3, MC %4").arg(kms, cms, gms, client.authorise(token));
    }

    std::optional<TestSite> m_site;
    std::optional<BareClient> m_client;
    GroupId m_ownGroup;
};

MUSTER_TEST(AccessTest)

} // namespace muster::tests

#include "access_test.moc"
