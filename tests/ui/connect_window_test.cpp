#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/operator_requests.h"
#include "api/requests/regroup_requests.h"
#include "api/requests/site_requests.h"
#include "api/requests/user_requests.h"
#include "platform/files.h"
#include "radio/fleet.h"
#include "tests/ui/desk.h"

#include <QAction>

namespace muster::tests {
namespace {

/// A desk, and a site that is served apart from its window, with the operators ada (administrator) and dana.
class RemoteDesk : public Desk {
public:
    static constexpr const char* passphrase = "low tide at noon";
    static constexpr const char* password = "seven green lanterns";

    RemoteDesk()
    {
        site::createSite(path("site"), {.domain = "harbour.example", .sipPort = 0, .httpsPort = 0},
                         crypto::SecretBytes(asBytes(passphrase)), environment());
        startSite();
        ask(api::UserCreate{.id = "engine1"});
        ask(api::GroupCreate{.name = "Everyone", .preconfigured = true, .users = {"engine1"}});
        ask(api::GroupCreate{.name = "Fire", .users = {"engine1"}});
        const api::PrivateFile secret(api::newPasswordFile, asBytes(password));
        ask(api::OperatorAdd{"ada", Role::Administrator, {secret}});
        ask(api::OperatorAdd{"dana", Role::Dispatcher, {secret}});
        m_url = ask(api::SiteStatus{}).url;
    }

    void startSite()
    {
        m_site.emplace(path("site"), crypto::SecretBytes(asBytes(passphrase)), site::Serve::Yes, environment());
    }
    void stopSite() { m_site.reset(); }

    /// As somebody at another console.
    template <typename Request>
    typename Request::Reply ask(const Request& request)
    {
        return api::call(*m_site->connect("colleague"), request);
    }

    void fillInConnection(const QString& name, const QString& typedPassword)
    {
        click("connect");
        fill("address", m_url);
        fill("caFile", path("site/ca.pem"));
        fill("operator", name);
        fill("password", typedPassword);
    }

    void connectAs(const QString& name)
    {
        fillInConnection(name, password);
        confirm();
        waitUntil("the board", [this] { return lists("Fire"); });
    }

    bool lists(const QString& group) const { return !rows("groups").filter(group + ':').isEmpty(); }
    bool allows(const char* action) { return window().findChild<QAction*>(action)->isEnabled(); }

private:
    std::optional<site::HostedSite> m_site;
    QString m_url;
};

} // namespace

class ConnectWindowTest : public QObject {
    Q_OBJECT

private slots:
    void consoleConnectsRegroupsSeesOthersAndSurvivesARestartOfTheSite()
    {
        RemoteDesk desk;
        desk.connectAs("dana");
        QAWAIT_EQUAL(desk.text("self"), "dana · Dispatcher");
        desk.choose("regroup");
        desk.type("fire");
        desk.press(Qt::Key_Return);
        desk.fill("name", "Harbour");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("title"), "Harbour");
        QCOMPARE(desk.ask(api::AuditList{.limit = 1}).at(0).operatorName, "dana");
        desk.ask(api::GroupCreate{.name = "Marine"});
        QAWAIT(desk.lists("Marine"));

        desk.stopSite();
        QAWAIT(desk.text("attentionHeadline").startsWith("No link to the site"));
        desk.startSite();
        desk.ask(api::RegroupEnd{"Harbour"});
        QAWAIT(!desk.lists("Harbour"));
        QVERIFY(desk.lists("Marine"));
        QAWAIT(!desk.text("attentionHeadline").startsWith("No link to the site"));
    }

    void openDialogSaysWhatAnotherOperatorHasDoneMeanwhile()
    {
        RemoteDesk desk;
        desk.connectAs("ada");
        desk.clickRow("groups", "Fire");
        desk.choose("rotate");
        QAWAIT(desk.offers("confirm"));

        desk.ask(api::GroupRotate{"Fire"});

        QAWAIT(desk.text("warnings").contains(QRegularExpression("changed since the preview.* by colleague: .*Fire")));
        desk.confirm();
        QCOMPARE(desk.ask(api::GroupStatusRequest{"Fire"}).key->ordinal, 3);
    }

    void windowFollowsTheRoleAndTheAccount()
    {
        RemoteDesk desk;
        desk.connectAs("dana");
        desk.clickRow("groups", "Fire");
        QAWAIT(desk.allows("regroup") && desk.allows("declareEmergency"));
        QVERIFY(!desk.allows("rotate") && !desk.allows("importRoster") && !desk.allows("operators"));

        desk.ask(api::OperatorChange{"dana", Role::KeyOfficer});
        QAWAIT(desk.allows("rotate"));
        desk.ask(api::OperatorChange{"dana", Role::Viewer});
        QAWAIT(!desk.offers("regroupButton"));
        QVERIFY(!desk.allows("lostRadio") && desk.allows("showAudit") && desk.allows("changePassword"));

        desk.ask(api::OperatorChange{.name = "dana", .disabled = true});
        QAWAIT_EQUAL(desk.text("lockTitle"), "You are signed out");
        QVERIFY(!desk.shows("groups"));
        desk.click("leaveSite");
        QAWAIT(desk.offers("connect"));
    }

    void lockTakesTheOperatorsPasswordAndNotThePassphrase()
    {
        RemoteDesk desk;
        desk.connectAs("dana");
        desk.choose("lock");
        desk.fill("passphrase", RemoteDesk::passphrase);
        desk.press(Qt::Key_Return);
        QAWAIT(desk.text("lockNotice").contains("password is wrong"));
        QCOMPARE(desk.text("lockTitle"), "This console is locked");
        desk.type(RemoteDesk::password);
        desk.press(Qt::Key_Return);
        QAWAIT(desk.lists("Fire"));

        desk.choose("changePassword");
        desk.type(RemoteDesk::password);
        desk.fill("newPassword", "nine red buoys");
        desk.fill("newPasswordAgain", "nine red buoys");
        desk.confirm();
        desk.fill("passphrase", "nine red buoys");
        desk.press(Qt::Key_Return);
        QAWAIT(desk.lists("Fire"));
    }

    void dialogSaysWhatWentWrongAndRemembersAllButThePassword()
    {
        RemoteDesk desk;
        desk.fillInConnection("dana", "six green lanterns");
        desk.press(Qt::Key_Return);
        QAWAIT(desk.text("refusal").startsWith("The name or the password is wrong"));
        desk.type(RemoteDesk::password);
        desk.confirm();

        desk.restart();
        QCOMPARE(desk.ask(api::OperatorList{}).at(1).signedInAt, QStringList());
        desk.settings().sync();
        QVERIFY(asText(platform::readFile(desk.path("console.ini"), 1 << 20)).find("lanterns") == std::string::npos);
        desk.stopSite();
        desk.click("connect");
        QCOMPARE(desk.text("operator"), "dana");
        desk.type(RemoteDesk::password);
        desk.press(Qt::Key_Return);
        QAWAIT(desk.text("refusal").startsWith("No site answers at https://127.0.0.1"));
    }

    void administratorAddsDisablesAndRemovesOperators()
    {
        RemoteDesk desk;
        desk.connectAs("ada");
        desk.choose("operators");
        QAWAIT_EQUAL(desk.rows("operators", {0, 1}), QStringList{"ada | Administrator", "dana | Dispatcher"});
        desk.click("addOperator");
        desk.type("<b>eli</b>");
        desk.fill("newPassword", "nine red buoys");
        desk.fill("newPasswordAgain", "nine red buoys");
        desk.click("confirm");
        desk.clickRow("operators", "<b>eli</b>");
        desk.click("confirm");
        desk.click("disabled");
        desk.click("confirm");
        QAWAIT(desk.rows("operators", {0, 2}).contains("<b>eli</b> | Disabled"));

        desk.clickRow("operators", "dana");
        desk.click("removeOperator");
        desk.click("confirm");
        QAWAIT_EQUAL(desk.rows("operators").size(), 2);
        QVERIFY(!desk.rows("operators").contains("dana"));
    }

    void folderThatIsServedAlreadyIsAttachedToAndOutlastsARestart()
    {
        RemoteDesk desk;
        desk.window().unlockSite(desk.path("site"), ui::Passphrase(asBytes(RemoteDesk::passphrase)));
        desk.awaitNoDialog();
        QAWAIT(desk.lists("Fire") && desk.allows("operators"));
        QVERIFY(!desk.allows("changePassword"));

        desk.stopSite();
        QAWAIT(desk.text("attentionHeadline").startsWith("No link to the site"));
        desk.startSite();
        desk.ask(api::GroupCreate{.name = "Marine"});
        QAWAIT(desk.lists("Marine"));
    }

    void closingAConnectedConsoleCutsNoRadioOffAndAsksNothing()
    {
        RemoteDesk desk;
        platform::makePrivateFolder(desk.path("radios"));
        radio::Fleet fleet(desk.environment().clock, desk.environment().random);
        fleet.add({desk.ask(api::UserEnrol{.all = true}).files.at(0).saveIn(desk.path("radios"))});
        desk.connectAs("dana");
        QAWAIT(desk.text("radiosOnline").startsWith("1 of 1"));
        QVERIFY(desk.window().close());
        QCOMPARE(desk.ask(api::SiteStatus{}).radiosOnline, 1);
    }
};

MUSTER_TEST(ConnectWindowTest)

} // namespace muster::tests

#include "connect_window_test.moc"
