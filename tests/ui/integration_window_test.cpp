#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/user_requests.h"
#include "site/site_folder.h"
#include "tests/support/runner.h"
#include "tests/ui/harbour_desk.h"

#include <QDir>

namespace muster::tests {

class IntegrationWindowTest : public QObject {
    Q_OBJECT

private slots:
    void administratorSetsTestsAndRemovesAnOutsideKms()
    {
        HarbourDesk desk;
        const crypto::SecretBytes passphrase(asBytes(HarbourDesk::passphrase));
        site::createSite(desk.path("agency"), {.domain = "agency.example", .sipPort = 0, .httpsPort = 0}, passphrase,
                         desk.environment());
        std::optional<site::HostedSite> agency(std::in_place, desk.path("agency"), passphrase, site::Serve::Yes,
                                               desk.environment());
        const auto accountOf = [&](const QString& id) {
            api::call(*agency->connect("tester"), api::UserCreate{.id = id});
            return api::call(*agency->connect("tester"), api::UserEnrol{.users = {id}})
                .files.at(0)
                .saveIn(desk.path("agency"));
        };

        desk.choose("integration");
        QAWAIT_EQUAL(desk.text("kms"), "The site's own");
        QVERIFY(!desk.offers("testKms"));
        desk.click("setKms");
        desk.fill("serverFile", accountOf("sip:mc-server@harbour.example"));
        desk.fill("file", accountOf("sip:gms@harbour.example"));
        QAWAIT(desk.text("warnings").contains("Every radio is disconnected"));
        desk.click("confirm");
        QAWAIT(desk.text("kms").startsWith("kms.agency.example at "));

        desk.click("testKms");
        QAWAIT(desk.shows("passedStep"));
        QVERIFY(!desk.shows("failedStep"));
        desk.press(Qt::Key_Escape);
        agency.reset();
        desk.click("testKms");
        QAWAIT(desk.text("failedStep").contains(QRegularExpression("^Token for sip:gms@.*cannot be reached")));
        desk.press(Qt::Key_Escape);

        desk.click("removeKms");
        desk.click("confirm");
        QAWAIT_EQUAL(desk.text("kms"), "The site's own");
    }

    void administratorSetsUpHandsetsAndSavesTheirInitialConfiguration()
    {
        HarbourDesk desk;
        desk.choose("integration");
        QAWAIT_EQUAL(desk.text("handsets"), "Test network 00101, access point internet");
        desk.click("setHandsets");
        desk.fill("plmn", "234-15");
        QAWAIT(desk.text("warnings").contains("five or six digits"));
        desk.fill("plmn", "23415");
        desk.fill("apn", "mcx.harbour");
        desk.click("confirm");
        QAWAIT_EQUAL(desk.text("handsets"), "Network 23415, access point mcx.harbour");

        desk.click("initialConfiguration");
        QAWAIT(desk.text("address").endsWith("/org.3gpp.mcptt.ue-init-config/users/sip:UEID/UEID"));
        desk.fill("folder", desk.path("out"));
        desk.click("confirm");
        QAWAIT(desk.shows("uploadDocument"));

        desk.click("uploadDocument");
        desk.fill("file", desk.path("site/ca.pem"));
        QAWAIT(desk.text("warnings").contains("is not XML"));
        desk.fill("file", desk.path("out/initial-configuration.xml"));
        desk.click("confirm");
        QAWAIT_EQUAL(desk.text("handsetsDetails"), "They start up with the agency's own initial configuration.");

        desk.click("uploadDocument");
        desk.click("remove-initial");
        desk.click("confirm");
        QAWAIT_EQUAL(desk.text("handsetsDetails"), "They start up with the site's own documents.");
    }

    void keyOfficerSetsAGroupsCallsAndAMembersPriority()
    {
        HarbourDesk desk;
        const auto site = site::reachSite(desk.path("site"), crypto::SecretBytes(asBytes(HarbourDesk::passphrase)),
                                          "tester", desk.environment());
        api::call(*site, api::GroupCreate{.name = "Divers", .users = {"Engine 2"}});
        desk.clickRow("groups", "Divers");
        desk.choose("changeGroup");
        desk.fill("priority", "high");
        QAWAIT(desk.text("warnings").contains("is not a priority"));
        desk.fill("priority", "200");
        desk.fill("maximumDuration", "never");
        desk.fill("hangTime", "5 s");
        desk.click("inviteMembers");
        desk.confirm();
        desk.clickRow("members", "Engine 2");
        desk.choose("receiveOnly");
        desk.click("mayTalk");
        desk.fill("priority", "9");
        desk.confirm();

        const api::GroupStatus divers = api::call(*site, api::GroupStatusRequest{"Divers"});
        QVERIFY(divers.settings->calls == (CallSettings{false, {}, std::chrono::seconds(5), 200}));
        QCOMPARE(divers.members.at(0).priority, 9);
    }

    void administratorSetsTheIssuerTheCoreAndAnMcServer()
    {
        HarbourDesk desk;
        const auto site = site::reachSite(desk.path("site"), crypto::SecretBytes(asBytes(HarbourDesk::passphrase)),
                                          "tester", desk.environment());
        const QString issuer = api::call(*site, api::SiteStatus{}).url + "/no-issuer";
        desk.choose("integration");

        desk.click("setIdentityProvider");
        desk.fill("issuer", issuer);
        desk.fill("file", desk.path("site/ca.pem"));
        desk.click("confirm");
        QAWAIT(desk.text("refusal").contains("Nothing is changed. Discovery"));
        desk.click("noTest");
        desk.click("confirm");
        QAWAIT_EQUAL(desk.text("identityProvider"), issuer);

        desk.click("setSipCore");
        desk.fill("peers", "127.0.0.2, 127.0.0.3");
        desk.click("confirm");
        QAWAIT_EQUAL(desk.text("sipCore"), "Proxies at 127.0.0.2 and 127.0.0.3");

        desk.click("addMcServer");
        desk.fill("identity", "sip:mcptt@agency.example");
        desk.fill("folder", desk.path("out"));
        desk.click("confirm");
        QAWAIT_EQUAL(desk.text("mcServers"), "sip:mcptt@agency.example");
        QCOMPARE(QDir(desk.path("out")).entryList(QDir::Files).size(), 1);
    }
};

MUSTER_TEST(IntegrationWindowTest)

} // namespace muster::tests

#include "integration_window_test.moc"
