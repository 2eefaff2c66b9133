#include "tests/support/runner.h"
#include "tests/transport/loopback.h"
#include "tests/transport/raw_peer.h"
#include "transport/addresses.h"
#include "transport/sip_endpoint.h"
#include "transport/sip_message.h"

namespace muster::transport {

namespace {

/// An endpoint that notes what it hears.
struct SipParty {
    explicit SipParty(tests::Loopback& on, SipOptions options = {}) : loopback(on)
    {
        SipCallbacks callbacks;
        callbacks.onRequest = [this](ConnectionId from, const SipMessage& request) {
            requests.emplace_back(from, request);
            if (react) {
                react(from, request);
            }
        };
        callbacks.onClosed = [this](ConnectionId, const Error& why) { closures.push_back(why.code()); };
        endpoint.emplace(on.network, on.executor(), on.random, callbacks, std::move(options));
    }

    std::uint16_t listen()
    {
        endpoint->listen("127.0.0.1", claimPort("127.0.0.1"), loopback.credentials);
        return endpoint->port();
    }

    void echo()
    {
        react = [this](ConnectionId from, const SipMessage& request) {
            SipMessage response = responseTo(request, 200);
            response.body = request.body;
            endpoint->respond(from, responseTo(request, 100));
            endpoint->respond(from, response);
        };
    }

    ConnectionId connect(std::uint16_t port) { return endpoint->connect("127.0.0.1", port, loopback.trust); }

    void tell(ConnectionId connection, std::string body, SipEndpoint::ResponseCallback done = {})
    {
        SipMessage message = sipRequest("MESSAGE", "sip:zoë@example.org", "sip:ann@example.org");
        message.body = std::move(body);
        endpoint->request(connection, message, std::move(done));
    }

    Outcome<SipMessage> ask(ConnectionId connection, const std::string& body = {})
    {
        return loopback.outcomeOf<SipMessage>([&](const auto& done) { tell(connection, body, done); });
    }

    bool hears(std::size_t count)
    {
        return loopback.runUntil([&] { return requests.size() >= count; });
    }

    std::optional<ErrorCode> nextClosure()
    {
        const std::size_t before = closures.size();
        return loopback.runUntil([&] { return closures.size() > before; }) ? std::optional(closures.back())
                                                                           : std::nullopt;
    }

    tests::Loopback& loopback;
    std::function<void(ConnectionId, const SipMessage&)> react;
    std::vector<std::pair<ConnectionId, SipMessage>> requests;
    std::vector<ErrorCode> closures;
    std::optional<SipEndpoint> endpoint;
};

std::string rawSipRequest(const std::string& body)
{
    return "MESSAGE sip:b@x SIP/2.0\r\nv: SIP/2.0/TLS x;branch=z9hG4bK1\r\nf: <sip:a@x>;tag=1\r\nt: <sip:b@x>\r\n"
           "i: c\r\nCSeq: 1 MESSAGE\r\nl: " +
           std::to_string(body.size()) + "\r\n\r\n" + body;
}

} // namespace

class SipEndpointTest : public QObject {
    Q_OBJECT

    static constexpr limits::Duration brief{200};
    tests::Loopback m_loopback;

private slots:
    void requestsGoBothWaysOnOneConnection()
    {
        SipParty site(m_loopback);
        SipParty radio(m_loopback);
        site.echo();
        radio.echo();
        const std::string body = tests::binaryText(limits::sipBody);

        const SipMessage answer =
            radio.ask(radio.endpoint->connect("localhost", site.listen(), m_loopback.trust), body).value();

        QCOMPARE(answer.status, 200);
        QVERIFY(answer.body == body);
        QVERIFY(parameterOf(answer.headers.value("To"), "tag"));
        const auto& [connection, request] = site.requests.front();
        QCOMPARE(uriOf(request.headers.value("To")), "sip:zoë@example.org");
        QCOMPARE(request.headers.value("Max-Forwards"), "70");
        QVERIFY(parameterOf(request.headers.value("From"), "tag"));
        QCOMPARE(site.ask(connection, "key").value().body, "key");
        QVERIFY_FAILS(TooLarge, site.tell(connection, body + '!'));
    }

    void aBurstBeyondTheBacklogArrivesInOrder()
    {
        SipParty site(m_loopback);
        SipParty radio(m_loopback);
        const ConnectionId connection = radio.connect(site.listen());
        for (int i = 0; i < 2000; ++i) {
            radio.tell(connection, std::to_string(i) + std::string(1000, ' '));
        }
        radio.endpoint->close(connection);

        QCOMPARE(site.nextClosure(), ErrorCode::Unreachable);
        QCOMPARE(site.requests.size(), 2000U);
        for (int i = 0; i < 2000; ++i) {
            QCOMPARE(std::stoi(site.requests[i].second.body), i);
        }
    }

    void splitAndPipelinedFramesAndPingsAreUnderstood()
    {
        SipParty site(m_loopback);
        tests::RawPeer peer(site.listen());
        QCOMPARE(peer.protocol(), "TLSv1.3");
        peer.send("\r\n\r\n");
        QCOMPARE(peer.receiveThrough("\n"), "\r\n");

        for (const char c : rawSipRequest("one")) {
            peer.send({&c, 1});
        }
        peer.send(rawSipRequest("two") + rawSipRequest("three"));

        QVERIFY(site.hears(3));
        QCOMPARE(site.requests[0].second.body + site.requests[1].second.body + site.requests[2].second.body,
                 "onetwothree");
    }

    void aFaultyRequestIsRefusedAndTheConnectionLives()
    {
        SipParty site(m_loopback);
        tests::RawPeer peer(site.listen());
        peer.send("MESSAGE sip:b@x SIP/2.0\r\nl: 0\r\n\r\n" + rawSipRequest("sound"));

        QCOMPARE(peer.receiveThrough("\r\n"), "SIP/2.0 400 Bad Via\r\n");
        QVERIFY(site.hears(1));
        QCOMPARE(site.requests.front().second.body, "sound");
    }

    void anAckIsDropped()
    {
        SipParty site(m_loopback);
        tests::RawPeer peer(site.listen());
        peer.send("ACK sip:b@x SIP/2.0\r\nv: SIP/2.0/TLS x;branch=z9hG4bK1\r\nf: <sip:a@x>;tag=1\r\nt: <sip:b@x>\r\n"
                  "i: c\r\nCSeq: 1 ACK\r\nl: 0\r\n\r\n" +
                  rawSipRequest("sound"));

        QVERIFY(site.hears(1));
        QCOMPARE(site.requests.front().second.method, "MESSAGE");
    }

    void requestsBeyondTheRateGet503UntilTimeHasPassed()
    {
        SipParty site(m_loopback, {.rate = {.burst = 2, .perSecond = 0}});
        SipParty forgiving(m_loopback, {.rate = {.burst = 1, .perSecond = 20}});
        SipParty radio(m_loopback);
        site.echo();
        forgiving.echo();
        const std::uint16_t port = site.listen();
        const ConnectionId eager = radio.connect(port);
        QCOMPARE(radio.ask(eager).value().status, 200);
        QCOMPARE(radio.ask(eager).value().status, 200);
        QCOMPARE(radio.ask(eager).value().status, 503);
        QCOMPARE(radio.ask(radio.connect(port)).value().status, 200);

        const ConnectionId patient = radio.connect(forgiving.listen());
        QVERIFY(QTest::qWaitFor([&] { return radio.ask(patient).ok() && forgiving.requests.size() > 1; }, 60'000));
    }

    void damagedOversizedAndStalledInputClosesTheConnection()
    {
        SipParty site(m_loopback, {.timeout = brief, .maxBody = 10});
        const std::uint16_t port = site.listen();
        const auto closureAfter = [&](const std::string& input) {
            tests::RawPeer peer(port);
            peer.send(rawSipRequest("") + input);
            return site.nextClosure();
        };
        QCOMPARE(closureAfter("nonsense\r\n\r\n"), ErrorCode::Malformed);
        QCOMPARE(closureAfter(rawSipRequest("eleven octs")), ErrorCode::TooLarge);
        QCOMPARE(closureAfter("MESSAGE sip:"), ErrorCode::TimedOut);
    }

    void anUnansweredRequestTimesOut()
    {
        SipParty site(m_loopback);
        SipParty radio(m_loopback, {.timeout = brief});
        QVERIFY_FAILS(TimedOut, radio.ask(radio.connect(site.listen())).value());
        QVERIFY(radio.closures.empty());
    }

    void anAnswerOnAnotherConnectionDoesNotCount()
    {
        SipParty site(m_loopback);
        SipParty radios(m_loopback);
        const ConnectionId ann = radios.connect(site.listen());
        const ConnectionId bo = radios.connect(site.endpoint->port());
        radios.tell(ann, "hello");
        QVERIFY(site.hears(1));
        int status = 0;
        site.tell(site.requests[0].first, "key", [&](const auto& outcome) { status = outcome.value().status; });
        QVERIFY(radios.hears(1));

        radios.endpoint->respond(bo, responseTo(radios.requests[0].second, 200));
        radios.tell(bo, "that was me");
        QVERIFY(site.hears(2));
        radios.endpoint->respond(ann, responseTo(radios.requests[0].second, 488));

        QVERIFY(m_loopback.runUntil([&] { return status != 0; }));
        QCOMPARE(status, 488);
    }

    void closingSendsWhatIsQueuedAndFailsTheRest()
    {
        SipParty site(m_loopback);
        SipParty radio(m_loopback);
        site.react = [&](ConnectionId from, const SipMessage& request) {
            site.endpoint->respond(from, responseTo(request, 403));
            site.endpoint->close(from);
        };
        const ConnectionId connection = radio.connect(site.listen());
        int status = 0;
        radio.tell(connection, "first", [&](const auto& outcome) { status = outcome.value().status; });

        QVERIFY_FAILS(Unreachable, radio.ask(connection).value());
        QCOMPARE(status, 403);
        QVERIFY(m_loopback.runUntil([&] { return site.closures.size() == 1 && radio.closures.size() == 1; }));
        QCOMPARE(site.requests.size(), 1U);
        QVERIFY_FAILS(Unreachable, radio.ask(connection).value());
    }

    void aPeerThatNeverReadsIsDroppedAndDelaysNoOther()
    {
        SipParty site(m_loopback, {.maxSendQueue = 64 * limits::kibi});
        SipParty radio(m_loopback);
        site.echo();
        tests::RawPeer deaf(site.listen());
        deaf.send(rawSipRequest(""));
        QVERIFY(site.hears(1));
        const ConnectionId connection = radio.connect(site.endpoint->port());

        for (int i = 0; i < 10'000 && site.closures.empty(); ++i) {
            site.tell(site.requests[0].first, std::string(30'000, 'k'));
            QCOMPARE(radio.ask(connection).value().status, 200);
        }
        QCOMPARE(site.closures, std::vector{ErrorCode::TooLarge});
    }

    void aConnectionOpensWithARequestAndNotAPing()
    {
        tests::RawListener listener(m_loopback.credentials);
        SipParty radio(m_loopback);
        radio.endpoint->request(radio.connect(listener.port()), sipRequest("OPTIONS", "sip:b@x", "sip:a@x"), {});
        QCOMPARE(listener.accept().receiveThrough("\r\n"), "OPTIONS sip:b@x SIP/2.0\r\n");
    }

    void aServerThatStopsAnsweringPingsIsGone()
    {
        tests::RawListener listener(m_loopback.credentials);
        SipParty radio(m_loopback, {.pingInterval = brief});
        radio.connect(listener.port());
        tests::RawPeer server = listener.accept();
        for (int unanswered = 0; unanswered < 3; ++unanswered) {
            QCOMPARE(server.receiveThrough("\r\n\r\n"), "\r\n\r\n");
        }
        server.send("\r\n");
        QCOMPARE(radio.nextClosure(), ErrorCode::TimedOut);
    }

    void aServerThatIsNotThereIsUnreachable()
    {
        const tests::DeadPort dead;
        SipParty radio(m_loopback);
        QVERIFY_FAILS(Unreachable, radio.ask(radio.connect(dead.port())).value());
        QCOMPARE(radio.closures, std::vector{ErrorCode::Unreachable});
        QVERIFY_FAILS(InvalidValue, radio.endpoint->connect("", dead.port(), m_loopback.trust));
    }

    void aServerOfAnotherAuthorityIsSentNothing()
    {
        SipParty site(m_loopback);
        SipParty radio(m_loopback);
        const Trust other(makeAuthority("Test site", SystemClock().now()).certificatePem);
        QVERIFY_FAILS(WrongSigner, radio.ask(radio.endpoint->connect("127.0.0.1", site.listen(), other)).value());
        QCOMPARE(radio.closures, std::vector{ErrorCode::WrongSigner});
        QVERIFY(site.requests.empty());
    }

    void aRequestThatCrossesTheNewsOfAClosureFailsFirstAndForTheSameReason()
    {
        tests::Loopback elsewhere;
        SipParty stranger(elsewhere);
        SipParty radio(m_loopback);
        m_loopback.runQueuedTasks();
        const ConnectionId connection = radio.connect(stranger.listen());
        QVERIFY(m_loopback.awaitQueuedTask());

        QString failure;
        radio.tell(connection, "", [&](const auto& outcome) {
            QVERIFY(radio.closures.empty());
            failure = tests::failureOf([&] { outcome.value(); });
        });

        QCOMPARE(radio.nextClosure(), ErrorCode::WrongSigner);
        QCOMPARE(failure, "wrong_signer");
    }

    void aPortIsTakenUntilTheMomentItsEndpointEnds()
    {
        SipParty first(m_loopback);
        SipParty second(m_loopback);
        SipParty radio(m_loopback);
        first.echo();
        second.echo();
        const std::uint16_t port = first.listen();
        QVERIFY(radio.ask(radio.connect(port)).ok());
        QVERIFY_FAILS(PortInUse, second.endpoint->listen("127.0.0.1", port, m_loopback.credentials));
        QVERIFY_FAILS(InvalidValue, second.endpoint->listen("no address", 0, m_loopback.credentials));

        first.endpoint.reset();
        second.endpoint->listen("127.0.0.1", port, m_loopback.credentials);
        QVERIFY(radio.ask(radio.connect(port)).ok());
    }

    void queuedCallbacksDieWithTheirEndpoint()
    {
        SipParty site(m_loopback);
        m_loopback.runQueuedTasks();
        tests::RawPeer peer(site.listen());
        peer.send(rawSipRequest(""));
        QVERIFY(m_loopback.awaitQueuedTask());

        site.endpoint.reset();
        QCOMPARE(peer.receiveAll(), "");
        m_loopback.runQueuedTasks();
        QVERIFY(site.requests.empty() && site.closures.empty());
    }

    void aCallbackMayDestroyItsEndpoint()
    {
        SipParty site(m_loopback);
        SipParty radio(m_loopback);
        site.react = [&](ConnectionId, const SipMessage&) { site.endpoint.reset(); };
        const ConnectionId connection = radio.connect(site.listen());
        int failures = 0;
        for (int i = 0; i < 3; ++i) {
            radio.tell(connection, "", [&](const auto& outcome) {
                failures += outcome.ok() ? 0 : 1;
                radio.endpoint.reset();
            });
        }
        QVERIFY(m_loopback.runUntil([&] { return !radio.endpoint; }));
        m_loopback.runQueuedTasks();
        QCOMPARE(site.requests.size(), 1U);
        QCOMPARE(failures, 1);
        QVERIFY(radio.closures.empty());
    }
};

MUSTER_TEST(SipEndpointTest)

} // namespace muster::transport

#include "sip_endpoint_test.moc"
