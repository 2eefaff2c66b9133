#include "platform/files.h"
#include "tests/site/scripted_radio.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

namespace muster::tests {
namespace {

/// A connection to the site that sends whatever it is given, and answers nothing.
class RawLine {
public:
    explicit RawLine(TestSite& site)
        : m_sip(m_network, m_mailbox.sender(), site.random(),
                {.onRequest = [this](transport::ConnectionId,
                                     const transport::SipMessage& request) { received.push_back(request); }}),
          m_connection(m_sip.connect("127.0.0.1", sipPortOf(site),
                                     transport::Trust(textOfFile(site.folder() + "/ca.pem").toStdString())))
    {
    }

    int send(const transport::SipMessage& request)
    {
        return outcomeOf<transport::SipMessage>(
                   [&](auto done) { m_sip.request(m_connection, request, std::move(done)); })
            .value()
            .status;
    }

    /// Returns once the site has read the answer.
    void accept(const transport::SipMessage& request)
    {
        m_sip.respond(m_connection, transport::responseTo(request, 200));
        send(transport::sipRequest("OPTIONS", "sip:mc-server@example.org", "sip:nobody@example.org"));
    }

    std::vector<transport::SipMessage> received;

private:
    platform::Mailbox m_mailbox;
    transport::Network m_network;
    transport::SipEndpoint m_sip;
    transport::ConnectionId m_connection;
};

} // namespace

class GuardsTest : public QObject {
    Q_OBJECT

private slots:
    void cskUploadWorksOnOneConnectionAndForFiveMinutes()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1"});
        ScriptedRadio radio(site, "engine1");
        const transport::SipMessage upload = radio.publish();
        const transport::SipMessage heldBack = ScriptedRadio(site, "engine1").publish();
        RawLine own(site);

        QCOMPARE(own.send(upload), 200);
        QCOMPARE(RawLine(site).send(upload), 403);
        site.clock().advance(std::chrono::minutes(6));
        QCOMPARE(RawLine(site).send(heldBack), 403);
        QCOMPARE(site.ask(api::SiteStatus{}).radiosOnline, 1);
    }

    void regroupRequestThatIsPlayedAgainStartsNothing()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "chief", .mayRegroup = true, .groups = {TestSite::everyone}});
        ScriptedRadio chief(site, "chief");
        RawLine own(site);
        QCOMPARE(own.send(chief.publish()), 200);
        const documents::RegroupBody body{.regroup = GroupId::parse("quay", TestSite::domain),
                                          .preconfiguredGroup = site.status(TestSite::everyone).id,
                                          .users = {TestSite::userId("chief")}};
        const transport::SipMessage request = chief.regroup(body);
        QCOMPARE(own.send(request), 200);
        site.ask(api::RegroupEnd{"quay"});

        QCOMPARE(own.send(request), 403);
        QCOMPARE(RawLine(site).send(request), 404);
        QVERIFY(site.ask(api::RegroupList{}).isEmpty());
        QCOMPARE(own.send(chief.regroup(body)), 200);
    }

    void nobodyAnswersForAnotherRadioAndASilentOneDelaysNobody()
    {
        TestSite site({"medic4"});
        site.ask(api::UserCreate{.id = "engine1", .groups = {TestSite::everyone}});
        site.ask(api::UserCreate{.id = "patrol9"});
        ScriptedRadio engine(site, "engine1");
        RawLine silent(site);
        RawLine other(site);
        QCOMPARE(silent.send(engine.publish({"+muster.confirms"})), 200);
        QCOMPARE(other.send(ScriptedRadio(site, "patrol9").publish({"+muster.confirms"})), 200);
        QCOMPARE(silent.send(engine.subscribeToKeys(site.status(TestSite::everyone).id)), 200);
        waitUntil("the key comes", [&] { return !silent.received.empty(); });

        other.accept(silent.received.front());
        QCOMPARE(site.stateOf("engine1", TestSite::everyone).section(u':', 0, 0), "sent");

        site.ask(api::GroupRotate{TestSite::everyone});
        waitUntil("the other member has the new key",
                  [&] { return site.stateOf("medic4", TestSite::everyone) == "confirmed"; });
        QCOMPARE(silent.received.size(), 1U);
    }

    void quotesAndMarkupInNamesStayTextAllTheWayToARadio()
    {
        TestSite site({"engine1"});
        const QString name = "x'); DROP TABLE keys; -- \"<a>&amp;%1";

        site.order(api::GroupCreate{.name = name, .users = {"engine1"}});
        const api::RegroupReport regroup = site.order(api::RegroupCreate{.name = "]]>" + name, .users = {"engine1"}});
        const api::Report broken = site.order(api::GroupCreate{.name = "Fire\r\nVia: other", .users = {"engine1"}});
        site.stop();
        site.start();

        QCOMPARE(site.radio("engine1").group(site.status(name).id)->name, name);
        QCOMPARE(site.radio("engine1").regroup(regroup.id)->name, "]]>" + name);
        QCOMPARE(site.radio("engine1").group(broken.groups.first())->name, "Fire Via: other");
        QCOMPARE(site.ask(api::AuditList{.group = name}).first().target, name);
        QVERIFY(site.ask(api::AuditVerify{}).intact);
    }
};

MUSTER_TEST(GuardsTest)

} // namespace muster::tests

#include "guards_test.moc"
