#include "api/requests/alarm_requests.h"
#include "api/requests/identity_provider_requests.h"
#include "api/requests/sip_core_requests.h"
#include "client/feature_tags.h"
#include "documents/common/service_names.h"
#include "documents/sip/resource_lists.h"
#include "tests/interop/agency_radio.h"
#include "tests/interop/glewlwyd.h"
#include "tests/interop/outside_program.h"
#include "tests/site/scripted_radio.h"
#include "tests/support/runner.h"
#include "transport/sip_message.h"

namespace muster::tests {
namespace {

using namespace std::chrono_literals;
using transport::SipMessage;

/// A site, and a stand-in for a core that passes on whatever the test gives it, over one TLS connection.
class SiteBehindCore {
public:
    SiteBehindCore()
    {
        for (const char* user : {"engine1", "medic4"}) {
            site.ask(api::UserCreate{.id = user});
        }
        site.ask(api::GroupAdd{TestSite::everyone, {"engine1", "medic4"}});
        fire = site.order(api::GroupCreate{.name = "Fire", .users = {"engine1", "medic4"}}).groups.first();
        site.switchOff("direct1");
        site.ask(api::SipCoreSet{{.peers = {"127.0.0.1"}}});
        m_connection = m_sip.connect("127.0.0.1", sipPortOf(site),
                                     transport::Trust(textOfFile(site.folder() + "/ca.pem").toStdString()));
    }

    SipMessage send(const SipMessage& request)
    {
        return outcomeOf<SipMessage>([&](auto done) { m_sip.request(m_connection, request, std::move(done)); }).value();
    }

    /// With a route, the device's own contact leads to it.
    SipMessage passOn(SipMessage request, const std::string& asserted, const std::string& device = {})
    {
        request.headers.add("Via", "SIP/2.0/UDP radio.invalid;branch=z9hG4bK1");
        if (!asserted.empty()) {
            request.headers.add("P-Asserted-Identity", transport::nameAddr(asserted));
        }
        if (!device.empty()) {
            request.headers.add("Record-Route", "<sip:core.invalid;lr>");
            request.headers.set("Contact", "<sip:" + device + "@radio.invalid>;" + client::confirmsTag);
        }
        return send(request);
    }

    SipMessage authorise(ScriptedRadio& radio, const std::string& device)
    {
        return passOn(radio.publish(), radio.identity(), device);
    }

    static SipMessage thirdPartyRegister(const std::string& identity, int seconds, std::optional<SipMessage> own = {})
    {
        SipMessage request = transport::sipRequest("REGISTER", "sip:mc-server@example.org", "sip:core.invalid");
        request.headers.set("To", transport::nameAddr(identity));
        request.headers.add("Expires", std::to_string(seconds));
        if (own) {
            own->method = "REGISTER";
            transport::setBodyParts(request, {{.contentType = "message/sip", .content = transport::toWire(*own)}});
        }
        return request;
    }

    void sendUnheard(const SipMessage& request) { m_sip.request(m_connection, request, {}); }
    void hangUp() { m_sip.close(m_connection); }

    /// The next of the site's requests that has a body.
    SipMessage next()
    {
        waitUntil("the site sends something", [this] { return !m_received.empty(); });
        return m_received.takeFirst();
    }

    /// Returns once the site has dealt with the answer.
    void answer(const SipMessage& request, int status)
    {
        m_sip.respond(m_connection, transport::responseTo(request, status));
        send(transport::sipRequest("OPTIONS", "sip:mc-server@example.org", "sip:core.invalid"));
    }

    void regroup(const QStringList& users)
    {
        site.ask(api::RegroupCreate{.name = "Harbour", .users = users, .keying = Keying::Inherited});
    }

    /// Gives the radio the preconfigured group's key.
    void key(ScriptedRadio& radio, const std::string& device)
    {
        passOn(radio.subscribeToKeys(site.status(TestSite::everyone).id), radio.identity(), device);
        answer(next(), 200);
    }

    QString stateOf(const QString& user) { return site.stateOf(user, "Harbour").section(u':', 0, 0); }
    int onLine() { return site.ask(api::SiteStatus{}).radiosOnline; }

    TestSite site{{"direct1"}};
    GroupId fire;

private:
    QList<SipMessage> m_received;
    platform::Mailbox m_mailbox;
    transport::Network m_network;
    transport::SipEndpoint m_sip{m_network,
                                 m_mailbox.sender(),
                                 site.random(),
                                 {.onRequest = [this](transport::ConnectionId from, const SipMessage& request) {
                                     if (request.body.empty()) {
                                         m_sip.respond(from, transport::responseTo(request, 200));
                                     } else {
                                         m_received.append(request);
                                     }
                                 }}};
    transport::ConnectionId m_connection{};
};

SipMessage publicationFor(const ScriptedRadio& radio, const std::string& entityTag, int seconds)
{
    SipMessage request = transport::sipRequest("PUBLISH", "sip:mc-server@example.org", radio.identity());
    request.headers.add("Event", "poc-settings");
    request.headers.add("SIP-If-Match", entityTag);
    request.headers.add("Expires", std::to_string(seconds));
    return request;
}

} // namespace

class CoreGuardsTest : public QObject {
    Q_OBJECT

private slots:
    void secondDeviceOfOneRadioRaisesAnAlarmOnlyIfTheCoreTellsThemApart()
    {
        SiteBehindCore core;
        ScriptedRadio radio(core.site, "engine1");
        const SipMessage ping = transport::sipRequest("OPTIONS", "sip:mc-server@example.org", "sip:core.invalid");
        for (const char* device : {"", "", "first", "first"}) {
            QCOMPARE(core.authorise(radio, device).status, 200);
            core.send(ping);
        }
        QVERIFY(core.site.ask(api::AlarmList{}).isEmpty());

        QCOMPARE(core.authorise(radio, "second").status, 200);

        waitUntil("there is an alarm", [&] { return !core.site.ask(api::AlarmList{}).isEmpty(); });
        QCOMPARE(core.site.ask(api::AlarmList{}).first().kind, AlarmKind::TwoClaimants);
    }

    void answerCountsOnlyForTheRadioThatWasAsked()
    {
        SiteBehindCore core;
        ScriptedRadio engine(core.site, "engine1");
        ScriptedRadio medic(core.site, "medic4");
        core.authorise(engine, "engine");
        core.authorise(medic, "medic");
        core.key(engine, "engine");
        core.key(medic, "medic");
        core.regroup({"engine1", "medic4"});

        std::map<std::string, SipMessage> notices;
        for (const SipMessage& notice : {core.next(), core.next()}) {
            QCOMPARE(notice.headers.value("Route"), "<sip:core.invalid;lr>");
            notices[notice.uri] = notice;
        }
        core.answer(notices.at("sip:medic@radio.invalid"), 200);
        QCOMPARE(core.stateOf("medic4"), "confirmed");
        QCOMPARE(core.stateOf("engine1"), "sent");
        core.answer(notices.at("sip:engine@radio.invalid"), 488);
        QCOMPARE(core.stateOf("medic4"), "confirmed");
        QCOMPARE(core.stateOf("engine1"), "rejected");
    }

    void coresOwnAnswerIsNeverTheRadios()
    {
        SiteBehindCore core;
        ScriptedRadio engine(core.site, "engine1");
        core.authorise(engine, "engine");
        core.key(engine, "engine");
        core.regroup({"engine1"});
        for (const int gone : {404, 480, 202}) {
            core.answer(core.next(), gone);
            QCOMPARE(core.stateOf("engine1"), "sent");
            QCOMPARE(core.onLine(), 0);
            QCOMPARE(core.authorise(engine, "engine").status, 200);
        }

        core.answer(core.next(), 503);
        QCOMPARE(core.onLine(), 1);
        for (const int trouble : {403, 408, 503}) {
            if (core.onLine() > 0) {
                core.answer(core.next(), trouble);
            }
            QCOMPARE(core.stateOf("engine1"), "sent");
        }
        QCOMPARE(core.onLine(), 0);
    }

    void oneRadioCannotActForAnother()
    {
        SiteBehindCore core;
        ScriptedRadio engine(core.site, "engine1");
        ScriptedRadio medic(core.site, "medic4");
        const SipMessage authorisation = engine.publish();
        const std::string enginesTag =
            core.passOn(authorisation, engine.identity(), "engine").headers.value("SIP-ETag");
        const std::string medicsTag = core.authorise(medic, "medic").headers.value("SIP-ETag");

        // Not even if the core asserts the wrong identity.
        QCOMPARE(core.passOn(medic.alert(core.fire), engine.identity()).status, 404);
        QCOMPARE(core.passOn(medic.subscribeToKeys(core.fire), engine.identity(), "engine").status, 404);
        QCOMPARE(core.passOn(publicationFor(engine, medicsTag, 0), engine.identity()).status, 412);
        QCOMPARE(core.passOn(SiteBehindCore::thirdPartyRegister(engine.identity(), 0), engine.identity()).status, 403);
        // Nor with what it has overheard.
        QCOMPARE(core.passOn(authorisation, medic.identity(), "medic").status, 403);
        QCOMPARE(core.passOn(engine.alert(core.fire), medic.identity()).status, 404);
        QCOMPARE(core.passOn(engine.alert(core.fire), "").status, 404);
        QCOMPARE(core.onLine(), 2);

        QCOMPARE(core.passOn(engine.alert(core.fire), engine.identity()).status, 200);
        QCOMPARE(core.passOn(publicationFor(engine, enginesTag, 0), engine.identity()).status, 200);
        QCOMPARE(core.onLine(), 1);
        QCOMPARE(core.passOn(medic.alert(core.fire), medic.identity()).status, 200);
    }

    void outsideTokenAloneJoinsNoOtherRadiosSession()
    {
        SiteBehindCore core;
        const Glewlwyd provider("sip:engine1@example.org");
        core.site.ask(api::IdentityProviderSet{{provider.issuer(), "radio_id", "", provider.authorityPem()}});
        const std::string token = provider.token();
        core.site.clock().set(SystemClock().now());
        AgencyRadio probe(core.site, "engine1", "probe");
        waitUntil("the site has the issuer's key", [&] { return probe.fetchProfile(token) == 200; });
        ScriptedRadio radio(core.site, "engine1");
        radio.becomeOutside(token, "urn:uuid:approved");
        QCOMPARE(core.authorise(radio, "one").status, 200);
        const GroupId group = core.site.status(TestSite::everyone).id;
        const auto subscribeInClear = [&](const std::string& itsToken) {
            SipMessage bare = radio.subscribeToKeys(group);
            transport::setBodyParts(bare,
                                    {{.contentType = std::string(documents::serviceNames(Service::Mcptt).infoType),
                                      .content = documents::writeInfoBody({.accessToken = itsToken})},
                                     {.contentType = std::string(documents::media::resourceLists),
                                      .content = documents::writeResourceLists(
                                          {{documents::writeXcapPath(documents::XcapPath::groupKeys(group))}})}});
            return core.passOn(bare, radio.identity(), "another").status;
        };
        const auto reached = [&core] { return core.site.ask(api::UserShow{"engine1"}).radios.last().startUp.reached; };

        // Its keys wait for an authorisation of its own.
        QCOMPARE(subscribeInClear(provider.token()), 200);
        QCOMPARE(reached(), StartUpStep::Authorisation);
        QVERIFY(core.site.ask(api::UserShow{"engine1"}).sent.isEmpty());

        QCOMPARE(subscribeInClear(token), 200);
        QCOMPARE(reached(), StartUpStep::Affiliation);
    }

    void dialogBelongsToItsRadio()
    {
        SiteBehindCore core;
        ScriptedRadio engine(core.site, "engine1");
        ScriptedRadio medic(core.site, "medic4");
        core.authorise(engine, "engine");
        core.authorise(medic, "medic");
        SipMessage refresh = engine.subscribeToKeys(core.fire);
        refresh.headers.set("To", core.passOn(refresh, engine.identity(), "engine").headers.value("To"));
        refresh.headers.set("CSeq", "2 SUBSCRIBE");
        refresh.body.clear();
        QCOMPARE(core.passOn(refresh, medic.identity()).status, 404);
        // A core need not assert anything within a dialog.
        QCOMPARE(core.passOn(refresh, "").status, 200);
    }

    void unreadableRequestDoesNotCutOffTheOthers()
    {
        SiteBehindCore core;
        ScriptedRadio engine(core.site, "engine1");
        core.authorise(engine, "engine");
        SipMessage swollen = transport::sipRequest("MESSAGE", "sip:mc-server@example.org", "sip:medic4@example.org");
        for (std::size_t i = 0; i <= transport::limits::headerFields; ++i) {
            swollen.headers.add("Subject", "more");
        }
        swollen.body = "and a body";
        core.sendUnheard(swollen);
        QCOMPARE(core.passOn(engine.alert(core.fire), engine.identity()).status, 200);
    }

    void radioIsOnLineUntilItsTimeRunsOutOrTheCoreGoes()
    {
        SiteBehindCore core;
        ScriptedRadio engine(core.site, "engine1");
        ScriptedRadio medic(core.site, "medic4");
        const SipMessage granted = core.authorise(engine, "engine");
        QCOMPARE(granted.headers.value("Expires"), "120");
        core.authorise(medic, "medic");

        core.site.clock().advance(100s);
        core.passOn(publicationFor(engine, granted.headers.value("SIP-ETag"), 120), engine.identity());
        core.site.clock().advance(100s);
        waitUntil("one has expired", [&] { return core.onLine() < 2; });
        QCOMPARE(core.passOn(engine.alert(core.fire), engine.identity()).status, 200);

        core.hangUp();
        waitUntil("the other has gone with the core", [&] { return core.onLine() == 0; });
    }

    void thirdPartyRegisterBindsRefreshesAndEnds()
    {
        SiteBehindCore core;
        ScriptedRadio engine(core.site, "engine1");
        ScriptedRadio medic(core.site, "medic4");
        const std::string identity = "sip:+15550100@ims.invalid";
        // The subscription arrives while the CSK is still being opened.
        const SipMessage subscription = engine.subscribeToKeys(core.site.status(TestSite::everyone).id);
        core.sendUnheard(SiteBehindCore::thirdPartyRegister(identity, 600, engine.publish({client::confirmsTag})));
        QCOMPARE(core.passOn(subscription, identity, "engine").status, 200);
        core.answer(core.next(), 200);
        core.regroup({"engine1"});
        const SipMessage notice = core.next();
        QCOMPARE(notice.uri, identity);
        core.answer(notice, 200);
        QCOMPARE(core.stateOf("engine1"), "acknowledged");

        QCOMPARE(core.send(SiteBehindCore::thirdPartyRegister(medic.identity(), 600, medic.publish())).status, 200);
        core.site.clock().advance(500s);
        QCOMPARE(core.send(SiteBehindCore::thirdPartyRegister(identity, 600)).status, 200);
        core.site.clock().advance(500s);
        waitUntil("one has expired", [&] { return core.onLine() < 2; });
        QCOMPARE(core.passOn(engine.alert(core.fire), identity).status, 200);
        QCOMPARE(core.send(SiteBehindCore::thirdPartyRegister(identity, 0)).status, 200);
        QCOMPARE(core.onLine(), 0);
    }

    void publicIdentityLeadsToOneRadioUnlessItHasAGruu()
    {
        SiteBehindCore core;
        ScriptedRadio first(core.site, "engine1");
        ScriptedRadio second(core.site, "engine1");
        ScriptedRadio third(core.site, "engine1");
        const std::string identity = first.identity();
        core.send(SiteBehindCore::thirdPartyRegister(identity, 600, first.publish()));
        core.send(SiteBehindCore::thirdPartyRegister(identity, 600, second.publish()));
        QCOMPARE(core.passOn(first.alert(core.fire), identity).status, 404);
        // A radio may upload in a PUBLISH the CSK that it has registered with.
        QCOMPARE(core.authorise(second, "second").status, 200);

        SipMessage registration = SiteBehindCore::thirdPartyRegister(identity, 600, third.publish());
        SipMessage registrars = transport::responseTo(registration, 200);
        const std::string gruu = identity + ";gr=third";
        registrars.headers.add("Contact", client::SipPeer::contact() + ";pub-gruu=" + transport::quotedString(gruu));
        transport::setBodyParts(registration, {{.contentType = "message/sip", .content = registration.body},
                                               {.contentType = "message/sip", .content = toWire(registrars)}});
        QCOMPARE(core.send(registration).status, 200);
        QCOMPARE(core.onLine(), 2);
        core.regroup({"engine1"});
        QCOMPARE((std::set{core.next().uri, core.next().uri}),
                 (std::set<std::string>{gruu, "sip:second@radio.invalid"}));
    }

    void onlyAPeerIsBelieved()
    {
        SiteBehindCore core;
        ScriptedRadio engine(core.site, "engine1");
        ScriptedRadio medic(core.site, "medic4");
        QCOMPARE(core.passOn(medic.publish(), "").status, 403);
        QCOMPARE(core.authorise(engine, "engine").status, 200);

        core.site.ask(api::SipCoreSet{{.peers = {"127.0.0.3"}}});
        QCOMPARE(core.onLine(), 0);
        ScriptedRadio another(core.site, "engine1");
        const SipMessage refused = core.authorise(another, "engine");
        QCOMPARE(transport::warningOf(refused), "The request came through a proxy that is not among the site's peers.");
        ScriptedRadio third(core.site, "engine1");
        QCOMPARE(core.send(SiteBehindCore::thirdPartyRegister(third.identity(), 600, third.publish())).status, 403);
        QCOMPARE(core.onLine(), 0);
    }

    void settingsAreCheckedAndWarnOfWhatGoesUnprotected()
    {
        TestSite site({"direct1"});
        QVERIFY_FAILS(NotFound, site.ask(api::SipCoreTest{}));
        QVERIFY_FAILS(InvalidValue, site.ask(api::SipCoreSet{}));
        for (const char* peer : {"core.invalid", "localhost", "0.0.0.0", "127.0.0.0/8", ""}) {
            QVERIFY_FAILS(InvalidValue, site.preview(api::SipCoreSet{{.peers = {peer}}}));
        }
        for (const char* address : {"127.0.0.1:5060", "udp://core.invalid:5060", "tls://127.0.0.1:5061"}) {
            QVERIFY_FAILS(InvalidValue, site.preview(api::SipCoreSet{{.peers = {"127.0.0.1"}, .address = address}}));
        }
        QVERIFY_FAILS(PortInUse, site.preview(api::SipCoreSet{{.peers = {"127.0.0.1"}, .tcpPort = sipPortOf(site)}}));

        const auto warnsOfClear = [&](int port) {
            const api::SipCoreSet request{{.peers = {"127.0.0.1"}, .tcpPort = port}};
            return site.preview(request).warnings.join(u' ').contains("unprotected");
        };
        QVERIFY(!warnsOfClear(0));
        QVERIFY(warnsOfClear(freeLoopbackPort()));
        QVERIFY(!site.ask(api::SipCoreShow{}).settings);

        platform::Mailbox mailbox;
        transport::Network network;
        transport::SipEndpoint other(network, mailbox.sender(), site.random(), {});
        const quint16 taken = freeLoopbackPort();
        other.listenPlain(transport::SipTransport::Udp, "127.0.0.1", taken);
        site.ask(api::SipCoreSet{{.peers = {"::ffff:127.0.0.1"}, .udpPort = taken}});
        QCOMPARE(site.ask(api::SipCoreShow{}).settings.value().peers, QStringList{"127.0.0.1"});
        QVERIFY(site.ask(api::SipCoreTest{}).steps.last().detail.contains("already in use"));
    }
};

MUSTER_TEST(CoreGuardsTest)

} // namespace muster::tests

#include "core_guards_test.moc"
