#include "model/records.h"
#include "tests/interop/kamailio.h"
#include "tests/site/scripted_radio.h"
#include "tests/support/runner.h"
#include "transport/sip_message.h"

#include <QCryptographicHash>

namespace muster::tests {
namespace {

using namespace std::chrono_literals;

int radiosOnLineAt(TestSite& site)
{
    return site.ask(api::SiteStatus{}).radiosOnline;
}

void addUsersWithoutRadios(TestSite& site, const QStringList& users)
{
    for (const QString& user : users) {
        site.ask(api::UserCreate{.id = user});
    }
    site.ask(api::GroupAdd{TestSite::everyone, users});
    site.order(api::GroupCreate{.name = "Fire", .users = users});
}

/// "Step: detail" of the step that failed, or "passed".
QString verdictOnCore(TestSite& site, const api::SipCoreSettings& settings)
{
    site.ask(api::SipCoreSet{settings, true});
    const api::ConnectionTest test = site.ask(api::SipCoreTest{});
    return test.passed ? "passed" : test.steps.last().step + ": " + test.steps.last().detail;
}

/// The first request of that method in SIPp's log of messages.
transport::SipMessage loggedBySipp(const QString& log, const QString& method)
{
    return transport::fromWire(log.mid(log.indexOf(u'\n' + method + " sip:") + 1).toStdString());
}

/// RFC 2617, for a REGISTER to the test's domain.
std::string digestFor(const transport::SipMessage& challenge, const QString& user)
{
    const auto md5 = [](const QString& text) {
        return QString::fromLatin1(QCryptographicHash::hash(text.toUtf8(), QCryptographicHash::Md5).toHex());
    };
    const QString nonce = QString::fromStdString(challenge.headers.value("WWW-Authenticate")).section(u'"', 3, 3);
    const QString response =
        md5(md5(user + ":example.org:" + Kamailio::password) + u':' + nonce + u':' + md5("REGISTER:sip:example.org"));
    return QString(R"(Digest username="%1",realm="example.org",uri="sip:example.org",nonce="%2",response="%3")")
        .arg(user, nonce, response)
        .toStdString();
}

} // namespace

class KamailioTest : public QObject {
    Q_OBJECT

private slots:
    void radiosShareTheCoresConnection_data()
    {
        QTest::addColumn<QString>("transport");
        for (const char* transport : {"tls", "tcp", "udp"}) {
            QTest::newRow(transport) << transport;
        }
    }

    void radiosShareTheCoresConnection()
    {
        QFETCH(const QString, transport);
        TestSite site({"direct1"});
        addUsersWithoutRadios(site, {"engine1", "medic4", "patrol9"});
        Kamailio core(site, transport);
        QCOMPARE(verdictOnCore(site, core.settings()), "passed");
        site.fleet().add({core.enrol("engine1"), core.enrol("engine1"), core.enrol("medic4"), core.enrol("patrol9")});
        waitUntil("the radios are on line", [&] { return site.fleet().onlineCount() == 5; });

        site.order(api::RegroupCreate{.name = "Harbour", .users = {"direct1", "engine1", "medic4"}});
        QCOMPARE(site.stateOf("engine1", "Harbour"), "confirmed");
        QCOMPARE(site.hear("medic4", site.talk("direct1", "Harbour")), "mayday");
        QVERIFY(site.hear("patrol9", site.talk("direct1", "Harbour")) != "mayday");
        site.fleet().alert(TestSite::userId("patrol9"), site.status("Fire").id);

        site.ask(api::UserLockOut{"medic4"});
        QCOMPARE(radiosOnLineAt(site), 4);
        waitUntil("the locked-out radio has been told", [&] { return site.fleet().onlineCount() == 4; });
        site.switchOff("medic4");
        QCOMPARE(site.stateOf("engine1", "Harbour"), "confirmed");
        QCOMPARE(site.hear("engine1", site.talk("patrol9", "Fire")), "mayday");
        QVERIFY(site.hear("medic4", site.talk("patrol9", "Fire")) != "mayday");

        site.fleet().switchOff(TestSite::userId("patrol9"));
        site.ask(api::RegroupCreate{.name = "Pier", .users = {"engine1", "patrol9"}});
        waitUntil("the site gives up the radio that has gone", [&] { return radiosOnLineAt(site) == 3; });
        site.settle();
        QVERIFY2(site.stateOf("patrol9", "Pier").startsWith("sent"), qPrintable(site.stateOf("patrol9", "Pier")));
        QCOMPARE(site.stateOf("engine1", "Pier"), "confirmed");
    }

    void radioComesBackAfterTheSiteHasRestartedUnseen()
    {
        TestSite site({"direct1"});
        addUsersWithoutRadios(site, {"engine1"});
        Kamailio core(site, "tls");
        site.ask(api::SipCoreSet{core.settings()});
        site.fleet().add({core.enrol("engine1")});
        site.switchOff("direct1");

        site.stop();
        site.start();
        site.ask(api::RegroupCreate{.name = "Harbour", .users = {"engine1"}});
        QCOMPARE(radiosOnLineAt(site), 0);
        site.clock().advance(61s);
        waitUntil("it has the regroup", [&] { return site.stateOf("engine1", "Harbour") == "confirmed"; });
    }

    void connectionTestNamesWhatIsWrong()
    {
        TestSite site({"direct1"});
        const Kamailio core(site, "tcp");
        const auto verdictWith = [&](const std::function<void(api::SipCoreSettings&)>& mistake) {
            api::SipCoreSettings settings = core.settings();
            mistake(settings);
            return verdictOnCore(site, settings);
        };
        const auto says = [](const QString& verdict, const QString& pattern) {
            return verdict.contains(QRegularExpression(pattern)) ? pattern : verdict;
        };
        const std::vector<std::pair<QString, std::function<void(api::SipCoreSettings&)>>> mistakes{
            {"^Core: .*no address", [](auto& settings) { settings.address.clear(); }},
            {"^Core: .*cannot be reached",
             [](auto& settings) { settings.address = QString("tcp://127.0.0.1:%1").arg(freeLoopbackPort()); }},
            {"^Core: .*is a Muster site",
             [&](auto& settings) {
                 settings.address = QString("tls://127.0.0.1:%1").arg(sipPortOf(site));
                 settings.ca = textOfFile(site.folder() + "/ca.pem");
             }},
            {"^Core: .*not trusted",
             [&](auto& settings) { settings.address = QString("tls://127.0.0.1:%1").arg(sipPortOf(site)); }},
            {"^Route to the site: .*over TCP from 127.0.0.2, which is not among the peers",
             [](auto& settings) { settings.peers = QStringList{"127.0.0.3"}; }},
            {"^passed$", [](auto& /*settings*/) {}},
        };
        for (const auto& [pattern, mistake] : mistakes) {
            QCOMPARE(says(verdictWith(mistake), pattern), pattern);
        }
    }

    void coreThatIsNoPeerIsNamedOnTlsToo()
    {
        TestSite site({"direct1"});
        const Kamailio core(site, "tls");
        api::SipCoreSettings settings = core.settings();
        settings.peers = QStringList{"127.0.0.3"};
        QVERIFY(verdictOnCore(site, settings).startsWith("Peer: A request came over TLS from 127.0.0.2,"));
    }

    void onlyTheRadioItselfHasItsIdentityAssertedAndEndsItsRegistration()
    {
        TestSite site({"direct1"});
        addUsersWithoutRadios(site, {"engine1"});
        const Kamailio core(site, "udp", {"engine1", "medic4"});
        site.ask(api::SipCoreSet{core.settings()});
        ScriptedRadio radio(site, "engine1");
        platform::Mailbox mailbox;
        transport::Network network;
        transport::SipEndpoint sip(network, mailbox.sender(), site.random(), {});
        const auto own = sip.connectPlain(transport::SipTransport::Tcp, Kamailio::address, core.port());
        const auto other = sip.connectPlain(transport::SipTransport::Tcp, Kamailio::address, core.port());
        const auto send = [&](transport::ConnectionId on, const transport::SipMessage& request) {
            return outcomeOf<transport::SipMessage>([&](const auto& done) { sip.request(on, request, done); }).value();
        };
        transport::SipMessage registration = radio.publish();
        registration.method = "REGISTER";
        registration.uri = "sip:example.org";
        registration.headers.remove("Call-ID");
        registration.headers.remove("CSeq");
        const auto registerAs = [&](const QString& user, transport::ConnectionId on, const char* seconds) {
            transport::SipMessage request = registration;
            request.headers.set("Expires", seconds);
            request.headers.add("Authorization", digestFor(send(on, request), user));
            return send(on, request).status;
        };

        QCOMPARE(registerAs("engine1", own, "600"), 200);
        waitUntil("it is on line", [&] { return radiosOnLineAt(site) == 2; });
        transport::SipMessage alert = radio.alert(site.status("Fire").id);
        alert.headers.add("P-Asserted-Identity", transport::nameAddr(radio.identity()));
        QCOMPARE(send(other, alert).status, 404);
        QCOMPARE(registerAs("medic4", other, "0"), 401);
        QCOMPARE(send(own, alert).status, 200);

        QCOMPARE(registerAs("engine1", own, "0"), 200);
        waitUntil("it is off line", [&] { return radiosOnLineAt(site) == 1; });
    }

    void sippRegistersSubscribesAndTakesKeyAndNotice()
    {
        TestSite site({"direct1"});
        addUsersWithoutRadios(site, {"engine1"});
        const Kamailio core(site, "tls", {"engine1"});
        site.ask(api::SipCoreSet{core.settings()});
        ScriptedRadio radio(site, "engine1");
        const transport::SipMessage authorisation = radio.publish();
        const transport::SipMessage subscription = radio.subscribeToKeys(site.status(TestSite::everyone).id);
        const QTemporaryDir folder;
        writeTestFile(folder.filePath("register.body"), QByteArray::fromStdString(authorisation.body));
        writeTestFile(folder.filePath("subscribe.body"), QByteArray::fromStdString(subscription.body));

        QStringList arguments{QString("%1:%2").arg(Kamailio::address).arg(core.port())};
        arguments << "-sf" << MUSTER_SOURCE_DIR "/tests/interop/radio.sipp.xml";
        arguments << "-oocsf" << MUSTER_SOURCE_DIR "/tests/interop/radio_notice.sipp.xml";
        arguments << "-s" << "engine1" << "-ap" << Kamailio::password << "-auth_uri" << TestSite::domain;
        arguments << "-key" << "register_type" << QString::fromStdString(authorisation.headers.value("Content-Type"));
        arguments << "-key" << "subscribe_type" << QString::fromStdString(subscription.headers.value("Content-Type"));
        arguments << "-i" << "127.0.0.1" << "-p" << QString::number(freeLoopbackPort()) << "-bind_local";
        arguments << "-mi" << "127.0.0.1" << "-ci" << "127.0.0.1";
        arguments << "-m" << "1" << "-nostdin" << "-trace_msg" << "-message_file" << "messages";
        OutsideProgram sipp("sipp", arguments, folder.path());
        const auto answerIn = [&](const QString& group) -> QString {
            waitUntil("SIPp answers",
                      [&] { return !sipp.isRunning() || site.stateOf("engine1", group).startsWith("acknowledged"); });
            return sipp.isRunning() ? "acknowledged" : sipp.finish().err;
        };

        QCOMPARE(answerIn(TestSite::everyone), "acknowledged");
        const QString gmk = site.keyOf(TestSite::everyone);
        const GroupId harbour = site.ask(api::RegroupCreate{.name = "Harbour", .users = {"engine1"}}).id;
        QCOMPARE(answerIn("Harbour"), "acknowledged");
        const QString rgk = site.keyOf("Harbour");
        site.ask(api::UserLockOut{"engine1"});
        const Finished run = sipp.finish();
        QVERIFY2(run.status == 0, qPrintable(run.err));

        const QString log = textOfFile(folder.filePath("messages"));
        QCOMPARE(radio.keyIn(loggedBySipp(log, "NOTIFY")), gmk);
        const documents::RegroupBody notice = radio.noticeIn(loggedBySipp(log, "MESSAGE"));
        QCOMPARE(notice.regroup, harbour);
        QVERIFY(notice.seed.has_value());
        QCOMPARE(keyIdText(notice.rgkId.value().value()), rgk);
    }
};

MUSTER_TEST(KamailioTest)

} // namespace muster::tests

#include "kamailio_test.moc"
