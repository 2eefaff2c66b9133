#include "platform/files.h"
#include "tests/ui/harbour_desk.h"
#include "transport/http_server.h"
#include "ui/tables/member_model.h"

#include <QApplication>
#include <QDir>
#include <QStandardPaths>

namespace muster::tests {
namespace {

QString stepOf(const Desk& desk)
{
    return desk.shows("steps") ? desk.find("steps")->accessibleName() : QString();
}

void awaitStep(const Desk& desk, const QString& name)
{
    waitUntil(name, [&] { return stepOf(desk).endsWith(name); });
}

void enterWhenReady(Desk& desk)
{
    waitUntil("the step to be complete", [&] { return desk.offers("confirm"); });
    desk.press(Qt::Key_Return);
}

void answerDomain(Desk& desk)
{
    desk.click("create");
    desk.type("county.example");
    desk.fill("folder", desk.path("county"));
    enterWhenReady(desk);
    awaitStep(desk, "Network");
    desk.fill("sipPort", "0");
    desk.fill("httpsPort", "0");
}

void answerPassphrase(Desk& desk)
{
    enterWhenReady(desk);
    awaitStep(desk, "Passphrase");
    desk.type("five tall ladders");
    desk.press(Qt::Key_Tab);
    desk.type("five tall ladders");
    enterWhenReady(desk);
    awaitStep(desk, "Roster");
}

QString fileHolding(const Desk& desk, const QString& name, ByteView content)
{
    platform::replacePrivateFile(desk.path(name), content);
    return desk.path(name);
}

} // namespace

class FirstRunWindowTest : public QObject {
    Q_OBJECT

private slots:
    void radiosEnrolledByTheFlowConfirmAFirstRegroup()
    {
        Desk desk;
        answerDomain(desk);
        desk.click("fromNetwork");
        desk.fill("host", "127.0.0.2");
        desk.fill("listenAddress", "127.0.0.2");
        answerPassphrase(desk);

        desk.type(
            fileHolding(desk, "roster.csv", asBytes("id,name,groups\nengine1,Engine 1,Fire\nmedic1,Medic 1,EMS\n")));
        enterWhenReady(desk);
        awaitStep(desk, "Everyone");
        QAWAIT_EQUAL(desk.text("summary"), "Everyone is a new preconfigured group with 2 members.");
        enterWhenReady(desk);
        QAWAIT_EQUAL(stepOf(desk), "Step 6 of 6: Enrolment");
        desk.fill("folder", desk.path("radios"));
        desk.confirm();
        QAWAIT(desk.text("nextStep").startsWith("The site is ready."));

        radio::Fleet fleet(desk.environment().clock, desk.environment().random);
        fleet.add({desk.path("radios")});
        QAWAIT_EQUAL(desk.text("radiosOnline"), "2 of 2 radios online");
        desk.press(Qt::Key_R, Qt::ControlModifier);
        for (const char* group : {"fire", "ems"}) {
            desk.type(group);
            desk.press(Qt::Key_Return);
        }
        desk.confirm();
        QAWAIT_EQUAL(desk.text("title"), "Fire + EMS");
        QAWAIT_EQUAL(desk.rows("members", {ui::MemberModel::Name, ui::MemberModel::State}),
                     QStringList{"Engine 1 | Confirmed", "Medic 1 | Confirmed"});
        QCOMPARE(fleet.stateOf(UserId::parse("medic1", "county.example")).regroupKeys.size(), 1U);
        QVERIFY(!desk.shows("nextStep"));
    }

    void eachMistakeIsCaughtAtItsStepAndCancelLeavesNothing()
    {
        const platform::Mailbox mailbox;
        transport::Network network;
        transport::HttpServer other(network, mailbox.sender(), [](const auto&, const auto&) {});
        other.listen("127.0.0.1", 0, transport::makeAuthority("Another program", SystemClock().now()));
        Desk desk;
        desk.click("create");
        desk.type("County Fire");
        enterWhenReady(desk);
        QAWAIT(desk.text("refusal").contains("is not a domain"));
        desk.fill("domain", "County.example");
        QCOMPARE(desk.text("folder"), QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) +
                                          "/muster/sites/county.example");
        desk.fill("folder", QFileInfo(fileHolding(desk, "letter.txt", asBytes("Dear all"))).path());
        enterWhenReady(desk);
        QAWAIT(desk.text("refusal").contains("is not empty"));
        desk.fill("folder", desk.path("county"));
        enterWhenReady(desk);

        awaitStep(desk, "Network");
        QVERIFY(desk.isTicked("fromThisMachine"));
        desk.fill("sipPort", "0");
        desk.fill("httpsPort", QString::number(other.port()));
        enterWhenReady(desk);
        QAWAIT(desk.text("refusal").contains("already in use"));
        desk.fill("httpsPort", "0");
        enterWhenReady(desk);

        awaitStep(desk, "Passphrase");
        QVERIFY(desk.text("caution").contains("cannot be recovered"));
        desk.type("five tall ladders");
        QVERIFY(!desk.offers("confirm"));
        desk.fill("passphraseAgain", "five tall letters");
        desk.press(Qt::Key_Return);
        QCOMPARE(desk.text("refusal"), "The two passphrases differ. Type both again.");
        desk.click("previous");
        desk.click("previous");
        QCOMPARE(desk.text("domain"), "County.example");
        desk.press(Qt::Key_Escape);
        QVERIFY(desk.offers("create"));
        QVERIFY(!QFileInfo::exists(desk.path("county")));
    }

    void siteThatWasLeftMidwayLeadsOnFromItsBoard()
    {
        Desk desk;
        answerDomain(desk);
        answerPassphrase(desk);
        desk.click("skip");
        awaitStep(desk, "Everyone");
        QCOMPARE(desk.text("cancel"), "Finish later");
        desk.press(Qt::Key_Escape);
        desk.restart();

        desk.click("unlock");
        QCOMPARE(desk.text("folder"), desk.path("county"));
        desk.type("four tall ladders");
        desk.press(Qt::Key_Return);
        QAWAIT(desk.text("refusal").contains("wrong passphrase"));
        QCOMPARE(desk.text("passphrase"), "");
        desk.type("five tall ladders");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("nextStep"), "The site has no members yet.");
        QCOMPARE(desk.text("emptyBoard"), "This site has no groups yet");
        QVERIFY(!desk.shows("trainingMark"));
        desk.click("takeNextStep");
        desk.type(fileHolding(desk, "roster.csv", asBytes("id,name,groups\nengine1,Engine 1,Fire\n")));
        desk.confirm();
        QAWAIT_EQUAL(desk.text("takeNextStep"), "Make a group of everyone…");
        desk.click("takeNextStep");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("nextStep"), "No radio is enrolled yet.");
        desk.click("hideNextStep");
        QVERIFY(!desk.shows("nextStep"));
    }

    void memberInNoPreconfiguredGroupIsOfferedThatOfEveryone()
    {
        HarbourDesk desk;
        QAWAIT_EQUAL(desk.text("nextStep"), "1 member in no preconfigured group cannot join a seeded regroup.");
        desk.click("takeNextStep");
        QAWAIT_EQUAL(desk.text("summary"), "Everyone is a new preconfigured group with 6 members.");
        desk.fill("name", "Mutual Aid");
        QAWAIT_EQUAL(desk.text("summary"), "Mutual Aid gains Patrol 2.");
        desk.confirm();
        QAWAIT(!desk.keyOn("patrol2", "Mutual Aid").isEmpty());
        QAWAIT(!desk.shows("nextStep"));
    }

    void settingsChangeTheAddressAndTheCertificate()
    {
        HarbourDesk desk;
        const Instant now = SystemClock().now();
        const auto issued =
            transport::makeServerCredentials(transport::makeAuthority("County Root", now), {"localhost"},
                                             now - std::chrono::days(80), now + std::chrono::hours(10 * 24 + 1));
        desk.choose("settings");
        QAWAIT_EQUAL(desk.text("address"), "Radios reach the site as 127.0.0.1");
        QVERIFY(!desk.offers("useOwnCertificate"));

        desk.click("changeAddress");
        desk.click("fromNetwork");
        desk.fill("listenAddress", "harbour");
        QAWAIT(desk.text("warnings").contains("is a name"));
        QVERIFY(!desk.offers("confirm"));
        desk.fill("listenAddress", "127.0.0.1");
        desk.fill("host", "localhost");
        QAWAIT(desk.text("warnings").contains("6 enrolled radios") && desk.text("summary").endsWith("as localhost."));
        enterWhenReady(desk);
        QAWAIT_EQUAL(desk.text("address"), "Radios reach the site as localhost");

        desk.click("supplyCertificate");
        desk.type(fileHolding(desk, "chain.pem", asBytes(issued.certificatePem)));
        desk.fill("key", desk.path("chain.pem"));
        QAWAIT(desk.text("warnings").startsWith("The private key is missing"));
        desk.fill("key", fileHolding(desk, "key.pem", issued.privateKeyPem.reveal()));
        enterWhenReady(desk);
        QAWAIT_EQUAL(desk.text("certificate"), "Supplied, and issued by County Root");
        desk.press(Qt::Key_Escape);
        QAWAIT(desk.text("concern0").startsWith("The supplied TLS certificate expires in 10 days."));
        desk.switchOn("medic2");
        QAWAIT_EQUAL(desk.text("radiosOnline"), "6 of 6 radios online");

        desk.click("remedy0");
        desk.click("useOwnCertificate");
        enterWhenReady(desk);
        QAWAIT_EQUAL(desk.text("certificate"), "The site's own, renewed before it expires");
        desk.press(Qt::Key_Escape);
        QAWAIT(!desk.text("concern0").contains("certificate"));
    }

    void lockTakesOnlyTheNewPassphrase()
    {
        HarbourDesk desk;
        desk.choose("changePassphrase");
        desk.type("high tide at noon");
        desk.fill("passphrase", "nine quiet harbours");
        desk.fill("passphraseAgain", "nine quiet harbours");
        desk.press(Qt::Key_Return);
        QAWAIT(desk.text("refusal").contains("wrong passphrase"));
        desk.type("low tide at noon");
        desk.confirm();

        desk.choose("lock");
        desk.fill("passphrase", "low tide at noon");
        desk.press(Qt::Key_Return);
        QAWAIT(desk.text("lockNotice").contains("wrong passphrase"));
        desk.fill("passphrase", "nine quiet harbours");
        desk.press(Qt::Key_Return);
        QAWAIT_EQUAL(desk.text("radiosOnline"), "5 of 6 radios online");
    }
};

MUSTER_TEST(FirstRunWindowTest)

} // namespace muster::tests

#include "first_run_window_test.moc"
