#include "api/requests/interworking_requests.h"
#include "documents/common/service_names.h"
#include "documents/json/secret_json.h"
#include "documents/kms/kms_response.h"
#include "documents/sip/info_body.h"
#include "tests/site/bare_partner.h"
#include "tests/support/runner.h"

namespace muster::tests {

class InterworkingTest : public QObject {
    Q_OBJECT

    static constexpr const char* iwf = "sip:iwf@p25.example";

    static api::InterworkingLoad load(const QString& user, std::string_view text)
    {
        return {user, {{"records", asBytes(text)}}};
    }

    static std::string payloadOn(TestSite& site, const QString& path)
    {
        const auto record = site.fleet().stateOf(path).interKmRec;
        return record ? toHex(record->payload.reveal()) : "none";
    }

    static void reconnect(TestSite& site, const QString& path)
    {
        site.fleet().switchOff(path);
        site.fleet().switchOn(path);
        site.settle();
    }

private slots:
    void eachClientGetsItsOwnRecordAndKeepsIt()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1"});
        site.ask(load("engine1", "# Engine 1\r\n0102beef 020101 0002aaaa\r\nAQK+7wIBAgACu7s=\r\n"));
        const QStringList radios{site.addRadio("engine1"), site.addRadio("engine1"), site.addRadio("engine1")};
        reconnect(site, radios[1]);
        reconnect(site, radios[0]);
        QCOMPARE(payloadOn(site, radios[0]), "aaaa");
        QCOMPARE(payloadOn(site, radios[1]), "bbbb");
        QCOMPARE(payloadOn(site, radios[2]), "none");
        const api::InterworkingUser user = site.ask(api::InterworkingList{}).users.first();
        QCOMPARE(user.shortBy, 1);
        QCOMPARE(user.records[0].state, HoldingState::Confirmed);
        QVERIFY(user.records[0].clientId != user.records[1].clientId);

        site.ask(api::InterworkingRelease{"engine1", "01"});
        reconnect(site, radios[2]);
        reconnect(site, radios[0]);
        QCOMPARE(payloadOn(site, radios[2]), "aaaa");
        QCOMPARE(payloadOn(site, radios[0]), "none");

        site.switchOff("engine1");
        QVERIFY(
            site.order(api::UserLockOut{"engine1"}).warnings.join(u' ').contains("only the other system can revoke"));
        site.ask(api::UserReinstate{"engine1"});
        site.stop();
        site.start();
        QCOMPARE(payloadOn(site, site.addRadio("engine1")), "none");
    }

    void badRecordsChangeNothing()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1"});
        site.ask(api::UserCreate{.id = "engine2"});
        site.ask(load("engine1", "0101aa 020101 000100"));
        QVERIFY(!site.ask(load("engine1", std::string_view("\1\1\xaa\2\1\1\0\1\0", 9))).changed);
        for (const char* text :
             {"", "0101bb", "0101bb 020101 000200", "0101bb 020101 00010000", "0100 020101 000100", "hello"}) {
            QVERIFY_FAILS(Malformed, site.ask(load("engine2", text)));
        }
        QVERIFY_FAILS(Conflict, site.ask(load("engine2", "0101aa 020102 000100")));
        QVERIFY_FAILS(Conflict, site.ask(load("engine2", "0101bb 020101 000100\n0101bb 020101 000101")));
        QCOMPARE(site.ask(api::InterworkingList{}).users.size(), 1);
    }

    void aRecordTravelsUnderTheTrkAndIsSignedWithTheInkOrElseTheTrk()
    {
        SeededRandom random(1);
        const documents::KmsEnvelope envelope{"sip:engine1@example.org", "kms.example.org", SystemClock().now(),
                                              "https://kms/x"};
        const auto record = documents::readInterKmRec(fromHex("0101aa020101000411223344"));
        for (const bool hasInk : {true, false}) {
            auto keys = documents::TransportKeys::generate(random);
            keys.ink = hasInk ? keys.ink : std::nullopt;
            const std::string xml(asText(documents::writeKmsKeyProv(envelope, {}, {&keys, true, record}).reveal()));
            QVERIFY(xml.find("11223344") == std::string::npos);
            QVERIFY(documents::readKmsInterKmRec(xml, envelope, keys) == record);
            keys.trk = random.secret<mikey::TransportKey>();
            QCOMPARE(failureOf([&] { documents::readKmsInterKmRec(xml, envelope, keys); }),
                     hasInk ? "cannot_decrypt" : "bad_signature");
        }
    }

    void interSdPassesBothWaysByteForByteOnlyWithTheConfiguredFunction()
    {
        TestSite site({"engine1", "engine2"});
        const UserId engine1 = TestSite::userId("engine1");
        Bytes payload(256);
        std::iota(payload.begin(), payload.end(), 0);
        append(payload, asBytes("\r\n--\r\n"));
        QVERIFY_FAILS(Refused, site.fleet().sendInterSd(engine1, payload));

        const auto spk =
            documents::SecretJson::parse(site.ask(api::IwfSet{iwf}).files.front().reveal(), "It").object("spk");
        const auto keysOf = [&](const char* sender) {
            return documents::ProtectionKeys(spk.octets("key").reveal(), mikey::KeyId::fromHex(spk.text("id")), sender);
        };
        const documents::ProtectionKeys keys = keysOf(iwf);
        const auto request = [](const char* method) {
            return transport::sipRequest(method, "sip:mc-server@example.org", iwf);
        };
        const auto sendTo = [&](BareConnection& connection, const char* user) {
            return connection.send(
                request("MESSAGE"),
                client::withSignatures({{.contentType = std::string(documents::serviceNames(Service::Mcptt).infoType),
                                         .content = documents::writeInfoBody(
                                             {.requestUri = TestSite::userId(user).utf8()}, {keys, site.random()})},
                                        {.contentType = std::string(documents::media::interworkingData),
                                         .content = std::string(asText(payload))}},
                                       keys));
        };
        client::Stamper stamper(iwf, "sip:mc-server@example.org", site.random());
        BareConnection function(site);
        QCOMPARE(sendTo(function, "engine1"), 403);
        QCOMPARE(function.send(request("REGISTER"),
                               stamper.stampAndSign({}, "REGISTER", site.clock().now(), keysOf("sip:x@p25.example"))),
                 403);
        const client::BodyParts registration = stamper.stampAndSign({}, "REGISTER", site.clock().now(), keys);
        QCOMPARE(function.send(request("REGISTER"), registration), 200);
        QCOMPARE(BareConnection(site).send(request("REGISTER"), registration), 403);
        QVERIFY(site.ask(api::InterworkingList{}).iwfConnected);

        QCOMPARE(sendTo(function, "engine1"), 202);
        waitUntil("the radio has it", [&] { return site.radio("engine1").interSd == std::vector<Bytes>{payload}; });
        QVERIFY(site.radio("engine2").interSd.empty());
        site.switchOff("engine2");
        QCOMPARE(sendTo(function, "engine2"), 480);
        QCOMPARE(sendTo(function, "nobody"), 404);

        site.fleet().sendInterSd(engine1, payload);
        const client::BodyParts parts = transport::bodyPartsOf(function.received(0));
        const documents::ProtectionKeys sites = keysOf("sip:mc-server@example.org");
        client::verifySignatures(parts, sites);
        QCOMPARE(documents::readInfoBody(parts[0].content, &sites).callingUser, engine1);
        QCOMPARE(parts[1].content, asText(payload));

        site.ask(api::IwfRemove{});
        QVERIFY(!site.ask(api::InterworkingList{}).iwfConnected);
        QCOMPARE(BareConnection(site).send(request("REGISTER"),
                                           stamper.stampAndSign({}, "REGISTER", site.clock().now(), keys)),
                 403);
    }
};

MUSTER_TEST(InterworkingTest)

} // namespace muster::tests

#include "interworking_test.moc"
